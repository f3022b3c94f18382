"""Semidefinite block matrices and their kernels, exactly. The checker rests on this file."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from artifact.algebra.linear import is_positive_definite, pivot_columns
from artifact.sdp.problem import BlockMatrix

Index = tuple[int, int]
"""(block, row)."""
Vector = dict[Index, fmpq]
"""It lies in one block."""


@dataclass(frozen=True)
class Part:
    """Some rows of one block, and the same columns."""

    block: int
    rows: list[int]

    def of(self, matrix: BlockMatrix) -> fmpq_mat:
        dense = fmpq_mat(len(self.rows), len(self.rows))
        for i, row in enumerate(self.rows):
            for j, column in enumerate(self.rows[i:], i):
                dense[i, j] = dense[j, i] = matrix.get((self.block, row, column), 0)
        return dense


def connected_parts(*matrices: BlockMatrix) -> Iterator[Part]:
    """Yield the smallest parts that hold every entry of these matrices that is not 0."""
    neighbours: dict[Index, set[int]] = defaultdict(set)
    for matrix in matrices:
        for (block, row, column), value in matrix.items():
            if value:
                neighbours[block, row].add(column)
                neighbours[block, column].add(row)
    for block, first in sorted(neighbours):
        if (block, first) in neighbours:
            rows, pending = set(), {first}
            while pending:
                rows.add(row := pending.pop())
                pending |= neighbours.pop((block, row)) - rows
            yield Part(block, sorted(rows))


def is_semidefinite(matrix: BlockMatrix) -> bool:
    """A symmetric matrix is semidefinite if and only if it is definite on a largest set of independent rows."""
    if any(value < 0 for (_, row, column), value in matrix.items() if row == column):
        return False
    for part in connected_parts(matrix):
        dense = part.of(matrix)
        if dense.numer_denom()[0].rank() < len(part.rows):
            independent = pivot_columns(*dense.rref())
            dense = Part(part.block, [part.rows[i] for i in independent]).of(matrix)
        if not is_positive_definite(dense.tolist()):
            return False
    return True


def combination(weights: Sequence[fmpq], matrices: Sequence[BlockMatrix]) -> BlockMatrix:
    total: BlockMatrix = defaultdict(fmpq)
    for weight, matrix in zip(weights, matrices, strict=True):
        if weight:
            for position, value in matrix.items():
                total[position] += weight * value
    return {position: value for position, value in total.items() if value}


class Kernel:
    """The kernel of a symmetric block matrix, with a basis V that is the identity on the `free` rows."""

    def __init__(self, matrix: BlockMatrix, block_sizes: Sequence[int]) -> None:
        self.range = _range_basis(matrix)
        """A basis of the range. Each vector is 1 at its key, and 0 at the other keys."""
        self._full_sizes = block_sizes
        self.free: dict[Index, Index] = {}
        """Where each of the other rows goes in the smaller blocks."""
        sizes: list[int] = []
        for block, size in enumerate(block_sizes):
            rows = [row for row in range(abs(size)) if (block, row) not in self.range]
            self.free |= {(block, row): (len(sizes), place) for place, row in enumerate(rows)}
            if rows:
                sizes.append(len(rows) if size > 0 else -len(rows))
        self.block_sizes = tuple(sizes)
        self._rows_of_v = {index: {place: fmpq(1)} for index, place in self.free.items()}
        for pivot, vector in self.range.items():
            self._rows_of_v[pivot] = {self.free[index]: -value for index, value in vector.items() if index != pivot}

    @property
    def mixes_rows(self) -> bool:
        return any(len(vector) > 1 for vector in self.range.values())

    def restrict(self, matrix: BlockMatrix) -> BlockMatrix:
        """Return Vᵀ M V."""
        return _congruent(matrix, self._rows_of_v)

    def extend(self, matrix: BlockMatrix) -> BlockMatrix:
        """Return V M Vᵀ."""
        columns: dict[Index, Vector] = defaultdict(dict)
        for index, row in self._rows_of_v.items():
            for place, value in row.items():
                columns[place][index] = value
        return _congruent(matrix, columns)

    def minor(self, matrix: BlockMatrix) -> BlockMatrix:
        """Return the part of M in the free rows. If M = V W Vᵀ, that is W."""
        minor = {}
        for (block, i, j), value in matrix.items():
            if (block, i) in self.free and (block, j) in self.free:
                minor[*self.free[block, i], self.free[block, j][1]] = value
        return minor

    def conditions(self) -> list[BlockMatrix]:
        """Return matrices E such that M is some V W Vᵀ if and only if every tr(E M) is 0."""
        conditions = []
        for (block, pivot), vector in self.range.items():
            size = self._full_sizes[block]
            for row in range(size) if size > 0 else [pivot]:
                if row <= pivot or (block, row) in self.free:  # the others follow from the symmetry of M
                    entries = {(block, min(i, row), max(i, row)): value for (_, i), value in vector.items()}
                    conditions.append({at: value if at[1] == at[2] else value / 2 for at, value in entries.items()})
        return conditions


def _range_basis(matrix: BlockMatrix) -> dict[Index, Vector]:
    basis = {}
    for part in connected_parts(matrix):
        echelon, rank = part.of(matrix).rref()
        for pivot, entries in zip(pivot_columns(echelon, rank), echelon.tolist(), strict=False):
            vector = {(part.block, row): value for row, value in zip(part.rows, entries, strict=True) if value}
            basis[part.block, part.rows[pivot]] = vector
    return basis


def _congruent(matrix: BlockMatrix, rows: Mapping[Index, Vector]) -> BlockMatrix:
    """Return Bᵀ M B, for the B with these rows."""
    result: BlockMatrix = defaultdict(fmpq)
    for (block, i, j), value in matrix.items():
        for first, second in {(i, j), (j, i)}:
            for (new_block, row), left in rows[block, first].items():
                for (_, column), right in rows[block, second].items():
                    if row <= column:
                        result[new_block, row, column] += left * value * right
    return {position: value for position, value in result.items() if value}
