"""Sparse linear equations in exact numbers, within an allowance of work."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Generic, TypeVar

from flint import fmpq

Key = TypeVar("Key", bound=Hashable)

_LEAST_PIVOT = fmpq(1, 100)
"""Relative to its row. A smaller pivot would turn a tiny residual into a large correction."""
_SHORT_BITS = 256


class TooCostlyError(Exception):
    """The exact numbers have grown too many or too long."""


class Allowance:
    """Counts operations on short fractions. Each takes about a microsecond."""

    def __init__(self, operations: int) -> None:
        self._left = float(operations)

    def spend(self, count: int, factor: fmpq) -> None:
        self._left -= count * (1 + factor.height_bits() / _SHORT_BITS) ** 1.5
        if self._left < 0:
            raise TooCostlyError


class Echelon(Generic[Key]):
    """The equations Σ row[key]·x[key] = c in triangular form, with the steps that led there."""

    def __init__(self, rows: Sequence[Mapping[Key, fmpq]], allowance: Allowance) -> None:
        self._allowance = allowance
        self._rows = [_without_zeros(row) for row in rows]
        self._steps: list[tuple[int, fmpq, int]] = []
        """One row gained a multiple of another."""
        self.pivots: dict[int, Key] = {}
        """The unknown that each independent row determines."""
        rows_with: dict[Key, set[int]] = defaultdict(set)
        for index, row in enumerate(self._rows):
            for key in row:
                rows_with[key].add(index)
        for index in sorted(range(len(rows)), key=lambda index: len(self._rows[index])):
            if self._rows[index]:
                self._eliminate(index, rows_with)

    def _eliminate(self, index: int, rows_with: dict[Key, set[int]]) -> None:
        row = self._rows[index]
        for key in row:
            rows_with[key].remove(index)
        least = _LEAST_PIVOT * max(map(abs, row.values()))
        pivot = min((key for key in row if abs(row[key]) >= least), key=lambda key: len(rows_with[key]))
        self.pivots[index] = pivot
        for other_index in sorted(rows_with[pivot]):
            other = self._rows[other_index]
            factor = -other[pivot] / row[pivot]
            self._steps.append((other_index, factor, index))
            self._add(other, factor, row)
            for key in row:
                if key in other:
                    rows_with[key].add(other_index)
                else:
                    rows_with[key].discard(other_index)

    def _add(self, total: dict[Key, fmpq], factor: fmpq, row: Mapping[Key, fmpq]) -> None:
        self._allowance.spend(len(row), factor)
        for key, value in row.items():
            if entry := total.get(key, 0) + factor * value:
                total[key] = entry
            else:
                del total[key]

    def contradiction(self, right_sides: Sequence[fmpq]) -> list[fmpq] | None:
        """Return weights with which the equations add up to 0 = 1, if they have no solution."""
        for index, constant in enumerate(self._transformed(right_sides)):
            if constant and index not in self.pivots:
                return self._in_given_rows({index: 1 / constant})
        return None

    def solution(self, right_sides: Sequence[fmpq], guess: Mapping[Key, fmpq]) -> dict[Key, fmpq]:
        """Return the solution of the independent equations that differs from `guess` only at the pivots."""
        constants, point = self._transformed(right_sides), dict(guess)
        for index, pivot in reversed(self.pivots.items()):
            row = self._rows[index]
            residual = constants[index] - sum(value * point.get(key, 0) for key, value in row.items())
            point[pivot] = point.get(pivot, 0) + residual / row[pivot]
        return point

    def dependence(self) -> dict[Key, dict[Key, fmpq]]:
        """Return for each pivot how it moves with the other unknowns, within the solutions."""
        slopes: dict[Key, dict[Key, fmpq]] = {}
        for index, pivot in reversed(self.pivots.items()):
            row = self._rows[index]
            slope: dict[Key, fmpq] = {}
            for key, value in row.items():
                if key != pivot:
                    self._add(slope, -value / row[pivot], slopes.get(key, {key: fmpq(1)}))
            slopes[pivot] = slope
        return slopes

    def weights_for(self, target: Mapping[Key, fmpq]) -> list[fmpq]:
        """Return weights with which the rows add up to `target` at every pivot."""
        missing: dict[Key, fmpq] = defaultdict(fmpq, target)
        weights = {}
        for index, pivot in self.pivots.items():
            weights[index] = missing[pivot] / self._rows[index][pivot]
            for key, value in self._rows[index].items():
                missing[key] -= weights[index] * value
        return self._in_given_rows(weights)

    def _transformed(self, right_sides: Sequence[fmpq]) -> list[fmpq]:
        constants = list(right_sides)
        for changed, factor, source in self._steps:
            constants[changed] += factor * constants[source]
        return constants

    def _in_given_rows(self, of_triangular_rows: Mapping[int, fmpq]) -> list[fmpq]:
        weights = [of_triangular_rows.get(index, fmpq(0)) for index in range(len(self._rows))]
        for changed, factor, source in reversed(self._steps):
            weights[source] += factor * weights[changed]
        return weights


def _without_zeros(row: Mapping[Key, fmpq]) -> dict[Key, fmpq]:
    return {key: value for key, value in row.items() if value}
