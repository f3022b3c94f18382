"""The robustness of 3-UMs, Section IV C.

A string j selects one effect P from each of k measurements. S_j is their sum, and Π_j projects onto its eigenspace at
λ. A parent is a measurement (G_j), and its marginal M at P adds the G_j of the strings that select P. The robustness is
the largest η for which some parent has M ⪰ ηP for all P, Eq. (2).
"""

import mpmath
from flint import fmpq, fmpq_poly

from artifact.algebra.mu import conjectured_value, lambda_minimal_polynomial
from artifact.algebra.symbolic import N, T, factored, mu_factor
from artifact.claims.cases import failing, failing_among
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.conditional_means import PAIR_RULES, moments_give_criterion
from artifact.claims.robustness.eigenspaces import TopEigenspaces, common_spectrum, largest_zero
from artifact.constructions.definitions import is_projective
from artifact.constructions.fixtures import fixture, named_fixtures
from artifact.constructions.tuples import ExactTuple
from artifact.povms.robustness import robustness
from artifact.rounding import decimal_text, midpoint, to_float

_SDP_TOLERANCE = 1e-6


@check("triple-robustness")
def triple_robustness() -> Measured:
    """A 3-UM is both algebraic and spectral (triple-equivalence), and pairwise unbiased (heredity-step). So every S_j
    has the norm λ = λ_{3,n}, and its eigenvalues are zeros of t·ν(t), where ν is the cubic in μ_{3,n} = t^(n−3) ν. λ is
    a simple zero of that (mu-root-structure), also for n = 2. By the spectral theorem Π_j = q(S_j)/q(λ), with the cubic
    q(t) = t·ν(t)/(t − λ).

    The means of S_j, S_j² and S_j³ over the strings that select P are affine in P (moments-triple-low). The check puts
    them into q, with n a variable and modulo ν(λ). It finds that Π_j has the mean (λ/3) P + (1 − λ/3)(1 − P)/(n − 1),
    which is Eq. (17). Then parent-criterion gives η = λ/3.
    """

    def criterion_holds(nu: object) -> bool:
        return moments_give_criterion(T * nu, nu, PAIR_RULES, 3, N)

    return {
        "criterion_holds_for_every_n": criterion_holds(mu_factor(3, 3, N)),
        "criterion_holds_with_the_spectrum_of_a_pair": criterion_holds(mu_factor(2, 2, N)),
    }


def _exact_robustness(measurements: ExactTuple) -> tuple[fmpq, fmpq_poly, dict[str, bool]]:
    """Return max_j ‖S_j‖/k to about 60 digits, its minimal polynomial, and the steps that prove it to be η."""
    spectrum = common_spectrum(measurements.selected_sums())
    norm, minimal = largest_zero(spectrum)
    spaces = TopEigenspaces(measurements, spectrum, minimal)
    steps = {
        "the measurements are projective": is_projective(measurements),
        "the parent is positive": spaces.are_eigenprojectors(),
        "it sums to 1, and its marginals M obey MP = ηP": spaces.attain_bound(),
        "the largest norm is λ_{3,4}": minimal == lambda_minimal_polynomial(3, 4),
    }
    return midpoint(norm) / measurements.k, minimal(fmpq_poly([0, measurements.k])), steps


@check("hc4-robustness")
def hc4_robustness() -> Measured:
    """Let λ be the largest eigenvalue of the 64 matrices S_j of Eq. (14), from their exact characteristic polynomials.
    The robustness is at most η = λ/3 (selected-sum-upper-bound). In exact arithmetic, the Π_j, all scaled by one
    positive number, are found to be a parent whose marginals obey MP = ηP. Then M − ηP = (1 − P)M(1 − P) is positive,
    so the robustness is η.

    Last, λ is found to have the minimal polynomial of λ_{3,4}. Each of the two is the largest zero of that polynomial,
    so λ = λ_{3,4} = 1 + cos(π/9) (lambda-3-4). On three product MUBs the same steps prove η = 2/3.
    """
    eta, minimal, steps = _exact_robustness(fixture("HC4"))
    eta_of_mubs, _, steps_for_mubs = _exact_robustness(fixture("MUB4"))
    with mpmath.workdps(60):
        distance = abs(mpmath.mpf(decimal_text(eta, 60)) - (1 + mpmath.cos(mpmath.pi / 9)) / 3)
    return {
        "failing_steps": failing(steps),
        "eta": decimal_text(eta, 30),
        "minimal_polynomial_of_eta": factored(minimal / minimal.numer().content()),
        "distance_from_the_closed_form": float(distance),
        "failing_steps_for_three_product_mubs": failing(steps_for_mubs),
        "eta_of_three_product_mubs": decimal_text(eta_of_mubs, 30),
    }


def _solved(*patterns: str) -> tuple[dict[str, float], dict[str, float]]:
    """Return η for each of these fixtures, and how far its two bounds are from λ_{k,n}/k, at most."""
    etas, deviations = {}, {}
    for name, each in named_fixtures(*patterns).items():
        found, value = robustness(each.to_complex()), to_float(conjectured_value(each.k, each.n, 20))
        etas[name], deviations[name] = found.eta, max(abs(found.lower - value), abs(found.upper - value))
    return etas, deviations


@check("robustness-sdp-crosscheck")
def robustness_sdp_crosscheck() -> Measured:
    """For each tuple, the semidefinite program is solved in double precision from the matrices alone, with no use of λ.
    A parent gives a lower bound on η, and a witness, which is a feasible point of the dual program, an upper bound.
    Both are compared with λ_{k,n}/k. Triples of MUBs that are no 3-UMs miss that value.
    """
    _, of_unbiased = _solved("HC[24]", "FOU([2-4])", "CL(4)")
    etas, of_mubs = _solved("MUB4", "MUB(3,3)")
    return {
        "largest_deviation": max(of_unbiased.values()),
        "failing_tuples": failing_among(of_unbiased, lambda deviation: deviation <= _SDP_TOLERANCE),
        "failing_among_triples_of_mubs": failing_among(of_mubs, lambda deviation: deviation <= _SDP_TOLERANCE),
        "eta_of_three_product_mubs": etas["MUB4"],
        "eta_of_three_qutrit_mubs": etas["MUB(3,3)"],
    }
