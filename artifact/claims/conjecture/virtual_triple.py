"""The virtual 3-UM of docs/ceiling.md, and the real measurements that imitate it, as matrices over Q(n)."""

from dataclasses import dataclass
from typing import Any

from sympy.polys.matrices import DomainMatrix

from artifact.algebra.symbolic import FORMAL_N as N

_FIELD = N.field
Scalar = Any
"""A rational function of N."""


def matrix(rows: list[list[Scalar]]) -> DomainMatrix:
    entries = [list(map(_FIELD, row)) for row in rows]
    return DomainMatrix(entries, (len(rows), len(rows[0])), _FIELD.to_domain()).to_sparse()


def identity(size: int) -> DomainMatrix:
    return DomainMatrix.eye(size, _FIELD.to_domain())


def real_trace(operator: DomainMatrix) -> Scalar:
    """Return Re Tr of an operator on C³ that is written as one on R⁶."""
    return sum(operator.diagonal(), _FIELD(0)) / 2


def three_projectors(triple_product: Scalar) -> tuple[DomainMatrix, DomainMatrix, DomainMatrix]:
    """Return p, q and r of rank one on C³, with Tr pq = Tr qr = Tr rp = 1/n and Re Tr pqr = `triple_product`.

    In the basis of their own vectors, each projector is one row of the vectors' Gram matrix. Those vectors are
    rescaled so that the only irrational entries are multiples of z = Tr pqr and of its conjugate. z is a zero of
    z² − 2 Re(z) z + 1/n³, and its companion matrix stands for it. So each entry is a 2 × 2 block.
    """
    one, zero = identity(2), matrix([[0, 0], [0, 0]])
    z = matrix([[0, -1 / N**3], [1, 2 * triple_product]])
    conjugate = one * (2 * triple_product) - z
    gram = [[one, one, one], [one * (1 / N), one, z * N], [one * (1 / N), conjugate * N, one]]
    rows, blank = [DomainMatrix.hstack(*row) for row in gram], DomainMatrix.hstack(zero, zero, zero)
    return rows[0].vstack(blank, blank), blank.vstack(rows[1], blank), blank.vstack(blank, rows[2])


@dataclass(frozen=True)
class Imitation:
    """P, Q_a and R_b on the five dimensions that ψ meets, for one pair of outcomes a and b.

    Write 1 for the constant function on the outcomes, and y_a = n δ_a − 1, which is along v_a. The basis is
    ψ = 1 ⊗ 1, y_a ⊗ 1, 1 ⊗ y_b, y_a ⊗ y_b, and s times the second copy of y_a ⊗ y_b. It is orthogonal, and with
    these lengths no square root is needed.
    """

    squared_lengths: DomainMatrix
    psi: DomainMatrix
    reflection: DomainMatrix
    p: DomainMatrix
    q: DomainMatrix
    r: DomainMatrix

    def inner(self, left: DomainMatrix, right: DomainMatrix) -> Scalar:
        return (left.transpose() * self.squared_lengths * right)[0, 0].element

    def is_self_adjoint(self, operator: DomainMatrix) -> bool:
        return bool(self.squared_lengths * operator == operator.transpose() * self.squared_lengths)


def imitation(c: Scalar, weight: Scalar) -> Imitation:
    """Return the model whose T has the cosine c, and whose P is ψψᵀ + weight · (1 − T)."""
    s_squared = 1 - c**2
    lengths = [1, N - 1, N - 1, (N - 1) ** 2, s_squared * (N - 1) ** 2]
    psi = matrix([[1], [0], [0], [0], [0]])
    reflection = matrix([[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, c, s_squared], [0, 0, 0, 1, -c]])
    # |a⟩⟨a| sends 1 to (1 + y_a)/n, and y_a to (n − 1)(1 + y_a)/n. On the second copy, E_a gives zero.
    u, v = 1 / N, (N - 1) / N
    on_first = matrix([[u, v, 0, 0, 0], [u, v, 0, 0, 0], [0, 0, u, v, 0], [0, 0, u, v, 0], [0, 0, 0, 0, 0]])
    on_second = matrix([[u, 0, v, 0, 0], [0, u, 0, v, 0], [u, 0, v, 0, 0], [0, u, 0, v, 0], [0, 0, 0, 0, 0]])
    return Imitation(
        squared_lengths=DomainMatrix.diag(list(map(_FIELD, lengths)), _FIELD.to_domain()),
        psi=psi,
        reflection=reflection,
        p=psi * psi.transpose() + (identity(5) - reflection) * weight,
        q=on_first,
        r=reflection * on_second * reflection,
    )
