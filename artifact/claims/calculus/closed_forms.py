"""The paper's closed forms for λ, and their values by mpmath, whose arithmetic is independent of FLINT's."""

from collections.abc import Callable

import mpmath
import sympy as sp

from artifact.algebra.mu import lambda_enclosure
from artifact.algebra.symbolic import Expr, K, N

LAMBDA_OF_PAIRS = 1 + 1 / sp.sqrt(N)
"""λ_{2,n}, Eq. (D7)."""

LAMBDA_OF_BINARY_TUPLES = (K + sp.sqrt(K)) / 2
"""λ_{k,2}, Eq. (D7)."""

TRIPLE_ANGLE = sp.acos(1 / sp.sqrt(N)) / 3

LAMBDA_OF_TRIPLES = 1 + 2 / sp.sqrt(N) * sp.cos(TRIPLE_ANGLE)
"""λ_{3,n}, Eq. (19)."""

_DIGITS = 30


def comparison_with_lambda(closed_form: Expr) -> Callable[[int, int], bool]:
    """Return the test whether a formula in k and n, evaluated by mpmath, is within 10⁻³⁰ of FLINT's λ_{k,n}."""
    evaluate = sp.lambdify((K, N), closed_form, "mpmath")

    def agrees(k: int, n: int) -> bool:
        _, upper = lambda_enclosure(k, n, _DIGITS + 1)
        with mpmath.workdps(2 * _DIGITS):
            difference = evaluate(mpmath.mpf(k), mpmath.mpf(n)) - mpmath.mpf(int(upper.p)) / int(upper.q)
            return bool(abs(difference) < mpmath.mpf(10) ** -_DIGITS)

    return agrees
