"""Theorem B."""

from itertools import combinations

import sympy as sp
from flint import fmpq_poly

from artifact.algebra.mu import lambda_minimal_polynomial, mu
from artifact.algebra.noncommutative import monomial
from artifact.algebra.symbolic import Expr, L, T, vanishes
from artifact.claims.cases import failing
from artifact.claims.every_k.distinct_products import VARIABLE, denominator, in_variable, numerator
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.eigenspaces import common_spectrum, largest_zero
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import named_fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

K_UMS = ("FOU(3)", "FOU(4)x2", "HC[24]", "CL([45])")
NO_K_UMS = ("MUB4", "UM43")
"""Three mutually unbiased bases, and four measurements any three of which are a 3-UM."""


@check("kum-equivalence")
def kum_equivalence() -> Measured:
    """The check proves that (6) solves (5), with l, m and t as symbols, and it proves the factorisation behind the
    determinant with the operators as letters.

    On six k-UMs with k up to 5 it follows the argument exactly, with t as a symbol: for every set of settings and every
    string, (6) is the resolvent and the tuple is flat. The control does that on two tuples that are unbiased to a lower
    order only. On all eight and on a random one, it also decides the theorem's three conditions, each on its own.
    """
    k_ums, others = named_fixtures(*K_UMS), named_fixtures(*NO_K_UMS)
    everything = k_ums | others | {"random bases": rational_tuple(3, 3)}
    return {
        "failing_identities": failing(_identities(first_power=1)),
        "failing_steps_on_k_ums": _failing_steps(k_ums),
        "tuples_on_which_the_conditions_differ": failing({n: _conditions_agree(m) for n, m in everything.items()}),
        "failing_identities_with_a_power_of_t_missing": failing(_identities(first_power=0)),
        "failing_steps_on_other_tuples": _failing_steps(others),
    }


def _identities(first_power: int) -> dict[str, bool]:
    """Σ_x P_x W_{m−1}(X∖x) = W_m(X), by the first letter of a product. So (5) is a recursion for the weights in (6)."""
    length, mu_of = sp.Symbol("m"), sp.Function("μ")

    def weight(size: Expr, length: Expr) -> Expr:
        return mu_of(size - length) / (T ** (length + first_power) * mu_of(size))

    from_the_recursion = mu_of(L - 1) / mu_of(L) * weight(L - 1, length - 1) / T
    p, remainder, resolvent = map(monomial, "PRG")
    return {
        "the weight of W_0": vanishes(T * weight(L, 0) - 1),
        "the weight of W_m": sp.powsimp(weight(L, length) / from_the_recursion) == 1,
        # With RG = 1. And det(1 − GP) = det(1 − PGP), as det(1 − AB) = det(1 − BA).
        "R − P = R (1 − GP)": remainder - p - remainder * (1 - resolvent * p) == (remainder * resolvent - 1) * p,
    }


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
