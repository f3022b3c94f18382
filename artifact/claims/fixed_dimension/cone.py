"""The points of the cone in docs/fixed-dimension.md, with entries in Q(i)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import permutations, product
from math import prod
from typing import Any

import numpy as np
from sympy import QQ, QQ_I
from sympy.combinatorics import Permutation

Matrix = Any
"""A NumPy array of elements of Q(i)."""
Rational = Any
Pair = tuple[Matrix, Rational]


def exact(entries: Any) -> Matrix:
    """Convert an array of Gaussian integers."""
    return np.vectorize(lambda entry: QQ_I(int(entry.real), int(entry.imag)), otypes=[object])(entries)


def adjoint(matrix: Matrix) -> Matrix:
    return np.vectorize(lambda entry: QQ_I(entry.x, -entry.y), otypes=[object])(matrix).T


def real(number: Any) -> Rational:
    if number.y:
        raise ArithmeticError(f"{number} is not real")
    return number.x


def determinant(rows: Sequence[Any]) -> Any:
    total = QQ_I.zero
    for order in permutations(range(len(rows))):
        total += prod(row[column] for row, column in zip(rows, order, strict=True)) * _sign(order)
    return total


@cache
def _sign(order: tuple[int, ...]) -> int:
    return Permutation(order).signature()


def is_positive_definite(matrix: Matrix) -> bool:
    return all(real(determinant(matrix[:size, :size])) > 0 for size in range(1, len(matrix) + 1))


@dataclass(frozen=True, eq=False)
class Point:
    matrix: Matrix
    pairs: tuple[Pair, ...] = ()

    @cached_property
    def p(self) -> Rational:
        """Apply 1 − ∂ to the determinant for each pair, with ∂ the derivative along T T*/s.

        A determinant is linear in each row, so a derivative puts a row of T T*/s in the place of one of the matrix.
        """
        directions = [t @ adjoint(t) / -s for t, s in self.pairs]
        total = QQ_I.zero
        for places in product([None, *range(len(self.matrix))], repeat=len(directions)):
            replaced = [place for place in places if place is not None]
            if len(set(replaced)) == len(replaced):
                rows = list(self.matrix)
                for direction, place in zip(directions, places, strict=True):
                    if place is not None:
                        rows[place] = direction[place]
                total += determinant(rows)
        return real(total)

    def less(self, vector: Matrix, weight: Rational = 1) -> Point:
        """Return (N − y y*/weight; L), for a column y."""
        return replace(self, matrix=self.matrix - vector @ adjoint(vector) / weight)

    def slope(self, vector: Matrix) -> Rational:
        """Return y* C y."""
        return self.p - self.less(vector).p

    def shortened(self) -> Point:
        return replace(self, pairs=self.pairs[:-1])

    def with_pair(self, t: Matrix, s: Rational) -> Point:
        return replace(self, pairs=(*self.pairs, (t, s)))

    def __add__(self, other: Point) -> Point:
        pairs = [(t + t_other, s + s_other) for (t, s), (t_other, s_other) in zip(self.pairs, other.pairs, strict=True)]
        return Point(self.matrix + other.matrix, tuple(pairs))

    def scaled(self, factor: Rational) -> Point:
        return Point(self.matrix * factor, tuple((t * factor, s * factor) for t, s in self.pairs))

    def is_shown_good(self) -> bool:
        """Split each s as the proof of fact 3 does, and follow the definition down to positive definite matrices."""
        if not self.pairs:
            return is_positive_definite(self.matrix)
        short, (t, s) = self.shortened(), self.pairs[-1]
        if short.p <= 0:
            return False
        columns = np.hsplit(t, len(t))
        least = [short.slope(column) / short.p for column in columns]
        parts = [part + (s - sum(least)) * QQ(1, len(t)) for part in least]
        return min(parts) > 0 and all(map(Point.is_shown_good, map(short.less, columns, parts)))
