"""Moving a point onto the solutions of sparse linear equations, exactly and over any field."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Element = Any
"""A rational, or an element of a real number field: it has the four operations and `float`."""

_LEAST_PIVOT = 1e-3
"""Relative to its row. A smaller pivot would turn a tiny residual into a large correction."""


class Elimination(Generic[Key]):
    """Gaussian elimination of Σ_key row[key]·x[key] = c, with pivots chosen for sparsity and so for short numbers.

    Raises ArithmeticError if the equations have no solution.
    """

    def __init__(self, rows: Sequence[Mapping[Key, Element]], right_sides: Sequence[Element]) -> None:
        pending = {index: {key: value for key, value in row.items() if value} for index, row in enumerate(rows)}
        shortest_first = sorted((len(row), index) for index, row in pending.items())
        constants = list(right_sides)
        rows_with: dict[Key, set[int]] = defaultdict(set)
        for index, row in pending.items():
            for key in row:
                rows_with[key].add(index)

        self._steps: list[tuple[Key, dict[Key, Element], Element]] = []
        self.independent: list[int] = []
        """The indices of equations that span all of them."""
        while pending:
            length, index = heappop(shortest_first)
            if index not in pending or len(pending[index]) != length:
                continue  # the row has changed since, and has another entry in the heap
            row = pending.pop(index)
            if not row:
                if constants[index]:
                    raise ArithmeticError("the equations are inconsistent")
                continue
            self.independent.append(index)
            sizes = {key: abs(float(value)) for key, value in row.items()}
            least = _LEAST_PIVOT * max(sizes.values())
            pivot = min((key for key in row if sizes[key] >= least), key=lambda key: len(rows_with[key]))
            for key in row:
                rows_with[key].remove(index)
            inverse = 1 / row.pop(pivot)
            row = {key: value * inverse for key, value in row.items()}
            constant = constants[index] * inverse
            self._steps.append((pivot, row, constant))
            for other_index in rows_with.pop(pivot):
                other = pending[other_index]
                factor = -other.pop(pivot)
                constants[other_index] += factor * constant
                for key, value in row.items():
                    if key not in other:
                        other[key] = factor * value
                        rows_with[key].add(other_index)
                    elif total := other[key] + factor * value:
                        other[key] = total
                    else:
                        del other[key]
                        rows_with[key].remove(other_index)
                heappush(shortest_first, (len(other), other_index))

    def correct(self, point: Mapping[Key, Element]) -> dict[Key, Element]:
        """Return the solution that agrees with `point` in all unknowns but one for each independent equation."""
        solution = dict(point)
        for pivot, row, constant in reversed(self._steps):
            solution[pivot] = constant - sum(value * solution[key] for key, value in row.items())
        return solution
