"""The equations as a few dense panels, since most of them have no entry in most blocks.

A panel is a set of blocks, with the equations that have entries there. A change of basis keeps that pattern. Zooming in
also adds to each equation some earlier ones, but only those that a chain of earlier equations links to it, each with a
block in common with the next. So the equations are put in an order that links them late, and a panel has room for all
that will reach it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from artifact.sdp.problem import Problem
from artifact.sdp.warm_start.limbs import Array
from artifact.sdp.warm_start.packing import Indices, Packing, Stacks

_ENTRY_COST, _SCHUR_COST, _PANEL_COST = 600, 150, 10**7
"""In a Newton step, in multiplications: for an entry of a panel, for one of its Schur matrix, and for itself."""


class Panel:
    def __init__(self, whole: Packing, own: Packing, equations: Indices) -> None:
        self.equations = equations
        self.places = np.array([whole.place_of[position] for position in own.positions])
        """Where its entries lie in the whole vector."""
        self._packing, self._members = own, whole.members(own)

    def congruent(self, bases: Stacks, columns: Array) -> Array:
        """Return Gᵀ F G for the matrix F in each column, given the bases G of all blocks. Any leading axes stay."""
        return self._packing.congruent([bases[stack][blocks] for stack, blocks in self._members], columns)


@dataclass(frozen=True)
class Forms:
    """F_1, …, F_m in doubles: for each panel, an array with a column for each of its equations."""

    panels: Sequence[Panel]
    arrays: Sequence[Array]
    shape: tuple[int, int]
    """The length of the packed vector, and m."""

    def congruent(self, bases: Stacks, weights: Array) -> "Forms":
        """Return each Gᵀ F G, with its entries multiplied by the weights."""
        arrays = []
        for panel, array in zip(self.panels, self.arrays, strict=True):
            arrays.append(panel.congruent(bases, array))
            arrays[-1] *= weights[panel.places, None]
        return Forms(self.panels, arrays, self.shape)

    def combination(self, x: Array) -> Array:
        """Return Σ x_i F_i."""
        total = np.empty(self.shape[0])
        for panel, array in zip(self.panels, self.arrays, strict=True):
            total[panel.places] = array @ x[panel.equations]
        return total

    def products_with(self, vector: Array) -> Array:
        total = np.zeros(self.shape[1])
        for panel, array in zip(self.panels, self.arrays, strict=True):
            total[panel.equations] += vector[panel.places] @ array
        return total

    def schur_matrix(self) -> Array:
        """Return the products of the forms with one another."""
        count = self.shape[1]
        total = np.zeros(count * count)
        for panel, array in zip(self.panels, self.arrays, strict=True):
            places = count * panel.equations[:, None] + panel.equations
            np.add.at(total, places.ravel(), (array.T @ array).ravel())  # five times as fast as indexing by `np.ix_`
        return total.reshape(count, count)

    def largest_entries(self) -> Array:
        largest = np.zeros(self.shape[1])
        for panel, array in zip(self.panels, self.arrays, strict=True):
            largest[panel.equations] = np.maximum(largest[panel.equations], abs(array).max(axis=0))
        return largest


@dataclass(frozen=True)
class Data:
    """A problem in doubles: F_1, …, F_m, the packed F_0, and c."""

    forms: Forms
    objective: Array
    right_sides: Array


def arrange(problem: Problem, packing: Packing) -> tuple[list[int], list[Panel]]:
    """Return an order of the equations, and panels that number them in that order."""
    entries = np.array([size * (size + 1) // 2 if size > 0 else -size for size in problem.block_sizes])
    has_entries = np.zeros((len(problem.equations), len(entries)), dtype=bool)
    for row, form in zip(has_entries, problem.equations, strict=True):
        row[list({block for block, _, _ in form})] = True
    order = np.argsort(has_entries @ entries, kind="stable")
    reached = _after_zooming(has_entries[order])
    reached[-1] = True  # so that no panel is empty

    panels = []
    for group in _groups(reached, entries):
        panels.append(Panel(packing, Packing(problem.block_sizes, group.blocks), np.flatnonzero(group.has_equation)))
    return order.tolist(), panels


def _after_zooming(has_entries: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Each equation links its blocks, and reaches all that earlier ones have linked to those."""
    components = np.arange(has_entries.shape[1])
    reached = np.empty_like(has_entries)
    for index, own in enumerate(has_entries):
        is_linked = np.zeros(len(components), dtype=bool)
        is_linked[components[own]] = True
        reached[index] = is_linked[components]
        components[reached[index]] = is_linked.argmax()
    return reached


@dataclass(frozen=True)
class _Group:
    blocks: list[int]
    entries: int
    has_equation: NDArray[np.bool_]

    def __add__(self, other: "_Group") -> "_Group":
        return _Group(self.blocks + other.blocks, self.entries + other.entries, self.has_equation | other.has_equation)

    def cost(self) -> int:
        equations = int(self.has_equation.sum())
        return self.entries * equations * (equations + _ENTRY_COST) + _SCHUR_COST * equations**2 + _PANEL_COST


def _groups(reached: NDArray[np.bool_], entries: Indices) -> list[_Group]:
    """From the largest down, each block joins the panel where it costs least, or starts one."""
    groups: list[_Group] = []
    for block in np.argsort(-entries, kind="stable").tolist():
        alone = _Group([block], int(entries[block]), reached[:, block])
        extra_costs = [(group + alone).cost() - group.cost() for group in groups]
        if not groups or alone.cost() < min(extra_costs):
            groups.append(alone)
        else:
            groups[extra_costs.index(min(extra_costs))] += alone
    return groups
