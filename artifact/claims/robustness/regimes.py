"""Appendix E 2: how the conditional moments of a spectral k-UM give Eq. (17), the hypothesis of Theorem 8.

A string j selects one effect from each of k measurements, and S_j is their sum. In a spectral k-UM of rank r,
det(t − S_j) = μ(t)^r with μ = μ_{k,n}, and Π_j projects onto the eigenspace at the largest zero λ. A conditional mean
is one over the n^(k−1) strings that select a given effect P. Eq. (17) says that Π_j has the conditional means (λ/k)
P + (1 − λ/k)(1 − P)/(n − 1).
"""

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
from artifact.constructions.fixtures import fixture, named_fixtures


def _failing_projectors(*patterns: str) -> str:
    tuples = named_fixtures(*patterns)
    return failing({name: TopEigenspaces(m, mu(m.k, m.n)).are_projectors() for name, m in tuples.items()})


@check("lagrange-projector")
def lagrange_projector() -> Measured:
    """The distinct zeros of μ are counted as the degree of μ/gcd(μ, μ′). For each tuple, every matrix S_j is put into
    the polynomial that is 1 at λ and 0 at the other zeros. In exact arithmetic modulo the minimal polynomial of λ, the
    result Π_j is tested to be a Hermitian projector of trace r with S_j Π_j = λΠ_j.
    """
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
    """Solve for α and β, if Tr Π_j is this share of the dimension."""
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
    """Let M be the conditional mean of Π_j at P, and G = Σ_j Π_j/n^(k−1). Over the effects of one measurement, Σ M = G.
    Over all effects, Σ PM = λG, because S_j Π_j = λΠ_j. With the affine form of M, the left sides are α + β and kα
    times 1. As λ is a simple zero of μ (mu-root-structure), each of the n^k projectors Π_j has rank r, so Tr G is the
    dimension nr. The traces of the two equations are then α + β = 1 and kα = λ.
    """
    found_alpha, found_beta = _affine_coefficients(1 / n)
    return {
        "alpha": found_alpha,
        "beta": found_beta,
        "alpha_if_the_projectors_had_twice_the_rank": _affine_coefficients(2 / n)[0],
    }


@check("low-degree-regimes")
def low_degree_regimes() -> Measured:
    """Let D be 4 or 5. Then min(k, n − 1) ≤ D means k ≤ D or n ≤ D + 1, so finitely many families cover it. For one k
    and any n take s = t^(k+1−n) μ, and for one n and any k take s = μ. This polynomial has degree at most D + 1,
    vanishes on the spectrum of every S_j, and has λ as a simple zero (mu-root-structure). By the spectral theorem
    Π_j = q(S_j)/q(λ), for q = s/(t − λ).

    In the second regime the tuple is pairwise unbiased too: by heredity-step if k ≥ 3, with a 3-UM taken as algebraic,
    and by pair-equivalence if k = 2. So in both, the conditional means of S_j^m for m ≤ D are those of
    moments-general-k. The check puts them into q, and finds Eq. (17) from μ(λ) = 0 and λ ≠ 0. It does so by an identity
    between polynomials in λ, k and 1/n, so no k or n is an exception. The tuple has to be spectral: three product MUBs
    and the paper's (4,3)-UM each meet the other hypothesis of a regime, and miss Eq. (17).
    """
    product_mubs, um43 = fixture("MUB4"), fixture("UM43")
    return {
        "failing_in_the_first_regime": failing(regime(4, PAIR_RULES)),
        "failing_in_the_second_regime": failing(regime(5, TRIPLE_RULES)),
        "failing_at_degree_five_with_pairs_alone": failing(regime(5, PAIR_RULES)),
        "three_product_mubs_are_pairwise_unbiased": is_pairwise_unbiased(product_mubs),
        "three_product_mubs_obey_eq_17": TopEigenspaces(product_mubs).meet_criterion(),
        "subtriples_of_the_43um_are_3ums": all(map(is_algebraic, um43.subtuples(3))),
        "the_43um_obeys_eq_17": TopEigenspaces(um43).meet_criterion(),
    }
