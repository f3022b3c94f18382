"""The robustness of any tuple, and its upper bound by the selected sums.

The k measurements have effects P_{a|x}, with x the setting and a one of n outcomes, in dimension d. A string j selects
an outcome j_x of each, and S_j = Σ_x P_{j_x|x}. A parent at the visibility η is a measurement (G_j) whose slacks
Z_{a|x} = Σ_j δ_{j_x,a} G_j − ηP_{a|x} are positive semidefinite. The robustness is the largest such η, Eq. (2). The
check multiplies out sums with k and n as symbols. For positive X and Y, Tr XY is the squared Hilbert–Schmidt norm of √X
√Y: it is not negative, and it is zero just when XY = 0.
"""

from artifact.algebra.noncommutative import Polynomial, Rule
from artifact.claims.calculus.indexed import adjoint, are_equal, as_number, delta, letter, relation, sum_over
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.letters import (
    COMPLETE,
    COUNTING,
    NORMALISED,
    PVMS,
    G,
    P,
    a,
    b,
    duality_gap,
    eta,
    j,
    k,
    lam,
    marginal,
    marginal_slack,
    selected_sum,
    sum_over_effects,
    visibility_bound,
    x,
)

_ANY_MEASUREMENTS = (*COUNTING, COMPLETE)

_effect = letter("A", "hermitian")
_root = letter("√A", "hermitian")
_ket = letter("ket", "operator")
_unitary = letter("U", "operator")
_ISOMETRY = letter("V", "operator")()


def _dilation_steps(block: Polynomial) -> dict[str, bool]:
    v, u, w = _ISOMETRY, _unitary(x), sum_over(a, _ket(a) * block)
    known = (
        *COUNTING,
        relation(sum_over(a, _effect(a, x)), 1),
        relation(_root(a, x) * _root(a, x), _effect(a, x)),
        relation(adjoint(_ket(a)) * _ket(b), delta(a, b)),
        relation(sum_over(a, _ket(a) * adjoint(_ket(a))), 1),
        relation(adjoint(v) * v, 1),
        relation(adjoint(u) * u, 1),
        relation(u * adjoint(u), 1),
        relation(u * v, w),
        relation(adjoint(u * v), adjoint(w)),
        NORMALISED,
    )
    projector, other = (adjoint(u) * _ket(outcome) * adjoint(_ket(outcome)) * u for outcome in (a, b))

    def compressed(operator: Polynomial) -> Polynomial:
        return adjoint(v) * operator * v

    slack_of_a = marginal(lambda string: compressed(G(string))) - _effect(a, x) * eta
    return {
        "W_x is an isometry": are_equal(adjoint(w) * w, 1, *known),
        "the P are orthogonal projectors": are_equal(projector * other, delta(a, b) * projector, *known),
        "the P sum to 1": are_equal(sum_over(a, projector), 1, *known),
        "V*PV = A": are_equal(compressed(projector), _effect(a, x), *known),
        "the V*GV sum to 1": are_equal(sum_over(j, compressed(G(j))), 1, *known),
        "their slack is V*ZV": are_equal(slack_of_a, compressed(marginal(G) - projector * eta), *known),
    }


@check("projective-suffices")
def projective_suffices() -> Measured:
    """Let A_{a|x} be any measurements on a space H of finite dimension. Then W_x = Σ_a |a⟩ ⊗ √A_{a|x} is an isometry
    from H to Cⁿ ⊗ H. Fix one such isometry V. Two isometries between the same spaces of finite dimension differ by a
    unitary, so W_x = U_x V. The P_{a|x} = U_x* (|a⟩⟨a| ⊗ 1) U_x are projective measurements with V*PV = A.

    Let G be a parent of P at the visibility η, with slacks Z. The V*G_jV sum to 1, and as a parent of A they have the
    slacks V*ZV. Compression keeps an operator positive, so η(A) ≥ η(P). The infimum χ_k(n) of η over all tuples and
    dimensions is therefore that over the projective ones.
    """
    return {
        "failing_steps": failing(_dilation_steps(_root(a, x))),
        "failing_steps_without_square_roots": failing(_dilation_steps(_effect(a, x))),
    }


def _bound(*hypotheses: Rule) -> str:
    bound = visibility_bound(duality_gap(marginal_slack(G), *hypotheses))
    return "none follows" if bound is None else str(bound)


@check("selected-sum-upper-bound")
def selected_sum_upper_bound() -> Measured:
    """Let λ = max_j ‖S_j‖, and let G be a parent at the visibility η. As Σ_j G_j = 1 and Σ_a P_{a|x}² = 1,

        Σ_j (λ − S_j) G_j + Σ_{x,a} P_{a|x} Z_{a|x} = (λ − kη)·1.

    Each term on the left is a product of two positive operators, so the trace gives λ − kη ≥ 0. Without P² = P the
    bound is false: the effects 1/n have η = 1 and ‖S_j‖/k = 1/n.
    """
    return {
        "sum_of_products_of_positive_operators": str(duality_gap(marginal_slack(G), *PVMS)),
        "upper_bound": _bound(*PVMS),
        "upper_bound_if_not_projective": _bound(*_ANY_MEASUREMENTS),
    }


def _chain_steps(*hypotheses: Rule) -> dict[str, bool]:
    by_effects = sum_over_effects(P(a, x) * marginal(G))
    by_strings = sum_over(j, selected_sum() * G(j))
    first_gap = sum_over_effects(P(a, x) * marginal_slack(G))
    second_gap = sum_over(j, (-selected_sum() + lam) * G(j))
    return {
        "the first gap is Σ PZ": as_number(by_effects - first_gap, *hypotheses) == eta * k,
        "Σ P·marginal = Σ SG": are_equal(by_effects, by_strings, *hypotheses),
        "the second gap is Σ (λ − S)G": as_number(by_strings + second_gap, *hypotheses) == lam,
    }


@check("selected-sum-chain")
def selected_sum_chain() -> Measured:
    """Let the measurements be projective, and G a parent at the visibility η. Exchanging the sums gives Σ_{x,a} P_{a|x}
    Σ_j δ_{j_x,a} G_j = Σ_j S_j G_j. The trace of this exceeds ηkd by Σ_{x,a} Tr P_{a|x} Z_{a|x}, as Σ_a P_{a|x}² = 1.
    It falls short of λd by Σ_j Tr (λ − S_j) G_j, as Σ_j G_j = 1. All these are traces of products of two positive
    operators. So the chain holds, and its ends are equal if and only if all P_{a|x} Z_{a|x} = 0 and all S_j G_j = λG_j.
    """
    return {
        "failing_steps": failing(_chain_steps(*PVMS, NORMALISED)),
        "failing_steps_if_not_projective": failing(_chain_steps(*_ANY_MEASUREMENTS, NORMALISED)),
        "failing_steps_if_the_parent_is_not_normalised": failing(_chain_steps(*PVMS)),
    }
