"""The face of the cone on which a nearly singular block lies."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mat

from artifact.rounding import round_decimal
from artifact.sdp.problem import Position, linear_form

Face = Sequence[Sequence[Any]]
"""A matrix U with one row for each seed, over any ring. The block is U W Uᵀ."""


def diagonal_pivots(block: Sequence[Sequence[fmpq]], threshold: fmpq, places: int) -> list[int]:
    """Return the rows that Cholesky's factorisation picks, largest first, before all that is left is tiny."""
    rest = fmpq_mat(block)
    pivots: list[int] = []
    while True:
        pivot = max(range(len(block)), key=lambda i: rest[i, i])
        if rest[pivot, pivot] < threshold:
            return sorted(pivots)
        pivots.append(pivot)
        column = fmpq_mat([[row[pivot]] for row in rest.tolist()])
        rest -= column * column.transpose() / rest[pivot, pivot]
        rest = fmpq_mat([[round_decimal(value, places) for value in row] for row in rest.tolist()])


def numerical_face(block: Sequence[Sequence[fmpq]], pivots: Sequence[int]) -> list[list[fmpq]]:
    """Return the U that is the identity on the pivot rows; W is then the block on those rows and columns."""
    if not pivots:
        return [[] for _ in block]
    core = fmpq_mat([[block[i][j] for j in pivots] for i in pivots])
    return core.solve(fmpq_mat([block[i] for i in pivots])).transpose().tolist()


def restricted_form(form: Mapping[Position, Any], faces: Sequence[Face]) -> dict[Position, Any]:
    """Return the coefficient of each entry of W, on or above the diagonal, in tr(F · U W Uᵀ)."""
    half_way: dict[Position, Any] = defaultdict(int)
    for (block, i, j), value in linear_form(form).items():
        for column, entry in enumerate(faces[block][j]):
            if entry:
                half_way[block, i, column] += entry * value
    coefficients: dict[Position, Any] = defaultdict(int)
    for (block, i, column), value in half_way.items():
        for row, entry in enumerate(faces[block][i]):
            if entry:
                coefficients[block, min(row, column), max(row, column)] += entry * value
    return {position: value for position, value in coefficients.items() if value}
