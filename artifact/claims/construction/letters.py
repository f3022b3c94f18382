"""The letters of Theorem 7, for Hadamard matrices of any order n and unitaries of any size r.

A frame is an isometry from Cʳ to Cⁿ ⊗ Cʳ, and its effect is frame·frame*.
"""

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule
from artifact.claims.calculus.indexed import (
    Index,
    Letter,
    adjoint,
    anticommutation,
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
    """Return VV*, Eq. (12)."""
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
