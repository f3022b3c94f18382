"""Theorem 8: the parent built from the maximal eigenspaces.

P = P_{a|x} is the projector of the outcome a in the setting x. A string j selects an outcome j_x in each of the k
settings, S_j = Σ_x P_{j_x|x}, and Π_j projects onto the eigenspace of S_j at λ = λ_{k,n}. The marginals of a parent
(G_j) are the Σ_j δ_{j_x,a} G_j, and the robustness is the largest η for which some parent has all marginals ⪰ ηP.
Eq. (17) says that G_j = Π_j/n^(k−1) has the marginals

    (λ/k) P + (1 − λ/k)(1 − P)/(n − 1).
"""

from typing import Any

import mpmath

from artifact.algebra.noncommutative import Polynomial, Rule
from artifact.algebra.power_sums import characteristic_polynomials
from artifact.algebra.symbolic import factored
from artifact.claims.calculus.indexed import adjoint, are_equal, as_number, relation, sum_over
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.eigenspaces import TopEigenspaces
from artifact.claims.robustness.letters import (
    COUNTING,
    PVMS,
    G,
    P,
    a,
    affine_marginal,
    duality_gap,
    eigenspace_parent,
    eta,
    j,
    k,
    lam,
    marginal,
    n,
    selected_sum,
    selects,
    sum_over_effects,
    visibility_bound,
    x,
)
from artifact.constructions.fixtures import fixture, named_fixtures

_MARGINAL = marginal(eigenspace_parent)


def _criterion(on_range: Any = lam / k, elsewhere: Any = 1 - lam / k) -> Rule:
    return relation(_MARGINAL, affine_marginal(on_range, elsewhere))


def _visibility(criterion: Rule) -> Any:
    """The v with P·marginal = vP. The effects of a setting sum to 1, so it is Σ_a P·marginal."""
    return as_number(sum_over(a, P(a, x) * _MARGINAL), criterion, *PVMS)


def _parent_steps(criterion: Rule) -> dict[str, bool]:
    v = _visibility(criterion)
    square = adjoint(1 - P(a, x)) * (1 - P(a, x))
    all_marginals = sum_over(a, _MARGINAL)
    return {
        "the marginals add up to Σ G": are_equal(all_marginals, sum_over(j, eigenspace_parent(j)), *COUNTING),
        "the parent sums to 1": are_equal(all_marginals, 1, criterion, *PVMS),
        "the slack is a square": are_equal(_MARGINAL - P(a, x) * v, square * (1 - v) / (n - 1), criterion, *PVMS),
        "k − S is a sum of squares": are_equal(-selected_sum() + k, sum_over_effects(selects(j, x, a) * square), *PVMS),
        "the visibility meets the upper bound": v == lam / k,
    }


@check("parent-criterion")
def parent_criterion() -> Measured:
    """The G_j = Π_j/n^(k−1) are positive. The sum over a of their marginals is Σ_j G_j, and by Eq. (17) it is 1, so
    they are a measurement. At the visibility λ/k, a marginal exceeds (λ/k) P by (1 − λ/k)/(n − 1) times the projector
    1 − P. As k − S_j is a sum of such projectors, λ ≤ k, and that excess is positive. So η ≥ λ/k, which is also its
    upper bound (selected-sum-upper-bound). The check multiplies out these sums with k and n as symbols.
    """
    return {
        "failing_steps": failing(_parent_steps(_criterion())),
        "visibility_of_the_parent": str(_visibility(_criterion())),
        "failing_steps_with_less_noise": failing(_parent_steps(_criterion(elsewhere=(1 - lam / k) / 2))),
        "failing_steps_with_half_the_visibility": failing(_parent_steps(_criterion(lam / k / 2, 1 - lam / k / 2))),
    }


def _failing_criterion(spaces: dict[str, TopEigenspaces]) -> str:
    return failing({name: each.are_projectors() and each.meet_criterion() for name, each in spaces.items()})


@check("conditional-projector-instances")
def conditional_projector_instances() -> Measured:
    """For each tuple, the exact characteristic polynomials of all the matrices S_j give their eigenvalues, without
    assuming that they are the zeros of μ. Then Π_j is the polynomial in S_j that is 1 at λ and 0 at the others. In
    exact arithmetic modulo the minimal polynomial of λ, each Π_j is tested to be a Hermitian projector with S_j
    Π_j = λΠ_j and the trace of an effect, and each marginal is compared with Eq. (17).
    """
    unbiased = {name: TopEigenspaces(m) for name, m in named_fixtures("HC[24]", "FOU([2-5])", "CL([2-5])").items()}
    others = {name: TopEigenspaces(m) for name, m in named_fixtures("MUB4", "UM43").items()}
    spectra = characteristic_polynomials(fixture("MUB4").selected_sums())
    return {
        "failing_tuples": _failing_criterion(unbiased),
        "failing_among_tuples_that_are_no_k_ums": _failing_criterion(others),
        "those_without_the_eigenvalue_lambda": failing({name: each.projectors for name, each in others.items()}),
        "spectra_of_three_product_mubs": "; ".join(sorted(map(factored, {str(p): p for p in spectra}.values()))),
    }


def _white_noise_value(top: Any, settings: Any, outcomes: Any) -> Any:
    return (top - settings / outcomes) / (settings - settings / outcomes)


def _with_white_noise(visibility: Any) -> Polynomial:
    return P(a, x) * visibility + (1 - visibility) / n


def _white_noise_steps(v: Any) -> dict[str, bool]:
    gap = duality_gap(marginal(G) - _with_white_noise(eta), *PVMS)
    return {
        "the parent attains v": are_equal(_MARGINAL, _with_white_noise(v), _criterion()),
        "the gap falls at the rate k − k/n": -gap.diff(eta) == k - k / n,
        "no parent exceeds v": visibility_bound(gap) == v,
    }


@check("depolarising-random-value")
def depolarising_random_value() -> Measured:
    """The random robustness is the largest η for which the ηP + (1 − η)/n are the marginals of some parent. By
    Eq. (17), the parent Π_j/n^(k−1) (parent-criterion) has these marginals at η = v = (λ − k/n)/(k − k/n). For any
    parent G with such marginals, multiplying out gives Σ_j (λ − S_j) G_j = (k − k/n)(v − η)·1. The left side is a sum
    of products of two positive operators, so its trace is not negative, and η ≤ v.

    Depolarising noise has Tr P/d in the place of 1/n, in dimension d. That is the same number if the effects have equal
    rank.
    """
    with mpmath.workdps(30):
        value = _white_noise_value(1 + mpmath.cos(mpmath.pi / 9), mpmath.mpf(3), 4)
    return {
        "failing_steps": failing(_white_noise_steps(_white_noise_value(lam, k, n))),
        "value_for_the_four_outcome_3um": float(value),
        "failing_steps_for_the_value_lambda_over_k": failing(_white_noise_steps(lam / k)),
    }
