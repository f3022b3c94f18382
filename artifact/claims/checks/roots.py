"""The polynomial μ and its zeros."""

from collections.abc import Callable
from itertools import combinations_with_replacement, pairwise, product
from math import comb

import sympy as sp
from flint import arb, fmpq, fmpq_poly

from artifact.algebra.cyclotomic import gaussian
from artifact.algebra.mu import conjectured_value, lambda_enclosure, lambda_minimal_polynomial, mu
from artifact.algebra.newton import characteristic_polynomials, determinant, power_sums
from artifact.algebra.symbolic import (
    COSINE,
    CUBIC,
    K,
    N,
    T,
    as_expression,
    count_zeros,
    formula,
    is_positive_from,
    mu_coefficient,
    mu_factor,
    vanishes,
)
from artifact.claims.registry import Measured, check
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple, from_bases
from artifact.rounding import decimal_text

_CELLS = list(product(range(1, 21), repeat=2))
_T = fmpq_poly([0, 1])


def _mismatches_with_derivative_form(sum_form: Callable[[int, int], fmpq_poly]) -> int:
    def derivative_form(k: int, n: int) -> fmpq_poly:
        polynomial = _T**n
        for _ in range(k):
            polynomial -= polynomial.derivative() / n
        return polynomial

    return sum(sum_form(k, n) != derivative_form(k, n) for k, n in _CELLS)


@check("mu-two-forms")
def mu_two_forms() -> Measured:
    def without_factorial(k: int, n: int) -> fmpq_poly:
        return sum(fmpq(-1, n) ** j * comb(k, j) * comb(n, j) * _T ** (n - j) for j in range(n + 1))

    return {
        "cases": len(_CELLS),
        "mismatches": _mismatches_with_derivative_form(mu),
        "recursion_holds": all(mu(k + 1, n) == mu(k, n) - mu(k, n).derivative() / n for k, n in _CELLS),
        "first_case_holds": all(mu(k, n) == _T ** (n - 1) * (_T - 1) for k, n in _CELLS if k == 1),
        "mismatches_without_factorial": _mismatches_with_derivative_form(without_factorial),
    }


@check("mu-closed-forms")
def mu_closed_forms() -> Measured:
    return {
        "pair_form_holds": vanishes(mu_factor(2, 2, N) - ((T - 1) ** 2 - 1 / N)),
        "triple_form_holds": vanishes(CUBIC - (T**3 - 3 * T**2 + 3 * (N - 1) * T / N - (N - 1) * (N - 2) / N**2)),
        "binary_form_holds": vanishes(mu_factor(2, K, 2) - (T**2 - K * T + K * (K - 1) / 4)),
        "cells_where_symbolic_and_exact_mu_agree": sum(
            mu_factor(n, k, n) == as_expression(mu(k, n)) for k, n in product(range(1, 9), repeat=2)
        ),
    }


def _has_simple_positive_zeros(polynomial: fmpq_poly) -> bool:
    """As many distinct positive zeros as the degree: then there is no other zero, and none is multiple."""
    return polynomial(0) != 0 and count_zeros(polynomial, 0) == polynomial.degree()


@check("mu-root-structure")
def mu_root_structure() -> Measured:
    parts = [divmod(mu(k, n), _T ** max(n - k, 0)) for k, n in _CELLS]
    return {
        "cases_with_this_structure": sum(not rest and _has_simple_positive_zeros(factor) for factor, rest in parts),
        "complex_zeros_accepted": _has_simple_positive_zeros(_T**2 + 1),
        "double_zero_accepted": _has_simple_positive_zeros((_T - 1) ** 2),
    }


def _interlace(lower: fmpq_poly, upper: fmpq_poly) -> bool:
    """Comparisons of FLINT's balls are true only if they hold for all their points."""
    old = [zero for zero, _ in lower.complex_roots()]
    new = [zero for zero, _ in upper.complex_roots() if zero != 0]
    if len(old) != len(new) or not all(zero.imag == 0 for zero in old + new):
        return False
    ordered = (sorted(zero.real for zero in zeros) for zeros in (old, new))
    return all(a < b for a, b in pairwise(zero for pair in zip(*ordered, strict=True) for zero in pair))


@check("mu-interlacing")
def mu_interlacing() -> Measured:
    cells = list(product(range(1, 13), range(2, 13)))
    return {
        "cases_that_interlace": sum(_interlace(mu(k, n), mu(k + 1, n)) for k, n in cells),
        "cases_with_roles_swapped": sum(_interlace(mu(k + 1, n), mu(k, n)) for k, n in cells),
    }


@check("mu-duality")
def mu_duality() -> Measured:
    def holds(k: int, n: int, scale: fmpq) -> bool:
        return n**k * mu(k, n) == k**k * _T ** (n - k) * mu(n, k)(scale * _T)

    cells = list(combinations_with_replacement(range(2, 21), 2))
    return {
        "cases_that_hold": sum(holds(k, n, fmpq(n, k)) for k, n in cells),
        "cases_with_inverted_argument": sum(holds(k, n, fmpq(k, n)) for k, n in cells if k < n),
    }


@check("lambda-pair-binary")
def lambda_pair_binary() -> Measured:
    def largest_zero(quadratic: object) -> object:
        return sp.Max(*(sp.expand(zero) for zero in sp.solve(quadratic, T)))

    return {
        "lambda_of_pairs": formula(largest_zero(mu_factor(2, 2, N))),
        "lambda_of_binary_tuples": formula(largest_zero(mu_factor(2, K, 2))),
    }


@check("lambda-triple-trig")
def lambda_triple_trig() -> Measured:
    def branch_is_lambda(n: int, branch: int) -> bool:
        """The zeros are far more than 10⁻¹⁰ apart, so the enclosure of λ holds one at most."""
        angle = (arb(n).rsqrt().acos() + 2 * arb.pi() * branch) / 3
        lower, upper = lambda_enclosure(3, n, 10)
        return (1 + 2 * angle.cos() / arb(n).sqrt()).overlaps(arb(lower).union(arb(upper)))

    angle = sp.Symbol("θ")
    tripled = sp.expand_trig(sp.cos(3 * angle)).subs(sp.cos(angle), COSINE)
    substituted = CUBIC.subs(T, 1 + 2 * COSINE / sp.sqrt(N)) * N * sp.sqrt(N) / 2
    return {
        "cubic_at_1_plus_t": formula(CUBIC.subs(T, 1 + T)),
        "substitution_gives_triple_angle": vanishes(substituted - (tripled - 1 / sp.sqrt(N))),
        # The principal angle is at most π/6, so its cosine is above 1/2, and no zero can follow it.
        "last_turning_point_of_triple_angle": str(max(sp.solve(tripled.diff(COSINE)))),
        "rises_after_it": is_positive_from(tripled.diff(COSINE), COSINE, 1),
        "principal_branch_enclosed": sum(branch_is_lambda(n, 0) for n in range(2, 101)),
        "other_branches_enclosed": sum(branch_is_lambda(n, branch) for n in range(2, 101) for branch in (1, 2)),
    }


@check("lambda-3-4")
def lambda_3_4() -> Measured:
    minimal = lambda_minimal_polynomial(3, 4)
    lower, _ = lambda_enclosure(3, 4, 10)
    closed_form = 1 + sp.cos(sp.pi / 9)
    return {
        "minimal_polynomial": formula(as_expression(minimal)),
        "minimal_polynomial_of_closed_form": formula(sp.minimal_polynomial(closed_form, T)),
        "minimal_polynomial_of_third": formula(sp.minimal_polynomial(closed_form / 3, T)),
        "zeros_above_lower_end": count_zeros(minimal, lower),
        "closed_form_above_lower_end": 1 + (arb.pi() / 9).cos() > arb(lower),
        "third_to_30_digits": decimal_text(conjectured_value(3, 4, 40), 30),
        "third_as_printed": decimal_text(conjectured_value(3, 4, 40), 5),
    }


@check("mu-power-sum-two")
def mu_power_sum_two() -> Measured:
    first, second = power_sums([mu_coefficient(index, K, N) for index in (1, 2)])
    return {"sum_of_zeros": formula(first), "sum_of_squares": formula(second)}


def _gram_averages_hold(bases: ExactTuple) -> bool:
    """Test the sum over each one outcome, and the full mean, of the Gram determinant of all the settings."""
    size, n = bases.k, bases.n
    full = determinant(bases.gram(range(size)))
    smaller = (determinant(bases.gram([y for y in range(size) if y != x])) for x in range(size))
    steps_hold = all(full.sum(x) == (n - size + 1) * rest for x, rest in enumerate(smaller))
    return steps_hold and full.mean(*range(size)) == fmpq(int(sp.ff(n, size)), n**size)


@check("average-gram")
def average_gram() -> Measured:
    generic = [rational_tuple(size, n) for n in (2, 3, 4) for size in range(2, n + 2)]
    repeated = [ExactTuple([*bases.frames[:-1], bases.frames[0]]) for bases in generic]
    skewed = ExactTuple([*rational_tuple(1, 2).frames, *from_bases([gaussian([[5, 3], [0, 4]])], 2).frames])
    return {
        "random_tuples_that_hold": sum(map(_gram_averages_hold, generic)),
        "tuples_with_repeated_basis_that_hold": sum(map(_gram_averages_hold, repeated)),
        "holds_with_non_orthogonal_basis": _gram_averages_hold(skewed),
    }


@check("average-char-poly")
def average_char_poly() -> Measured:
    def averages_to_mu(k: int, n: int, rank: int) -> bool:
        return sum(characteristic_polynomials(rational_tuple(k, n, rank).selected_sums())) / n**k == mu(k, n) ** rank

    return {
        "cells_that_hold": sum(averages_to_mu(k, n, 1) for k, n in product((2, 3, 4), repeat=2)),
        "cells_that_hold_at_rank_two": sum(averages_to_mu(k, n, 2) for k, n in product((2, 3), repeat=2)),
    }
