"""The identities of Theorem 7 in letters, for Hadamard matrices of any order n and unitaries of any size r.

A frame is an isometry from Cʳ to Cⁿ ⊗ Cʳ, and its effect is frame·frame*.
"""

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule
from artifact.claims.calculus.indexed import (
    Index,
    Letter,
    adjoint,
    anticommutation,
    are_equal,
    delta,
    letter,
    range_size,
    relation,
    sum_over,
)

_, root_n = sp.field("√n", sp.QQ)
n = root_n**2

a, b, c, e = (Index(name, "outcomes") for name in "abce")

h, h_tilde = letter("h", "real"), letter("h~", "real")
"""The entries of H and H̃."""

E = letter("E", "operator")

frame_p = letter("ket", "operator")
"""frame_p(a) is |a⟩ ⊗ 1, the frame of P_a."""


def frame_q(outcome: Index) -> Polynomial:
    """Return V_b(H) = Σ_e h_eb |e⟩ ⊗ 1/√n, Eq. (11)."""
    return sum_over(e, h(e, outcome) * frame_p(e)) / root_n


def frame_r(outcome: Index) -> Polynomial:
    """Return V_c(H̃, E) = Σ_e h̃_ec |e⟩ ⊗ E_e/√n, Eq. (11)."""
    return sum_over(e, h_tilde(e, outcome) * frame_p(e) * E(e)) / root_n


def effect(frame: Polynomial) -> Polynomial:
    return frame * adjoint(frame)


def _orthogonality(entry: Letter) -> tuple[Rule, Rule]:
    """HHᵀ = n, and HᵀH = n, which follows for a square matrix."""
    rows = relation(sum_over(e, entry(a, e) * entry(b, e)), delta(a, b) * n)
    columns = relation(sum_over(e, entry(e, a) * entry(e, b)), delta(a, b) * n)
    return rows, columns


SIGNS_AND_UNITARIES = (
    range_size(a, n),
    relation(adjoint(frame_p(a)) * frame_p(b), delta(a, b)),
    relation(sum_over(a, effect(frame_p(a))), 1),
    relation(h(a, b) * h(a, b), 1),
    relation(h_tilde(a, b) * h_tilde(a, b), 1),
    relation(adjoint(E(a)) * E(a), 1),
    relation(E(a) * adjoint(E(a)), 1),
)
"""The |a⟩ are an orthonormal basis of Cⁿ, the entries of H and H̃ are signs, and the E_a are unitary."""

HADAMARD = (*SIGNS_AND_UNITARIES, *_orthogonality(h), *_orthogonality(h_tilde))
"""Also, H and H̃ are Hadamard matrices."""

CLIFFORD = (anticommutation(adjoint(E(a)) * E(b)), anticommutation(E(a) * adjoint(E(b))))
"""The two halves of Eq. (13)."""


def _compressed(operator: Polynomial, frame: Polynomial) -> Polynomial:
    """V*XV. If it is a number c, then multiplying by V and V* gives VV*·X·VV* = c·VV*."""
    return adjoint(frame) * operator * frame


def measurement_steps(*hypotheses: Rule) -> dict[str, bool]:
    return {
        "V_b* V_c = δ_bc": are_equal(adjoint(frame_r(b)) * frame_r(c), delta(b, c), *hypotheses),
        "Σ V_b V_b* = 1": are_equal(sum_over(b, effect(frame_r(b))), 1, *hypotheses),
        "PMP = P/n": are_equal(_compressed(effect(frame_r(b)), frame_p(a)), 1 / n, *hypotheses),
        "MPM = M/n": are_equal(_compressed(effect(frame_p(a)), frame_r(b)), 1 / n, *hypotheses),
    }


_OVERLAP = sum_over(e, h(e, b) * h_tilde(e, c) * E(e)) / n


def overlap_steps(*hypotheses: Rule) -> dict[str, bool]:
    return {
        "V*Ṽ = C": are_equal(adjoint(frame_q(b)) * frame_r(c), _OVERLAP, *hypotheses),
        "C*C = 1/n": are_equal(adjoint(_OVERLAP) * _OVERLAP, 1 / n, *hypotheses),
        "CC* = 1/n": are_equal(_OVERLAP * adjoint(_OVERLAP), 1 / n, *hypotheses),
    }


def _anticommutator(first: Polynomial, second: Polynomial) -> Polynomial:
    return first * second + second * first


def triple_steps(*hypotheses: Rule) -> dict[str, bool]:
    p, q, r = effect(frame_p(a)), effect(frame_q(b)), effect(frame_r(c))
    on_the_auxiliary_space = _OVERLAP * adjoint(E(a)) + E(a) * adjoint(_OVERLAP)
    middle = h(a, b) * h_tilde(a, c) * frame_p(a) * on_the_auxiliary_space * adjoint(frame_p(a)) / n
    return {
        "the first equality of Eq. (C2)": are_equal(p * _anticommutator(q, r) * p, middle, *hypotheses),
        "the second equality of Eq. (C2)": are_equal(middle, p * 2 / n**2, *hypotheses),
        "Q(PR + RP)Q = 2Q/n²": are_equal(_compressed(_anticommutator(p, r), frame_q(b)), 2 / n**2, *hypotheses),
        "R(PQ + QP)R = 2R/n²": are_equal(_compressed(_anticommutator(p, q), frame_r(c)), 2 / n**2, *hypotheses),
    }
