"""Hermitian matrices as real vectors, for the solvers."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from artifact.povms.operators import Array


def hermitian_basis(d: int, is_complex: bool) -> Any:
    """Return as sparse rows a basis of the Hermitian or symmetric matrices, with entries 1 and ±i, in SCS's order."""
    elements = [
        {row * d + column: entry, column * d + row: np.conj(entry)}
        for column in range(d)
        for row in range(column, d)
        for entry in ((1.0, 1j) if is_complex and row != column else (1.0,))
    ]
    rows, places, entries = zip(*((i, *item) for i, e in enumerate(elements) for item in e.items()), strict=True)
    return sparse.csr_array((entries, (rows, places)))


@dataclass(frozen=True)
class Coordinates:
    """In an orthonormal basis, whose first element is the top left entry."""

    dimension: int
    basis: Any

    @property
    def size(self) -> int:
        return self.basis.shape[0]

    def of(self, matrices: Array) -> Array:
        """Return one row for each matrix."""
        return np.ascontiguousarray((self._conjugate @ matrices.reshape(-1, self.dimension**2).T).real.T)

    def matrices(self, vectors: Array) -> Array:
        return (self._transpose @ vectors.reshape(-1, self.size).T).T.reshape(-1, self.dimension, self.dimension)

    @cached_property
    def sandwich(self) -> Any:
        """The sparse map from r ⊗ r, for the coordinates r of R, to the matrix of X ↦ R X R, both flattened."""
        d = self.dimension
        # (R X R)_ij takes X_kl times R_ik R_lj.
        ijkl = np.arange(d**4).reshape(d, d, d, d).transpose(0, 3, 1, 2).ravel()
        products = sparse.kron(self._transpose, self._transpose, format="csr")[ijkl]
        result = (sparse.kron(self._conjugate, self.basis, format="csr") @ products).real.copy()
        result.eliminate_zeros()
        return result

    @cached_property
    def _conjugate(self) -> Any:
        return self.basis.conj()

    @cached_property
    def _transpose(self) -> Any:
        return self.basis.T.tocsr()


@lru_cache(maxsize=4)
def coordinates(d: int, is_complex: bool) -> Coordinates:
    basis = hermitian_basis(d, is_complex)
    return Coordinates(d, (sparse.diags_array(abs(basis).sum(axis=1) ** -0.5) @ basis).tocsr())
