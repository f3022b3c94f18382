"""The Gram matrix of three pairwise unbiased projections P, Q and R, Eq. (A15), for every n.

The range of P serves as C^r. So P is the identity there, and also the isometry onto that range.
"""

from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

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


ISOMETRIES = monomial("P"), monomial("Q", "P") * ROOT_N, monomial("R", "P") * ROOT_N
"""V_P = P, V_Q = √n QP and V_R = √n RP."""

OMEGA = reduced(ISOMETRIES[1].adjoint() * ISOMETRIES[2] * ROOT_N)
"""Ω = √n V_Q* V_R."""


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
    gram = DomainMatrix(printed_gram(FIELD.one, PHASE, 1 / PHASE), (3, 3), FIELD.to_domain())
    return (DomainMatrix.eye(3, gram.domain) * VARIABLE - gram).det()
