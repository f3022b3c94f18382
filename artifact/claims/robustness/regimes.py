"""Appendix E 2: how the conditional moments of a spectral k-UM give Eq. (17), the hypothesis of Theorem 8."""

from itertools import product
from typing import Any

import sympy as sp

from artifact.algebra.mu import mu
from artifact.algebra.symbolic import formula
from artifact.claims.calculus.indexed import are_equal, as_number, relation, sum_over
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.conditional_means import PAIR_RULES, TRIPLE_RULES, regime
from artifact.claims.robustness.eigenspaces import TopEigenspaces, radical
from artifact.claims.robustness.letters import (
    COUNTING,
    PVMS,
    TOP,
    P,
    a,
    affine_marginal,
    alpha,
    beta,
    eigenspace_parent,
    j,
    lam,
    marginal,
    n,
    selected_sum,
    sum_over_effects,
    x,
)
from artifact.constructions.definitions import is_algebraic, is_pairwise_unbiased
from artifact.constructions.fixtures import fixtures, named_fixtures


def _failing_projectors(*patterns: str) -> str:
    tuples = named_fixtures(*patterns)
    return failing({name: TopEigenspaces(m, mu(m.k, m.n)).are_projectors() for name, m in tuples.items()})


@check("lagrange-projector")
def lagrange_projector() -> Measured:
    """Count the distinct zeros of μ, and put each matrix S_j into the polynomial that is 1 at λ and 0 at the rest."""
    counts = {}
    for settings, outcomes in product(range(2, 21), repeat=2):
        distinct_zeros = radical(mu(settings, outcomes)).degree()
        counts[f"k = {settings}, n = {outcomes}"] = distinct_zeros == min(settings, outcomes - 1) + 1
    return {
        "failing_cells": failing(counts),
        "failing_tuples": _failing_projectors("HC4", "FOU([2-5])*", "CL([2-6])"),
        "failing_among_tuples_that_are_not_spectral": _failing_projectors("MUB4"),
    }


def _affine_coefficients(share_of_dimension: Any) -> tuple[str, str]:
    """Solve the two equations of `affine_coefficients` for α and β, if Tr Π_j is this share of the dimension."""
    mean, total = marginal(eigenspace_parent), sum_over(j, eigenspace_parent(j))
    plain, weighted = sum_over(a, mean), sum_over_effects(P(a, x) * mean)
    eigenspace = relation(selected_sum() * TOP(j), TOP(j) * lam)
    if not (are_equal(plain, total, *COUNTING) and are_equal(weighted, total * lam, eigenspace)):
        return "the two sums are not Σ G and λ Σ G", "unknown"

    # Σ G is linear in the Π_j, so its trace over d comes from putting Tr Π_j/d in their place.
    trace = as_number(total, relation(TOP(j), share_of_dimension), *COUNTING)
    affine = relation(mean, affine_marginal(alpha, beta))
    equations = as_number(plain, affine, *PVMS) - trace, as_number(weighted, affine, *PVMS) - lam * trace
    (solution,) = sp.linsolve([equation.as_expr() for equation in equations], alpha.as_expr(), beta.as_expr())
    return formula(solution[0]), formula(solution[1])


@check("affine-coefficients")
def affine_coefficients() -> Measured:
    """Let M_{a|x} be the conditional mean of Π_j, which is the marginal of G_j = Π_j/nᵏ⁻¹.

    Σ_a M = Σ_j G_j, and Σ_{x,a} PM = λ Σ_j G_j because S_j Π_j = λΠ_j. With the affine form of M, the left sides are
    multiples of 1. As λ is a simple zero of μ (`mu-root-structure`), Π_j has rank r in dimension nr, which gives the
    trace of Σ_j G_j. The traces of the two sums are then two linear equations for α and β.
    """
    found_alpha, found_beta = _affine_coefficients(1 / n)
    return {
        "alpha": found_alpha,
        "beta": found_beta,
        "alpha_if_the_projectors_had_twice_the_rank": _affine_coefficients(2 / n)[0],
    }


@check("low-degree-regimes")
def low_degree_regimes() -> Measured:
    """min(k, n − 1) ≤ D means k ≤ D or n ≤ D + 1. So finitely many families, each with n or k a variable, cover it.

    In each family a polynomial s of degree at most D + 1 vanishes on the spectrum of every S_j, and has λ as a simple
    zero (`mu-root-structure`). By the spectral theorem Π_j = q(S_j)/q(λ), for q = s/(t − λ). The check puts the moments
    of `moments-general-k` into q, and finds Eq. (17).

    The last controls show that the tuple has to be spectral: each of the two meets the other hypothesis of a regime.
    """
    product_mubs, um43 = fixtures("MUB4", "UM43")
    return {
        "failing_in_the_first_regime": failing(regime(4, PAIR_RULES)),
        "failing_in_the_second_regime": failing(regime(5, TRIPLE_RULES)),
        "failing_at_degree_five_with_pairs_alone": failing(regime(5, PAIR_RULES)),
        "three_product_mubs_are_pairwise_unbiased": is_pairwise_unbiased(product_mubs),
        "three_product_mubs_obey_eq_17": TopEigenspaces(product_mubs).meet_criterion(),
        "subtriples_of_the_43um_are_3ums": all(map(is_algebraic, um43.subtuples(3))),
        "the_43um_obeys_eq_17": TopEigenspaces(um43).meet_criterion(),
    }
