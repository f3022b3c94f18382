"""Exact linear algebra on sparse rows and on symmetric matrices."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

from flint import arb, ctx, fmpq, fmpq_mat, nmod_mat

Key = TypeVar("Key", bound=Hashable)

_PRIME = 2**61 - 1


def independent_rows(rows: Sequence[Mapping[Key, fmpq]]) -> list[int]:
    """Return the indices of the first rows that span all of them.

    The rank is taken modulo a 61-bit prime. Rows that are independent there are independent over Q.
    """
    keys = {key: index for index, key in enumerate(dict.fromkeys(key for row in rows for key in row))}
    matrix = nmod_mat(len(keys), len(rows), _PRIME)
    for column, row in enumerate(rows):
        for key, value in row.items():
            matrix[keys[key], column] = value
    return pivot_columns(*matrix.rref())


def pivot_columns(echelon: fmpq_mat | nmod_mat, rank: int) -> list[int]:
    """Return the column in which each row of an echelon form begins."""
    pivots = []
    column = 0
    for row in range(rank):
        while not echelon[row, column]:
            column += 1
        pivots.append(column)
    return pivots


def is_positive_definite(matrix: Sequence[Sequence[fmpq]]) -> bool:
    """Decide rigorously whether a symmetric rational matrix is positive definite.

    Balls nearly always settle the signs of the pivots, and are much shorter than the exact rationals.
    """
    triangle = [list(map(fmpq, row[index:])) for index, row in enumerate(matrix)]
    bits = max((entry.height_bits() for row in triangle for entry in row), default=0)
    with ctx.workprec(2 * bits + 4 * len(matrix) + 64):
        verdict = _pivots_are_positive([list(map(arb, row)) for row in triangle])
    return bool(_pivots_are_positive(triangle)) if verdict is None else verdict


def _pivots_are_positive(triangle: list[list[arb]] | list[list[fmpq]]) -> bool | None:
    """Eliminate in the upper triangle, in place. Return None if a ball leaves the sign of a pivot open."""
    for index, top in enumerate(triangle):
        pivot = top[0]
        if not pivot > 0:
            return False if pivot <= 0 else None
        for offset in range(1, len(top)):
            factor, row = top[offset] / pivot, triangle[index + offset]
            row[:] = [entry - factor * above for entry, above in zip(row, top[offset:], strict=True)]
    return True
