"""The Gram matrix of three pairwise unbiased projections P, Q and R, Eq. (A15), for every n.

The range of P serves as C^r. So P is the identity there, and also the isometry onto that range.
"""

from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import idempotence, pair_unbiasedness
from artifact.algebra.symbolic import CUBIC, N, T

_ROOT = sp.Symbol("√n", positive=True)
FIELD, ROOT_N, PHASE, VARIABLE = sp.field([_ROOT, sp.Symbol("z"), T], sp.QQ)
"""Rational functions of √n, of an eigenvalue z = e^(iθ) of Ω, and of t."""

COSINE = (PHASE + 1 / PHASE) / 2
CUBIC_OF_MU = FIELD(CUBIC.subs(N, _ROOT**2))


def reduced(operator: Polynomial) -> Polynomial:
    """Rewrite by XX = X and the MUM relations XYX = X/n."""
    return operator.rewritten(idempotence, pair_unbiasedness(ROOT_N**2))


def isometries() -> list[Polynomial]:
    """Return V_P = P, V_Q = √n QP and V_R = √n RP."""
    return [monomial("P"), monomial("Q", "P") * ROOT_N, monomial("R", "P") * ROOT_N]


def omega() -> Polynomial:
    """Return Ω = √n V_Q* V_R."""
    _, onto_q, onto_r = isometries()
    return reduced(onto_q.adjoint() * onto_r * ROOT_N)


def printed_gram(one: Any, phase: Any, adjoint: Any) -> list[list[Any]]:
    """Return the matrix of Eq. (A15), with these in the places of 1, Ω and Ω*."""
    overlap = one / ROOT_N
    return [
        [one, overlap, overlap],
        [overlap, one, phase / ROOT_N],
        [overlap, adjoint / ROOT_N, one],
    ]


def block_polynomial() -> Any:
    """Return det(t − G) for the 3×3 block G in which Ω is z."""
    (a, b, c), (d, e, f), (g, h, i) = printed_gram(FIELD.one, PHASE, 1 / PHASE)
    a, e, i = a - VARIABLE, e - VARIABLE, i - VARIABLE
    return -(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
