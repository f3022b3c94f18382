"""The linear system of an interior-point step, solved by conjugate gradients where its matrix is too large to hold.

A product with M costs two matrix products for each inequality. The preconditioner is the M that results when each R_b
is cut down to small diagonal blocks, in a basis that suits the current point. That M falls apart into one small system
for each pair of blocks. It is exact if the R_b have those blocks, and close for a tuple that nearly has them.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from artifact.povms.operators import Array, adjoint, hermitian_part, scalar_matrices, traces
from artifact.povms.solving.interior.factorised import free_coordinates
from artifact.povms.solving.noise_models import Program, combine

_MAX_VARIABLES = 40
"""Of the matrices W(a|x) and Y. With more, the small systems are no longer small."""
_MAX_ENTRIES = 25_000_000
"""Of all the small systems together."""
_MAX_ITERATIONS = 5000
_FIRST_BLOCK = 8
"""It holds the directions in which the witness is largest. An optimal witness usually has a low rank."""
_MAX_FIRST_SYSTEM = 1000
_OTHER_BLOCKS = 2
_RIDGE = 1e-13


def can_precondition(program: Program) -> bool:
    variables = len(program.effects) + 1
    return variables <= _MAX_VARIABLES and (variables * program.dimension * _OTHER_BLOCKS) ** 2 <= _MAX_ENTRIES


class _Blocks(NamedTuple):
    """Consecutive diagonal blocks of one size."""

    span: slice
    matrices: Array
    """Of shape (inequalities, blocks, size, size)."""


class IterativeSystem:
    """The M of `FactorisedSystem`. A variable of which only one coordinate may move is here a multiple of 1."""

    def __init__(self, program: Program) -> None:
        self.iterations = 0
        self._program = program
        free = free_coordinates(program)
        self._is_free = free.all(axis=1)
        self._is_scalar = free[:, 0] & ~self._is_free
        self._coefficients = program.inequalities.toarray()
        self._rows = np.array([program.coordinates.matrices(row) for row in program.scalar_inequalities])

    def prepare(self, scalings: Array, ratios: Array) -> None:
        self._scalings, self._ratios = scalings, ratios
        variables = int(self._is_free.sum())
        self._basis, blocks = _best_blocks(self._program, scalings, variables)
        coefficients = self._coefficients[:, self._is_free]
        self._pairs = [_PairSystems(rows, columns, coefficients) for rows, columns in product(blocks, repeat=2)]
        squares = np.sum(np.abs(scalings) ** 2, axis=(1, 2))
        self._scalar_roots = np.sqrt(squares @ self._coefficients[:, self._is_scalar] ** 2)
        # The scalar inequalities make it 1 + VᵀV. Woodbury's formula would cancel; two inverse square roots do not.
        weighted = np.array([self._whitened(row) for row in self._rows]) * np.sqrt(ratios)[:, None]
        _, values, self._directions = np.linalg.svd(weighted, full_matrices=False)
        self._shrinkages = 1 - (1 + values**2) ** -0.5

    def solve(self, right_side: Array, tolerance: float) -> Array:
        """Raise LinAlgError if the norm of the residual does not fall below the tolerance."""
        coordinates = self._program.coordinates
        residual = coordinates.matrices(right_side)
        solution, direction, previous = np.zeros_like(residual), np.zeros_like(residual), 1.0
        for _ in range(_MAX_ITERATIONS):
            if self._norm(residual) <= tolerance:
                return coordinates.of(solution).ravel()
            self.iterations += 1
            preconditioned = self._preconditioned(residual)
            energy = float(np.vdot(residual, preconditioned).real)
            direction = preconditioned + energy / previous * direction
            image = self._image(direction)
            length = energy / np.vdot(direction, image).real
            solution, residual, previous = solution + length * direction, residual - length * image, energy
        raise np.linalg.LinAlgError

    def _norm(self, residual: Array) -> float:
        """Of the part that the unknowns can remove."""
        return float(np.linalg.norm(residual[self._is_free]) + np.linalg.norm(traces(residual[self._is_scalar])))

    def _image(self, matrices: Array) -> Array:
        inequalities, rows = self._program.inequalities, self._rows.reshape(len(self._rows), -1)
        scaled = self._scalings @ combine(inequalities, matrices) @ self._scalings
        overlaps = (rows @ matrices.conj().ravel()).real
        return combine(inequalities.T, scaled) + ((self._ratios * overlaps) @ rows).reshape(matrices.shape)

    def _preconditioned(self, residual: Array) -> Array:
        vector = self._whitened(residual)
        for _ in range(2):
            vector = vector - (self._shrinkages * (self._directions @ vector)) @ self._directions
        return self._whitened_adjoint(vector)

    def _whitened(self, matrices: Array) -> Array:
        """Apply L⁻¹, where L L* is the preconditioner without the scalar inequalities. The result is a real vector."""
        rotated = adjoint(self._basis) @ matrices[self._is_free] @ self._basis
        for pair in self._pairs:
            pair.divide(rotated, by_adjoint=False)
        return np.concatenate([traces(matrices[self._is_scalar]) / self._scalar_roots, rotated.ravel().view(float)])

    def _whitened_adjoint(self, vector: Array) -> Array:
        d = self._program.dimension
        scalars, entries = np.split(vector, [len(self._scalar_roots)])
        rotated = entries.view(self._rows.dtype).reshape(-1, d, d)
        for pair in self._pairs:
            pair.divide(rotated, by_adjoint=True)
        matrices = np.zeros_like(self._rows[0])
        matrices[self._is_free] = hermitian_part(self._basis @ rotated @ adjoint(self._basis))
        matrices[self._is_scalar] = scalar_matrices(scalars / self._scalar_roots, d)
        return matrices


class _PairSystems:
    """For each block I of the rows and J of the columns, L L* = Σ_b (c_b c_bᵀ) ⊗ (X ↦ R_bI X R_bJ)."""

    def __init__(self, rows: _Blocks, columns: _Blocks, coefficients: Array) -> None:
        inequalities, variables = coefficients.shape
        self._place = np.s_[:, rows.span, columns.span]
        self._shape = (variables, *rows.matrices.shape[1:3], *columns.matrices.shape[1:3])
        entries = rows.matrices.shape[-1] * columns.matrices.shape[-1]
        sandwiches = np.einsum("bipr,bjqs->bijpqrs", rows.matrices, columns.matrices.conj())
        outer = np.einsum("bu,bv->uvb", coefficients, coefficients)
        systems = (outer @ sandwiches.reshape(inequalities, -1)).reshape(variables, variables, -1, entries, entries)
        systems = systems.transpose(2, 0, 3, 1, 4).reshape(-1, variables * entries, variables * entries)
        systems *= 1 + _RIDGE * np.eye(variables * entries)
        invert = get_lapack_funcs("trtri", (systems,))
        self._inverses = np.array([invert(factor, lower=True)[0] for factor in np.linalg.cholesky(systems)])

    def divide(self, matrices: Array, by_adjoint: bool) -> None:
        """Apply L⁻¹ or L⁻* to these blocks of the matrices, in place."""
        part = matrices[self._place]
        by_pair = part.reshape(self._shape).transpose(1, 3, 0, 2, 4)
        vectors = by_pair.reshape(len(self._inverses), -1, 1)
        images = (adjoint(vectors) @ self._inverses).conj() if by_adjoint else self._inverses @ vectors
        part[:] = images.reshape(by_pair.shape).transpose(2, 0, 3, 1, 4).reshape(part.shape)


def _best_blocks(program: Program, scalings: Array, variables: int) -> tuple[Array, list[_Blocks]]:
    """Choose the basis in which the blocks lose least: cutting a positive matrix down raises its determinant."""
    d = program.dimension
    first = min(d, _FIRST_BLOCK, int((_MAX_FIRST_SYSTEM / variables) ** 0.5))
    first += (d - first) % _OTHER_BLOCKS
    choices = [
        (basis, _diagonal_blocks(adjoint(basis) @ scalings @ basis, first)) for basis in _bases(program, scalings)
    ]
    return min(choices, key=lambda choice: _log_determinant(choice[1]))


def _bases(program: Program, scalings: Array) -> list[Array]:
    """Return two bases, each with the directions first in which the witness has the most slack.

    One diagonalises that slack, and so follows any blocks that the tuple nearly has. The other does so only within
    the joint eigenspaces that the measurements would have if they were projective and commuted.
    """
    slack = np.linalg.inv(scalings[: len(program.indices)]).sum(axis=0)  # near the central path, R_b⁻¹ is like Z_b
    slack /= 2 * np.linalg.norm(slack)
    place_values = np.cumprod((1, *program.outcomes[:-1]))
    digits = np.concatenate([value * np.arange(n) for value, n in zip(place_values, program.outcomes, strict=True)])
    strings, vectors = np.linalg.eigh(np.tensordot(digits, program.effects, 1))
    strings = strings.round()
    within = (adjoint(vectors) @ slack @ vectors) * (strings[:, None] == strings)
    joint = vectors @ np.linalg.eigh(np.diag(strings) + within).eigenvectors
    order = np.argsort(-np.diagonal(adjoint(joint) @ slack @ joint).real)
    return [np.linalg.eigh(-slack).eigenvectors, joint[:, order]]


def _diagonal_blocks(matrices: Array, first: int) -> list[_Blocks]:
    blocks = [_Blocks(slice(first), matrices[:, None, :first, :first])]
    if count := (matrices.shape[-1] - first) // _OTHER_BLOCKS:
        others = matrices[:, first:, first:].reshape(-1, count, _OTHER_BLOCKS, count, _OTHER_BLOCKS)
        blocks.append(_Blocks(slice(first, None), np.einsum("bipiq->bipq", others)))
    return blocks


def _log_determinant(blocks: list[_Blocks]) -> float:
    return sum(float(np.linalg.slogdet(each.matrices).logabsdet.sum()) for each in blocks)
