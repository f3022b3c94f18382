"""The harmonic lemma for two PVMs Q and R: their defects, the minorant h of the resolvent, and the constant κ."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, fmpq

from artifact.algebra.cyclotomic import Array, stack
from artifact.algebra.mu import lambda_enclosure
from artifact.algebra.newton import inverse
from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import completeness, free_pvm, idempotence, orthogonality, pair_unbiasedness
from artifact.algebra.symbolic import (
    CUBIC,
    FORMAL_N,
    LAMBDA,
    Expr,
    N,
    T,
    formula,
    is_positive_from,
    vanishes,
    vanishes_at_zeros,
)
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixtures
from artifact.constructions.sampling import haar_tuples, rational_tuple
from artifact.constructions.spectra import harmonic_mean, lambda_value, largest_norm
from artifact.constructions.tuples import ExactTuple
from artifact.rounding import decimal_text, midpoint

_W = T * ((T - 1) ** 2 - 1 / N) ** 2
_W_AT_LAMBDA = _W.subs(T, LAMBDA)
_H = sp.quo(_W - _W_AT_LAMBDA, T - LAMBDA, T) / _W_AT_LAMBDA
_DELTA = sp.Symbol("Δ")
"""Stands for Δcyc."""


def _kappa(n: Any, top: Any) -> Any:
    return 1 / (top * (n * (top - 1) ** 2 - 1) ** 2)


class _Defects:
    """The defects of two PVMs, whose effects are exact matrices, or polynomials in the letters of `free_pvm`."""

    def __init__(self, first: Sequence[Any], second: Sequence[Any]) -> None:
        self.first, self.second, n = first, second, len(first)
        self.of_first = [[_simplified(q * r * q - q / n) for r in second] for q in first]
        self.of_second = [[_simplified(r * q * r - r / n) for r in second] for q in first]
        self.d = _simplified(sum(q * r * q * r for q in first for r in second) - fmpq(1, n))
        self.cyclic = self.d + self.d.adjoint()

    @property
    def square(self) -> Any:
        return sum(_simplified(delta * delta) for row in self.of_first + self.of_second for delta in row)


def _simplified(operator: Any) -> Any:
    return operator.rewritten(orthogonality) if isinstance(operator, Polynomial) else operator


def _free_defects(n: int) -> _Defects:
    return _Defects(free_pvm("Q", n), free_pvm("R", n))


def _exact_defects(pair: ExactTuple) -> _Defects:
    return _Defects(list(pair.effects(0)), list(pair.effects(1)))


def _random_pairs() -> list[ExactTuple]:
    """With n ≤ 3, λ is above 2, so these meet the hypothesis of the lemma."""
    return [rational_tuple(2, n, rank) for n, rank in product((2, 3), (1, 2))]


@check("defect-factorisation")
def defect_factorisation() -> Measured:
    def holds(n: int) -> bool:
        pair, outcomes = _free_defects(n), list(product(range(n), repeat=2))
        left = sum(pair.of_first[b][c] * pair.second[c] for b, c in outcomes)
        right = sum(pair.first[b] * pair.of_second[b][c] for b, c in outcomes)
        return bool(pair.d) and _simplified(left) == pair.d == _simplified(right)

    return {"outcome_numbers_that_hold": sum(map(holds, range(2, 6)))}


@check("defect-square-bound")
def defect_square_bound() -> Measured:
    def remainders(n: int) -> tuple[Polynomial, Polynomial]:
        """Return what is left of 2Δsq − Δcyc² after all the squares, and after all but the last."""
        pair = _free_defects(n)
        x_then_y = [sum(deltas, Polynomial()) for deltas in (*zip(*pair.of_first, strict=True), *pair.of_second)]
        sandwiches = zip(x_then_y, [*pair.second, *pair.first], strict=True)
        squares = sum(_simplified(outer * (1 - effect)) * outer.adjoint() for outer, effect in sandwiches)
        rest, skew = _simplified(2 * pair.square - pair.cyclic**2 - 2 * squares), pair.d - pair.d.adjoint()
        return _simplified(rest - skew * skew.adjoint()), rest

    found = [remainders(n) for n in (2, 3, 4)]
    return {
        "outcome_numbers_that_hold": sum(not full for full, _ in found),
        "hold_without_the_last_square": sum(not partial for _, partial in found),
    }


@check("defect-trace-identity")
def defect_trace_identity() -> Measured:
    free = [_free_defects(n) for n in range(2, 6)]
    generic = map(_exact_defects, _random_pairs())
    return {
        "outcome_numbers_that_hold": sum(not (pair.cyclic - pair.square).traced(orthogonality) for pair in free),
        "random_pairs_with_positive_trace": sum(pair.cyclic.trace().rationals()[0] > 0 for pair in generic),
        "fourier_pairs_with_zero_trace": sum(not _exact_defects(pair).cyclic.trace() for pair in fixtures("FOU(?)")),
    }


def _numeric_defects(effects: Array) -> tuple[Array, Array, float]:
    """Return C, Δcyc and Tr Δsq in double precision."""
    q, r, n = effects[0][:, None], effects[1], effects.shape[1]
    cycle = (q @ r @ q @ r).sum(axis=(0, 1))
    square = np.linalg.norm(q @ r @ q - q / n) ** 2 + np.linalg.norm(r @ q @ r - r / n) ** 2
    return cycle, cycle + cycle.conj().T - 2 / n * np.eye(len(cycle)), float(square)


@check("defect-spectral-bound")
def defect_spectral_bound() -> Measured:
    def findings(effects: Array) -> list[float]:
        (q, r), n = effects, effects.shape[1]
        povm = (q[:, None] @ r @ q[:, None]).sum(axis=0)
        cycle, cyclic, _ = _numeric_defects(effects)
        errors = (povm.sum(axis=0) - np.eye(len(cycle)), (povm @ r).sum(axis=0) - cycle)
        spectrum = np.linalg.eigvalsh(cyclic)
        return [
            max(-np.linalg.eigvalsh(povm).min(), *(abs(error).max() for error in errors)),
            np.linalg.norm(cycle, 2) ** 2 - 1,
            -2 * (1 + 1 / n) - spectrum[0],
            spectrum[-1] - 2 * (1 - 1 / n),
        ]

    samples = [effects for n in range(2, 6) for d in range(n, 11) for effects in haar_tuples(2, n, d)]
    error, norm, low, high = np.max([findings(effects) for effects in samples], axis=0).tolist()
    return {
        "samples": len(samples),
        "largest_error_of_the_povm": error,
        "largest_excess_of_cc_over_1": norm,
        "largest_excess_at_the_lower_end": low,
        "largest_excess_at_the_upper_end": high,
        "excess_at_the_upper_end_for_equal_pvms": float(findings(samples[-1][[0, 0]])[-1]),
    }


@check("resolvent-minorant")
def resolvent_minorant() -> Measured:
    def sign_changes(polynomial: Expr) -> str:
        odd = [factor for factor, power in sp.factor_list(sp.numer(sp.together(polynomial)), T)[1] if power % 2]
        return ", ".join(sorted(formula(zero) for factor in odd for zero in sp.solve(factor, T)))

    return {
        "degree_of_h": int(sp.degree(_H, T)),
        "remainder_as_printed": vanishes(sp.together(1 / (LAMBDA - T) - _H - _W / ((LAMBDA - T) * _W_AT_LAMBDA))),
        "zeros_of_w": ", ".join(sorted(map(formula, sp.solve(_W, T)))),
        "w_changes_sign_at": sign_changes(_W),
        "leading_coefficient_of_w": str(sp.Poly(_W, T).LC()),
        "sign_changes_without_the_square": sign_changes(T * ((T - 1) ** 2 - 1 / N)),
    }


def _pair_moment(m: int) -> Expr:
    """Return the mean of (Q_b + R_c)^m. By the definition of Δcyc, that of QRQR + RQRQ is (Δ + 2/n)/n²."""
    mean = ((monomial("Q") + monomial("R")) ** m * FORMAL_N**0).rewritten(idempotence, completeness("QR", FORMAL_N))
    constant, alternating = (mean.terms.get(word, 0 * FORMAL_N) for word in ((), tuple("QRQR")))
    if mean != constant + alternating * (monomial(*"QRQR") + monomial(*"RQRQ")):
        raise ValueError(f"other words are left in {mean}")
    return constant.as_expr() + alternating.as_expr() * (_DELTA + 2 / N) / N**2


def _mean_of_h() -> Expr:
    return sum(coefficient * _pair_moment(m) for (m,), coefficient in sp.Poly(_H, T).terms())


@check("pair-moments")
def pair_moments() -> Measured:
    def holds(pair: ExactTuple, m: int, cyclic: Any) -> bool:
        constant, slope = (fmpq(str(_pair_moment(m).subs(N, pair.n).coeff(_DELTA, power))) for power in (0, 1))
        return (pair.selected_sums() ** m).mean(0, 1) == constant + slope * cyclic

    generic = _random_pairs()
    return {
        **{f"moment_{m}": formula(_pair_moment(m)) for m in range(1, 5)},
        "moments_confirmed_on_random_pairs": sum(
            holds(pair, m, _exact_defects(pair).cyclic) for pair in generic for m in range(1, 5)
        ),
        "fourth_moments_confirmed_without_defect": sum(holds(pair, 4, 0) for pair in generic),
    }


@check("pair-polynomial-average")
def pair_polynomial_average() -> Measured:
    remainder = sp.together(_mean_of_h() - (1 + _kappa(N, LAMBDA) * _DELTA))
    return {
        "both_forms_of_kappa_agree": vanishes(1 / _kappa(N, LAMBDA) - N**2 * _W_AT_LAMBDA),
        "mean_is_1_plus_kappa_delta": vanishes_at_zeros(remainder, CUBIC),
        "holds_for_free_lambda": vanishes(remainder),
        "holds_for_lambda_of_another_n": vanishes_at_zeros(remainder, CUBIC.subs(N, N + 1)),
    }


@check("kappa-bounds")
def kappa_bounds() -> Measured:
    def margins(n: Any, top: Any) -> list[Any]:
        kappa = _kappa(n, top)
        return [
            n * (top - 1) ** 2 - 3,
            top - 1 - 1 / (2 * n),
            1 / (4 * top) - kappa,
            1 - kappa * (4 + 2 / n),
            1 - 2 * kappa * (1 + 1 / n) - 2 * kappa,
            kappa,
        ]

    def ball(n: int) -> arb:
        lower, upper = lambda_enclosure(3, n, 12)
        return arb(lower).union(arb(upper))

    # The cubic is negative at 1, so x = n(λ − 1) is positive. It is a rational parameter of the pairs (n, λ).
    x = sp.Symbol("x", positive=True)
    n = x**3 / (3 * x + 2)
    top = 1 + x / n
    return {
        "cubic_at_1": formula(CUBIC.subs(T, 1)),
        "parametrisation_solves_the_cubic": vanishes(sp.together(CUBIC.subs({T: top, N: n}))),
        "n_minus_1_by_the_parameter": str(sp.factor(n - 1)).replace("**", "^"),
        "inequalities_proved_for_x_from_2": sum(is_positive_from(margin, x, 2) for margin in margins(n, top)),
        "outcome_numbers_confirmed_by_intervals": sum(
            all(margin > 0 for margin in margins(arb(outcomes), ball(outcomes))) for outcomes in range(2, 1001)
        ),
        "kappa_times_4_plus_2_over_n_at_4": decimal_text(midpoint(_kappa(4, ball(4)) * (4 + fmpq(2, 4))), 4),
        "its_limit": str(sp.limit(sp.cancel(_kappa(n, top) * (4 + 2 / n)), x, sp.oo)),
        "always_below_nine_tenths": is_positive_from(9 - 10 * _kappa(n, top) * (4 + 2 / n), x, 2),
    }


def _meets_hypothesis(effects: Array) -> bool:
    return largest_norm(effects) <= lambda_value(3, effects.shape[1])


@check("pair-harmonic-bound")
def pair_harmonic_bound() -> Measured:
    def excesses(effects: Array) -> list[float]:
        _, n, d, _ = effects.shape
        top = lambda_value(3, n)
        kappa, mean = _kappa(n, top), harmonic_mean(effects, top)
        _, cyclic, square = _numeric_defects(effects)
        bound = -kappa * (1 - 2 * kappa / (1 - 2 * kappa * (1 + 1 / n))) * square
        operator = mean - np.linalg.inv(np.eye(d) + kappa * cyclic)
        return [np.linalg.eigvalsh(operator).max(), mean.trace().real - d - bound, bound]

    samples = (effects for n, rank in product(range(2, 7), (1, 2)) for effects in haar_tuples(2, n, n * rank))
    pairs = list(filter(_meets_hypothesis, samples))
    operator, trace, bound = np.max([excesses(effects) for effects in pairs], axis=0).tolist()
    return {
        "samples_that_meet_the_hypothesis": len(pairs),
        "outcome_numbers_among_them": len({effects.shape[1] for effects in pairs}),
        "largest_excess_over_the_operator_bound": operator,
        "largest_excess_over_the_trace_bound": trace,
        "largest_trace_bound": bound,
        "equal_pvms_meet_the_hypothesis": _meets_hypothesis(haar_tuples(1, 4, 4)[0, [0, 0]]),
    }


@check("pair-harmonic-equality")
def pair_harmonic_equality() -> Measured:
    def trace_reaches_d(pair: ExactTuple) -> bool:
        """H rises with its level, so a rational just above λ gives an upper bound on Tr H_λ."""
        level = lambda_enclosure(3, pair.n, 12)[1]
        resolvents = stack([inverse(level - q - r) for q in pair.effects(0) for r in pair.effects(1)])
        return bool(inverse(resolvents.mean(0)).trace().rationals()[0] >= pair.dimension)

    q, r = monomial("Q"), monomial("R")
    rules = (idempotence, pair_unbiasedness(FORMAL_N))
    w = sum(FORMAL_N.field(coefficient) * (q + r) ** m for (m,), coefficient in sp.Poly(_W, T).terms())
    cycle = (q * r * q * r).rewritten(*rules, completeness("QR", FORMAL_N)) * FORMAL_N**2
    return {
        "w_annihilates_the_selected_sums": not w.rewritten(*rules),
        "cyclic_defect_vanishes": not cycle + cycle.adjoint() - 2 / FORMAL_N,
        # Where w vanishes, h is the resolvent, so the mean of h is the inverse of H.
        "harmonic_mean_is_one": vanishes_at_zeros(_mean_of_h().subs(_DELTA, 0) - 1, CUBIC),
        "fourier_pairs_whose_trace_reaches_d": sum(map(trace_reaches_d, fixtures("FOU([2-5])"))),
        "random_pairs_with_trace_below_d": sum(not trace_reaches_d(pair) for pair in _random_pairs()),
    }
