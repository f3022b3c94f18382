"""Symmetric block matrices as vectors, with the blocks of one size in a stack so that NumPy does them at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from artifact.sdp.problem import Position
from artifact.sdp.warm_start.limbs import Array

Indices = NDArray[np.intp]

Stacks = list[Array]
"""For each size of block, an array (block, row, column)."""


@dataclass(frozen=True)
class _Stack:
    size: int
    corners: list[tuple[int, int]]
    """The block and the first row of each of its matrices."""
    span: slice
    """Its part of the vector."""
    places: Indices
    """Where in the vector each entry (block, row, column) is."""
    upper: Indices
    """Which entries of the flattened stack the vector holds."""


class Packing:
    """The vector holds the upper triangle of each block. A diagonal block counts as so many blocks of size 1."""

    def __init__(self, block_sizes: Sequence[int], blocks: Sequence[int] | None = None) -> None:
        """By default of all blocks."""
        corners: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for block in range(len(block_sizes)) if blocks is None else blocks:
            size = block_sizes[block]
            corners[max(size, 1)] += [(block, 0)] if size > 0 else [(block, row) for row in range(-size)]
        self.positions: list[Position] = []
        self._stacks = [self._add_stack(size, corners[size]) for size in sorted(corners)]
        self.place_of = {position: place for place, position in enumerate(self.positions)}
        self.on_diagonal = np.array([i == j for _, i, j in self.positions])
        self.multiplicities = np.where(self.on_diagonal, 1.0, 2.0)
        """How often each entry of the vector occurs in the matrix."""
        self.rows = np.cumsum(self.on_diagonal) - 1
        """The row of each entry in the whole matrix; `columns` likewise."""
        self.columns = self.rows + np.array([j - i for _, i, j in self.positions])

    def _add_stack(self, size: int, corners: list[tuple[int, int]]) -> _Stack:
        start = len(self.positions)
        rows, columns = np.triu_indices(size)
        triangle = list(zip(rows.tolist(), columns.tolist(), strict=True))
        for block, offset in corners:
            self.positions += ((block, offset + i, offset + j) for i, j in triangle)
        numbers = np.arange(start, len(self.positions)).reshape(len(corners), -1)
        places = np.empty((len(corners), size, size), dtype=np.intp)
        places[:, rows, columns] = places[:, columns, rows] = numbers
        upper = np.arange(places.size).reshape(places.shape)[:, rows, columns].ravel()
        return _Stack(size, corners, slice(start, len(self.positions)), places, upper)

    def members(self, part: "Packing") -> list[tuple[int, Indices]]:
        """Return for each stack of a packing of some of the blocks, which stack here holds its blocks, and where."""
        sizes = [stack.size for stack in self._stacks]
        members = []
        for stack in part._stacks:
            index = sizes.index(stack.size)
            numbers = {corner: number for number, corner in enumerate(self._stacks[index].corners)}
            members.append((index, np.array([numbers[corner] for corner in stack.corners])))
        return members

    def unpack(self, vectors: Array) -> Stacks:
        """Any leading axes stay."""
        return [vectors.take(stack.places, axis=-1) for stack in self._stacks]

    def pack(self, matrices: Stacks) -> Array:
        """Any leading axes stay."""
        parts = []
        for matrix, stack in zip(matrices, self._stacks, strict=True):
            parts.append(matrix.reshape(*matrix.shape[:-3], -1).take(stack.upper, axis=-1))
        return np.concatenate(parts, axis=-1)

    def pack_with_transpose(self, matrices: Stacks) -> Array:
        """Return M + Mᵀ."""
        return self.pack([matrix + matrix.mT for matrix in matrices])

    def congruent(self, bases: Stacks, columns: Array) -> Array:
        """Return Gᵀ F G for the matrix F in each column. Any leading axes stay."""
        *leading, _, count = columns.shape
        result = np.empty(columns.shape)
        for basis, stack in zip(bases, self._stacks, strict=True):
            blocks, size, _ = basis.shape
            if size == 1:
                np.multiply(columns[..., stack.span, :], basis[:, 0] ** 2, out=result[..., stack.span, :])
                continue
            transposed = basis.mT
            matrices = columns.take(stack.places, axis=-2)
            left = transposed @ matrices.reshape(*leading, blocks, size, size * count)
            both = transposed[:, None] @ left.reshape(matrices.shape)
            result[..., stack.span, :] = both.reshape(*leading, -1, count).take(stack.upper, axis=-2)
        return result

    def congruent_vector(self, bases: Stacks, vector: Array) -> Array:
        """Return Gᵀ F G. Any leading axes stay."""
        return self.pack([basis.mT @ stack @ basis for basis, stack in zip(bases, self.unpack(vector), strict=True)])
