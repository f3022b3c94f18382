"""The robustness of fixed tuples, and the parent built from the maximal eigenspaces."""

from itertools import product

import numpy as np
import sympy as sp
from flint import fmpq

from artifact.algebra.cyclotomic import Array
from artifact.algebra.moments import PAIR_RULES, criterion_defects
from artifact.algebra.mu import conjectured_value, lambda_enclosure, lambda_minimal_polynomial, mu
from artifact.algebra.newton import characteristic_polynomials
from artifact.algebra.symbolic import (
    CUBIC,
    LAMBDA,
    K,
    N,
    T,
    as_expression,
    count_zeros,
    factored,
    formula,
    mu_factor,
    vanishes,
    vanishes_at_zeros,
)
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_projective
from artifact.constructions.eigenspaces import TopEigenspaces
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.sampling import haar_tuples
from artifact.constructions.spectra import lambda_value, largest_norm
from artifact.measurements.dilation import naimark_dilation
from artifact.measurements.robustness import robustness
from artifact.rounding import decimal_text

_EFFECT = sp.Symbol("P")
_MARGINAL = LAMBDA / K * _EFFECT + (1 - LAMBDA / K) * (1 - _EFFECT) / (N - 1)
"""What the criterion asks of each marginal of the parent."""


@check("selected-sum-upper-bound")
def selected_sum_upper_bound() -> Measured:
    def excess(effects: Array) -> float:
        return robustness(effects).eta - largest_norm(effects) / len(effects)

    samples = [m for k, n in product((2, 3), repeat=2) for d in range(n, 5) for m in haar_tuples(k, n, d, count=10)]
    return {
        "samples": len(samples),
        "largest_excess_over_the_bound": max(map(excess, samples)),
        "excess_for_identical_pvms": excess(samples[0][[0, 0]]),
    }


@check("projective-suffices")
def projective_suffices() -> Measured:
    # The corner of a PVM in dimension four is a qubit POVM. Only a little is mixed in, so that pairs stay incompatible.
    noise = haar_tuples(2, 2, 4, count=10)[..., :2, :2]
    povms = 0.9 * haar_tuples(2, 2, 2, count=10) + 0.1 * noise
    before = np.array([robustness(effects).eta for effects in povms])
    after = np.array([robustness(naimark_dilation(effects)[0]).eta for effects in povms])
    return {
        "samples": len(povms),
        "smallest_eta_before": float(before.min()),
        "largest_increase": float((after - before).max()),
    }


@check("parent-criterion")
def parent_criterion() -> Measured:
    # The marginal is affine in the effect, and the n effects of a setting have mean 1/n.
    return {
        "sum_of_the_parent": str(sp.cancel(N * _MARGINAL.subs(_EFFECT, 1 / N))),
        "slack_on_the_range_of_p": str(sp.cancel((_MARGINAL - LAMBDA / K * _EFFECT).subs(_EFFECT, 1))),
        "slack_on_its_kernel": str(sp.factor((_MARGINAL - LAMBDA / K * _EFFECT).subs(_EFFECT, 0))),
        "cells_with_lambda_below_k": sum(not count_zeros(mu(k, n), k) for k, n in product(range(2, 21), repeat=2)),
    }


@check("conditional-projector-instances")
def conditional_projector_instances() -> Measured:
    unbiased = [TopEigenspaces(m) for m in fixtures("HC[24]", "FOU([2-5])", "CL([2-5])")]
    others = [TopEigenspaces(m) for m in fixtures("MUB4", "UM43")]
    return {
        "tuples_with_projectors_of_rank_r": sum(spaces.are_projectors() for spaces in unbiased),
        "tuples_that_meet_the_criterion": sum(spaces.meet_criterion() for spaces in unbiased),
        "of_mub4_and_um43_meet_it": sum(spaces.meet_criterion() for spaces in others),
        "of_mub4_and_um43_have_lambda_as_eigenvalue": sum(bool(spaces.projectors) for spaces in others),
        "spectra_of_mub4": "; ".join(sorted(set(map(factored, characteristic_polynomials(others[0].sums))))),
    }


@check("triple-robustness")
def triple_robustness() -> Measured:
    def holds(spectrum: object, zeros: object, n: object) -> bool:
        return all(vanishes_at_zeros(defect, zeros) for defect in criterion_defects(spectrum, PAIR_RULES, 3, n))

    quadratic = mu_factor(2, 3, 2)
    return {
        "holds_for_every_n_from_3": holds(T * CUBIC, CUBIC, N),
        "holds_for_n_2": holds(quadratic, quadratic, 2),
        "holds_for_free_lambda": all(map(vanishes, criterion_defects(T * CUBIC, PAIR_RULES, 3, N))),
    }


@check("hc4-robustness")
def hc4_robustness() -> Measured:
    hc4 = fixture("HC4")
    spaces, minimal = TopEigenspaces(hc4), lambda_minimal_polynomial(3, 4)
    lower, upper = lambda_enclosure(3, 4, 10)
    # If λ is a zero and the only one above `lower`, it is the largest.
    bounded = [not p % minimal and count_zeros(p, lower) == 1 for p in characteristic_polynomials(spaces.sums)]
    return {
        "parent_is_positive": spaces.are_projectors(),
        "parent_sums_to_one": spaces.mapped(lambda projectors: projectors.sum(0, 1, 2) / hc4.n**2) == 1,
        # Then each marginal exceeds ηP by (1 − η)(1 − P)/3, a non-negative multiple of a projector.
        "marginals_dominate": spaces.meet_criterion() and is_projective(hc4) and upper < 3,
        "strings_with_norm_lambda": sum(bounded),
        "minimal_polynomial_of_eta": formula(sp.primitive(as_expression(minimal).subs(T, 3 * T))[1]),
        "eta": decimal_text(conjectured_value(3, 4, 40), 30),
    }


@check("robustness-sdp-crosscheck")
def robustness_sdp_crosscheck() -> Measured:
    unbiased = fixtures("HC[24]", "FOU([2-4])", "CL(4)")
    deviations = [abs(robustness(m.to_complex()).eta - lambda_value(m.k, m.n) / m.k) for m in unbiased]
    return {
        "tuples": len(deviations),
        "largest_deviation": max(deviations),
        "eta_of_mub4": robustness(fixture("MUB4").to_complex()).eta,
        "eta_of_three_qutrit_mubs": robustness(fixture("MUB(3,3)").to_complex()).eta,
    }


@check("depolarising-random-value")
def depolarising_random_value() -> Measured:
    visibility = (LAMBDA - K / N) / (K - K / N)
    hc4 = fixture("HC4")
    at_hc4 = {K: hc4.k, N: hc4.n, LAMBDA: sp.Rational(str(lambda_enclosure(hc4.k, hc4.n, 20)[0]))}
    return {
        "marginal_is_white_noise_at_v": vanishes(_MARGINAL - (visibility * _EFFECT + (1 - visibility) / N)),
        # White noise at v is generalised noise at v + (1 − v)/n, which rises with v, so no larger v is feasible.
        "generalised_visibility_at_v": str(sp.cancel(visibility + (1 - visibility) / N)),
        "noise_models_agree_on_hc4": all(p.trace() / hc4.dimension == fmpq(1, hc4.n) for p in hc4.selected()),
        "value_for_hc4": decimal_text(fmpq(str(visibility.subs(at_hc4))), 6),
    }
