"""Closed forms for λ, the largest zero of μ.

λ_{k,n} is the largest zero of μ_{k,n}, Eq. (5). Each closed form is proved with k or n as a symbol. As a cross-check,
it is evaluated in floating point and compared to 30 digits with an exact enclosure of that zero.
"""

from collections.abc import Callable

import mpmath
import sympy as sp

from artifact.algebra.mu import conjectured_value, lambda_enclosure, lambda_minimal_polynomial
from artifact.algebra.symbolic import COSINE, CUBIC, Expr, K, N, T, as_expression, formula, mu_factor, vanishes
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.rounding import decimal_text

LAMBDA_OF_PAIRS = 1 + 1 / sp.sqrt(N)
LAMBDA_OF_BINARY_TUPLES = (K + sp.sqrt(K)) / 2
TRIPLE_ANGLE = sp.acos(1 / sp.sqrt(N)) / 3
LAMBDA_OF_TRIPLES = 1 + 2 / sp.sqrt(N) * sp.cos(TRIPLE_ANGLE)

_STEP = sp.Symbol("u", positive=True)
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


def _largest_zero_steps(name: str, value: Expr, polynomial: Expr) -> dict[str, bool]:
    beyond = sp.expand(polynomial.subs(T, value + _STEP))
    return {
        f"{name}: it is a zero": vanishes(polynomial.subs(T, value)),
        f"{name}: none is larger": bool(beyond.is_positive),
    }


@check("lambda-pair-binary")
def lambda_pair_binary() -> Measured:
    """Up to a power of t, μ_{2,n} is t² − 2t + 1 − 1/n, and μ_{k,2} is t² − kt + k(k − 1)/4. At t = (the closed
    form) + u, each has no constant term and only positive terms in u. So the closed form, which is positive, is a zero,
    and none is larger.
    """

    def failing_forms(of_pairs: Expr, of_binary_tuples: Expr) -> str:
        return failing(
            _largest_zero_steps("pairs", of_pairs, mu_factor(2, 2, N))
            | _largest_zero_steps("two outcomes", of_binary_tuples, mu_factor(2, K, 2))
        )

    pair_agrees, binary_agrees = map(comparison_with_lambda, (LAMBDA_OF_PAIRS, LAMBDA_OF_BINARY_TUPLES))
    values = {f"k = 2, n = {n}": pair_agrees(2, n) for n in range(2, 21)}
    values |= {f"k = {k}, n = 2": binary_agrees(k, 2) for k in range(3, 21)}
    return {
        "failing_forms": failing_forms(LAMBDA_OF_PAIRS, LAMBDA_OF_BINARY_TUPLES),
        "both_lie_beyond_the_origin": bool(LAMBDA_OF_PAIRS.is_positive and LAMBDA_OF_BINARY_TUPLES.is_positive),
        "failing_values_up_to_20": failing(values),
        "failing_forms_with_smaller_zeros": failing_forms(1 - 1 / sp.sqrt(N), (K - sp.sqrt(K)) / 2),
    }


def _trigonometric_steps(angle: Expr) -> dict[str, bool]:
    theta = sp.Symbol("θ")
    tripled = sp.expand_trig(sp.cos(3 * theta)).subs(sp.cos(theta), COSINE)
    substitution = 1 + 2 * COSINE / sp.sqrt(N)

    # The arccosine lies between 0 and π/2, and θ is linear in it.
    ends = [angle.subs(sp.acos(1 / sp.sqrt(N)), end) for end in (0, sp.pi / 2)]
    above_half = sp.Rational(1, 2) + sp.Symbol("w", positive=True)
    rise = sp.expand(tripled.subs(COSINE, above_half + _STEP) - tripled.subs(COSINE, above_half))
    return {
        "the closed form is 1 + 2cos θ/√n": vanishes(LAMBDA_OF_TRIPLES - substitution.subs(COSINE, sp.cos(angle))),
        "the cubic becomes cos 3θ − 1/√n": vanishes(
            CUBIC.subs(T, substitution) * N * sp.sqrt(N) / 2 - (tripled - 1 / sp.sqrt(N))
        ),
        "cos 3θ = 1/√n": vanishes(sp.cos(sp.expand(3 * angle)) - 1 / sp.sqrt(N)),
        "cos θ > 1/2": all(abs(end) < sp.pi / 3 for end in ends),
        "4c³ − 3c rises from c = 1/2 on": bool(rise.is_positive),
    }


@check("lambda-triple-trig")
def lambda_triple_trig() -> Measured:
    """Up to a power of t, μ_{3,n} is the cubic of Eq. (6). At t = 1 + 2c/√n that is a positive multiple of
    4c³ − 3c − 1/√n. The closed form has c = cos θ with 4c³ − 3c = cos 3θ = 1/√n, so it is a zero. As 0 ≤ θ ≤ π/6, its c
    is above 1/2, and from there on the cubic rises. So it is positive, and no zero is larger.
    """
    agrees = comparison_with_lambda(LAMBDA_OF_TRIPLES)
    return {
        "cubic_at_1_plus_t": formula(CUBIC.subs(T, 1 + T)),
        "failing_steps": failing(_trigonometric_steps(TRIPLE_ANGLE)),
        "failing_values_up_to_100": failing({f"n = {n}": agrees(3, n) for n in range(2, 101)}),
        "failing_steps_on_another_branch": failing(_trigonometric_steps(TRIPLE_ANGLE + 2 * sp.pi / 3)),
    }


@check("lambda-3-4")
def lambda_3_4() -> Measured:
    """Put n = 4 into the formula of lambda-triple-trig, where arccos(1/2) = π/3. The minimal polynomial of 1 + cos(π/9)
    is compared with the factor of μ_{3,4} that vanishes at λ. The digits come from an exact enclosure.
    """

    def failing_comparisons(closed_form: Expr) -> str:
        return failing(
            {
                "Eq. (19) at n = 4": vanishes(LAMBDA_OF_TRIPLES.subs(N, 4) - closed_form),
                "minimal polynomial": sp.minimal_polynomial(closed_form, T) == minimal,
                "value by mpmath": comparison_with_lambda(closed_form)(3, 4),
            }
        )

    minimal = as_expression(lambda_minimal_polynomial(3, 4))
    third = conjectured_value(3, 4, 40)
    return {
        "failing_comparisons": failing_comparisons(1 + sp.cos(sp.pi / 9)),
        "minimal_polynomial": formula(minimal),
        "third_to_30_digits": decimal_text(third, 30),
        "third_as_printed": decimal_text(third, 5),
        "failing_comparisons_of_a_conjugate": failing_comparisons(1 + sp.cos(5 * sp.pi / 9)),
    }
