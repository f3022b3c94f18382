"""Exact linear algebra on sparse rows and on symmetric matrices."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

from flint import fmpq, fmpq_mat, nmod_mat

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
    """Decide exactly whether a symmetric rational matrix is positive definite, by the signs of its leading minors."""
    rows = fmpq_mat(matrix).numer_denom()[0].tolist()
    previous = 1
    while rows:
        (pivot, *top), *rest = rows
        if pivot <= 0:
            return False
        rows = [[(pivot * a - first * b) // previous for a, b in zip(row, top, strict=True)] for first, *row in rest]
        previous = pivot
    return True
