"""Reads a block of a dual point, and puts its seeds into one irreducible representation: step 12 of docs/soundness.md.

The file gives only Young diagrams and seeds. The tableaux and their symmetrisers are made here.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations, permutations, product
from math import comb, factorial, perm, prod
from typing import Any

from blocks import SeedReader
from limits import MAX_LEVEL, MAX_ORDER, require, work
from outcomes import Outcomes, Shape, Tensor, remembered, shape
from settings import Row, Rows
from syntax import integer, items, record

Diagram = tuple[int, ...]
"""The lengths of the rows, from the top."""

Label = frozenset[tuple[Diagram, Diagram]]
"""Pairs of a diagram of the outcomes, and the diagram of the settings that carry it."""


@dataclass(frozen=True)
class Irreducible:
    """Seeds u such that C R u generates a copy of the representation with this label, unless it is zero."""

    label: Label
    dimension: int
    columns: tuple[Rows, ...]
    seeds: list[tuple[Shape, Rows]]


class IrreducibleReader(SeedReader):
    """Reads the blocks of the parent, or those of the marginal."""

    def block(self, value: Any) -> Irreducible:
        block = record(value, "a block", ["settings", "outcomes", "seeds"] if self.marginal else ["settings", "seeds"])
        pairs = self.pairs(block)

        # Each setting gets its row, and in the marginal its diagram of outcomes. The selected one is a row of its own.
        work.spend(1000 + 20 * self.k)
        row_of = {1: Row(first=1, length=1)} if self.marginal else {}
        diagram_of: dict[int, Diagram] = {}
        columns = []
        for outcome_diagram, setting_diagram in pairs:
            tableau = filled(setting_diagram, first=len(row_of) + 1)
            for row in tableau:
                row_of |= dict.fromkeys(row, Row(first=row[0], length=len(row)))
            for column in columns_of(tableau):
                columns.append(tuple(row_of[setting] for setting in column))
            if self.marginal:
                diagram_of |= dict.fromkeys(chain(*tableau), outcome_diagram)

        not_invariant = {setting for setting, diagram in diagram_of.items() if len(diagram) > 1}
        seeds = []
        for seed in items(block["seeds"], "seeds", 1, MAX_ORDER):
            given, settings = self.seed(seed)
            require(not_invariant <= set(settings), "a seed lacks a setting whose outcomes are not invariant")
            tensors = []
            for setting, tensor in zip(settings, given.tensors, strict=True):
                tensors.append(projected(tensor, diagram_of[setting]) if setting in diagram_of else tensor)
            seeds.append((shape(given.word, tuple(tensors)), tuple(row_of[setting] for setting in settings)))
        return Irreducible(frozenset(pairs), dimension(pairs), tuple(columns), seeds)

    def pairs(self, block: dict[str, Any]) -> list[tuple[Diagram, Diagram]]:
        """Those of a label. The parent's letters have no outcomes, which counts as the invariant diagram."""
        n = self.least_n  # a dual point has only one
        moved_settings = self.k - 1 if self.marginal else self.k
        of_settings = self.diagrams(block["settings"], "settings")
        of_outcomes = self.diagrams(block["outcomes"], "outcomes") if self.marginal else [(n,)]
        require(len(of_outcomes) == len(of_settings), "the diagrams of settings and of outcomes do not pair up")
        require(len(set(of_outcomes)) == len(of_outcomes), "a diagram of outcomes is repeated")
        require(all(sum(diagram) == n for diagram in of_outcomes), "a diagram of outcomes does not have n boxes")
        require(sum(chain(*of_settings)) == moved_settings, "the diagrams do not have one box for each setting")
        # Any more, and the symmetrisers would annihilate every word.
        below_first_rows = sum(sum(diagram[1:]) for diagram in of_settings + of_outcomes)
        require(below_first_rows <= MAX_LEVEL, "the diagrams have too many boxes below their first rows")
        return list(zip(of_outcomes, of_settings, strict=True))

    def diagrams(self, value: Any, what: str) -> list[Diagram]:
        diagrams = []
        for rows in items(value, what):
            lengths = [integer(length, "a row of a diagram", least=1) for length in items(rows, "a diagram", 1)]
            require(lengths == sorted(lengths, reverse=True), "a row of a diagram is longer than the one above it")
            diagrams.append(tuple(lengths))
        return diagrams


def filled(lengths: Diagram, first: int) -> list[range]:
    """Rows of these lengths that hold first, first + 1, ... in order."""
    rows = []
    for length in lengths:
        rows.append(range(first, first + length))
        first += length
    return rows


def columns_of(tableau: list[range]) -> list[list[int]]:
    """Those with two boxes or more."""
    columns = []
    for j in range(len(tableau[1]) if len(tableau) > 1 else 0):
        columns.append([row[j] for row in tableau if j < len(row)])
    return columns


def projected(tensor: Tensor, diagram: Diagram) -> Tensor:
    """The tensor under the Young symmetriser of a tableau of outcomes that has 1, ..., d below its first row.

    The first row holds d + 1, ..., n. The tensor may name none of these, so their permutations leave it as it is.
    """
    below = sum(diagram[1:])
    for _, outcomes in tensor:
        require(all(isinstance(a, str) or a <= below for a in outcomes), "a seed names an outcome of the first row")
    return under_symmetriser(tensor, diagram[1:])


@remembered
def under_symmetriser(tensor: Tensor, lower_rows: Diagram) -> Tensor:
    """Sum over the permutations that keep the lower rows, and then with signs over those that keep the columns."""
    # Of the first row, only the boxes that head a column matter. For lower rows [1, 2] and [3], they hold 4 and 5.
    *rows, tops_of_columns = filled((*lower_rows, max(lower_rows, default=0)), first=1)
    along_rows, down_columns = group(rows), group(columns_of([tops_of_columns, *rows]))
    terms: Counter[Outcomes] = Counter()
    for (coefficient, outcomes), (_, along), (sign, down) in product(tensor, along_rows, down_columns):
        work.spend(100)
        terms[relabelled(relabelled(outcomes, along), down)] += sign * coefficient
    return tuple((terms[outcomes], outcomes) for outcomes in sorted(terms, key=str))


def relabelled(outcomes: Outcomes, moves: dict[int, int]) -> Outcomes:
    """An index runs over all outcomes, so it stays."""
    return tuple(a if isinstance(a, str) else moves.get(a, a) for a in outcomes)


def group(sets: Sequence[Sequence[int]]) -> list[tuple[int, dict[int, int]]]:
    """Each permutation that keeps these disjoint sets, with its sign."""
    elements = []
    for images in product(*map(permutations, sets)):
        work.spend(200)
        moves = dict(zip(chain(*sets), chain(*images), strict=True))
        inversions = sum(moves[a] > moves[b] for a, b in combinations(sorted(moves), 2))
        elements.append(((-1) ** inversions, moves))
    return elements


def dimension(pairs: list[tuple[Diagram, Diagram]]) -> int:
    """That of the representation: the ways to share out the settings among the pairs, times those of the diagrams."""
    total, settings = 1, 0
    for outcome_diagram, setting_diagram in pairs:
        count = sum(setting_diagram)
        settings += count
        total *= comb(settings, count) * tableau_count(setting_diagram) * tableau_count(outcome_diagram) ** count
    return total


def tableau_count(diagram: Diagram) -> int:
    """The dimension of a representation of S_m, by Frobenius's formula in the hooks h_i of the first column.

    That is m! times the product of h_i - h_j over i < j, over the product of the h_i!.
    """
    hooks = [length + below for below, length in enumerate(reversed(diagram))][::-1]
    boxes = sum(diagram)
    differences = prod(a - b for a, b in combinations(hooks, 2))
    return perm(boxes, boxes - hooks[0]) * differences // prod(map(factorial, hooks[1:]))
