"""A semidefinite program with exact data, in SDPA's form and signs.

Primal: minimise c·x such that X = Σ x_i F_i − F_0 ⪰ 0.
Dual:   maximise tr(F_0 Y) such that tr(F_i Y) = c_i and Y ⪰ 0.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

Position = tuple[int, int, int]
"""(block, row, column), counted from 0, with row ≤ column."""

BlockMatrix = dict[Position, fmpq]
"""The upper triangle of a symmetric block-diagonal matrix. Absent entries are zero."""


def linear_form(matrix: Mapping[Position, fmpq]) -> BlockMatrix:
    """Return the coefficient in tr(F Y) of each entry of Y on or above the diagonal."""
    return {(block, i, j): value if i == j else 2 * value for (block, i, j), value in matrix.items()}


def inner_product(sparse: BlockMatrix, other: BlockMatrix) -> fmpq:
    """Return tr(AB)."""
    on_diagonal = off_diagonal = fmpq(0)
    for position, value in sparse.items():
        if factor := other.get(position):
            if position[1] == position[2]:
                on_diagonal += value * factor
            else:
                off_diagonal += value * factor
    return on_diagonal + 2 * off_diagonal


def largest_entry(matrix: BlockMatrix) -> fmpq:
    return max(map(abs, matrix.values()), default=fmpq(0))


def dense_blocks(matrix: BlockMatrix, block_sizes: Sequence[int]) -> list[list[list[fmpq]]]:
    """Return each block as a full symmetric matrix."""
    blocks = [[[fmpq(0)] * abs(size) for _ in range(abs(size))] for size in block_sizes]
    for (block, row, column), value in matrix.items():
        blocks[block][row][column] = blocks[block][column][row] = value
    return blocks


@dataclass(frozen=True)
class Problem:
    block_sizes: tuple[int, ...]
    """A negative size stands for a diagonal block."""
    objective: BlockMatrix
    """F_0."""
    equations: list[BlockMatrix]
    """F_1, …, F_m."""
    right_sides: list[fmpq]
    """c."""

    def restricted(self, indices: Sequence[int]) -> "Problem":
        """Return the problem with only these equations."""
        equations, right_sides = [self.equations[i] for i in indices], [self.right_sides[i] for i in indices]
        return Problem(self.block_sizes, self.objective, equations, right_sides)

    def positions(self) -> Iterator[Position]:
        """Yield every place in the upper triangles of the blocks."""
        for block, size in enumerate(self.block_sizes):
            for row in range(abs(size)):
                yield from ((block, row, column) for column in (range(row, size) if size > 0 else [row]))

    def numbers(self) -> Iterator[fmpq]:
        """Yield c, and the entries of F_0, …, F_m."""
        yield from self.right_sides
        for matrix in self.objective, *self.equations:
            yield from matrix.values()

    def primal_value(self, x: Sequence[fmpq]) -> fmpq:
        return sum((c * weight for c, weight in zip(self.right_sides, x, strict=True)), fmpq(0))

    def dual_value(self, y: BlockMatrix) -> fmpq:
        return inner_product(self.objective, y)

    def slack(self, x: Sequence[fmpq]) -> BlockMatrix:
        """Return X = Σ x_i F_i − F_0."""
        slack = defaultdict(fmpq, {position: -value for position, value in self.objective.items()})
        for weight, equation in zip(x, self.equations, strict=True):
            for position, value in equation.items():
                slack[position] += weight * value
        return dict(slack)

    def residuals(self, y: BlockMatrix) -> list[fmpq]:
        """Return c_i − tr(F_i Y) for each equation."""
        return [c - inner_product(equation, y) for c, equation in zip(self.right_sides, self.equations, strict=True)]


@dataclass(frozen=True)
class Point:
    """An iterate (x, X, Y), with every digit that the solver printed."""

    x: list[fmpq]
    slack: BlockMatrix
    y: BlockMatrix

    def in_blocks(self, count: int, x: list[fmpq]) -> "Point":
        """Return the point with only its first `count` blocks, and with this x."""
        slack = {position: value for position, value in self.slack.items() if position[0] < count}
        return Point(x, slack, {position: value for position, value in self.y.items() if position[0] < count})
