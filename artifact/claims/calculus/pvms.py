"""Any three PVMs P_a, Q_b and R_c with n outcomes, as indexed letters, and the defects of two of them, Eq. (D10)."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import fmpq

from artifact.algebra.noncommutative import Polynomial
from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.indexed import Index, delta, letter, range_size, relation, simplified, sum_over
from artifact.constructions.tuples import ExactTuple

_a, _b, _c = (Index(name, "outcomes") for name in "abc")
_OUTCOME = {"P": _a, "Q": _b, "R": _c}

_RULES = [range_size(_a, FORMAL_N)]
for _x in letter("P", "hermitian"), letter("Q", "hermitian"), letter("R", "hermitian"):
    _RULES += [relation(_x(_a) * _x(_b), delta(_a, _b) * _x(_a)), relation(sum_over(_a, _x(_a)), 1)]


def effect(setting: str) -> Polynomial:
    """Return P_a, Q_b or R_c."""
    return letter(setting, "hermitian")(_OUTCOME[setting]) * FORMAL_N**0


def summed(settings: str, expression: Polynomial) -> Polynomial:
    """Sum over the outcomes of these settings, so that "QR" is Σ_bc, and apply orthogonality and completeness."""
    for setting in settings:
        expression = sum_over(_OUTCOME[setting], expression)
    return simplified(expression, *_RULES)


def agree(left: Polynomial, right: Any) -> bool:
    """Return True only if the two sides are equal for all PVMs, with any n and in any dimension."""
    return not simplified(left - right, *_RULES)


class Defects(NamedTuple):
    """Δ^Q_bc, Δ^R_bc, C, D, Δcyc and Δsq, in letters or as matrices."""

    delta_q: Any
    delta_r: Any
    cycle: Any
    d: Any
    cyclic: Any
    square: Any


def _defects(q: Any, r: Any, n: Any, total: Callable[[Any], Any]) -> Defects:
    delta_q, delta_r = q * r * q - q / n, r * q * r - r / n
    cycle = total(q * r * q * r)
    cyclic = cycle + total(r * q * r * q) - 2 / n
    return Defects(delta_q, delta_r, cycle, cycle - 1 / n, cyclic, total(delta_q**2 + delta_r**2))


def pair_defects(settings: str = "QR") -> Defects:
    q, r = map(effect, settings)
    return _defects(q, r, FORMAL_N, partial(summed, settings))


def matrix_defects(pair: ExactTuple) -> Defects:
    q, r = pair.selected()
    return _defects(q, r, fmpq(pair.n), lambda terms: terms.sum(0, 1))
