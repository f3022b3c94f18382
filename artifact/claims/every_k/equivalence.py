"""Theorem B."""

from functools import reduce
from itertools import combinations

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.mu import lambda_enclosure, lambda_minimal_polynomial, mu
from artifact.algebra.symbolic import Expr, L, T, vanishes
from artifact.claims.cases import failing
from artifact.claims.every_k.distinct_products import denominator, numerator
from artifact.claims.every_k.rational_tuples import Effects, Resolvents, random_tuples, unit
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.eigenspaces import VARIABLE, common_spectrum, in_variable, largest_zero
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import named_fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

K_UMS = ("FOU(3)", "FOU(4)x2", "HC[24]", "CL([45])")
NO_K_UMS = ("MUB4", "UM43")
"""Three mutually unbiased bases, and four measurements any three of which are a 3-UM."""


@check("kum-equivalence")
def kum_equivalence() -> Measured:
    """The check proves that the weights in (6) obey the recursion (5), with l, m and t as symbols.

    It follows the first direction exactly at t = λ, on two k-UMs whose λ is rational: λ is above the sums of k − 1
    settings, c_{k−1} = 1, and every γ and every g equals its c. For the second direction t is a symbol: on six k-UMs,
    (6) is the resolvent and the tuple is flat, for every set of settings and every string. The control does that on two
    tuples that are unbiased to a lower order only. On those eight and on random bases it decides the theorem's three
    conditions, each on its own. Random tuples of other ranks, also unequal ones, must exceed λ.

    The k-UMs among these have k ≤ 3, or n = 2 and k ≤ 5, as no other kind is known.
    """
    k_ums, others = named_fixtures(*K_UMS), named_fixtures(*NO_K_UMS)
    everything = k_ums | others | {"random bases": rational_tuple(3, 3)}
    return {
        "failing_identities": failing(_identities(first_power=1)),
        "failing_steps_at_lambda": _failing_steps_at_lambda(),
        "failing_steps_on_k_ums": _failing_steps(k_ums),
        "tuples_on_which_the_conditions_differ": failing({n: _conditions_agree(m) for n, m in everything.items()}),
        "random_tuples_that_stay_at_lambda": failing({n: _exceeds_lambda(e) for n, e in random_tuples().items()}),
        "failing_identities_with_a_power_of_t_missing": failing(_identities(first_power=0)),
        "failing_steps_on_other_tuples": _failing_steps(others),
    }


def _identities(first_power: int) -> dict[str, bool]:
    length, mu_of = sp.Symbol("m"), sp.Function("μ")

    def weight(size: Expr, length: Expr) -> Expr:
        return mu_of(size - length) / (T ** (length + first_power) * mu_of(size))

    from_the_recursion = mu_of(L - 1) / mu_of(L) * weight(L - 1, length - 1) / T
    return {
        "the weight of W_0": vanishes(T * weight(L, 0) - 1),
        "the weight of W_m": sp.powsimp(weight(L, length) / from_the_recursion) == 1,
    }


def _exceeds_lambda(effects: Effects) -> bool:
    above_lambda = lambda_enclosure(len(effects), len(effects[0]), 10)[1]
    return not Resolvents(effects, above_lambda).is_above_the_sums(range(len(effects)))


def _real_k_ums() -> dict[str, Effects]:
    one, x, z = np.eye(2, dtype=int), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
    observables = [reduce(np.kron, factors) for factors in ((x, one, one), (z, x, one), (z, z, x), (z, z, z))]
    anticommuting = []
    for observable in observables:
        anticommuting.append([(unit(8) + fmpq_mat(observable.tolist()) * sign) / 2 for sign in (1, -1)])
    bases = []
    for rows in np.eye(4, dtype=int), np.kron(x + z, x + z):
        bases.append([fmpq_mat(np.outer(row, row).tolist()) / int(row @ row) for row in rows])
    return {"four anticommuting observables": anticommuting, "two unbiased bases in dimension 4": bases}


def _failing_steps_at_lambda() -> str:
    holds = {}
    for name, effects in _real_k_ums().items():
        k = len(effects)
        constant, leading = lambda_minimal_polynomial(k, len(effects[0])).coeffs()
        at_lambda = Resolvents(effects, fmpq(-constant, leading))
        holds[f"{name}: c_(k−1) = 1"] = at_lambda.c(k - 1) == 1
        for size in range(k):
            sets = combinations(range(k), size)
            holds[f"{name}: sets of {size}"] = all(_has_equality(at_lambda, settings) for settings in sets)
    return failing(holds)


def _has_equality(at_t: Resolvents, settings: tuple[int, ...]) -> bool:
    c = at_t.c(len(settings))
    compressions = []
    for x in set(range(at_t.k)).difference(settings):
        compressions += [at_t.compression(choice, x) for choice in at_t.choices([*settings, x])]
    return at_t.is_above_the_sums(settings) and at_t.gamma(settings) == c and all(g == c * p for p, g in compressions)


def _failing_steps(tuples: dict[str, ExactTuple]) -> str:
    holds = {}
    for name, measurements in tuples.items():
        for size in range(measurements.k + 1):
            sets = combinations(range(measurements.k), size)
            holds[f"{name}, sets of {size}"] = all(_is_flat_resolvent(measurements, settings) for settings in sets)
    return failing(holds)


def _is_flat_resolvent(measurements: ExactTuple, settings: tuple[int, ...]) -> bool:
    """Whether the right side of (6) inverts t − Σ P, and is c_l between two projectors of any other setting."""
    n, size, selected = measurements.n, len(settings), measurements.selected()
    inside = [selected[x] for x in settings]
    outside = [selected[x] for x in range(measurements.k) if x not in settings]
    scaled = numerator(inside, n)
    scaled_c = in_variable(mu(size, n).derivative().left_shift(size + 1) / n)
    is_inverse = (VARIABLE - sum(inside)) * scaled == in_variable(denominator(size, n))
    return is_inverse and all(p * scaled * p == scaled_c * p for p in outside)


def _conditions_agree(measurements: ExactTuple) -> bool:
    """The largest eigenvalue of all S_j is λ just if it has the same minimal polynomial. Otherwise it must be above."""
    k, n = measurements.k, measurements.n
    norm, minimal = largest_zero(common_spectrum(measurements.selected_sums()))
    stays_at_lambda = minimal == fmpq_poly(lambda_minimal_polynomial(k, n))
    is_decided = stays_at_lambda or norm > largest_zero(mu(k, n))[0]
    return is_decided and stays_at_lambda == is_algebraic(measurements) == is_spectral(measurements)
