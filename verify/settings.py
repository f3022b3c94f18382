"""Applies R C R to the seeds, and gathers a block's weights by how the settings of two seeds overlap."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, permutations, product
from typing import NamedTuple

from arithmetic import Value, size, times
from limits import work
from outcomes import Labels, Shape, remembered


class Row(NamedTuple):
    """An orbit of the row group. A setting that no row lists is a row of its own."""

    first: int
    length: int


# Distinct settings, each known only by its row: R forgets the rest.
Rows = tuple[Row, ...]


@dataclass(frozen=True)
class Block:
    """X is matrix/denominator."""

    columns: tuple[Rows, ...]
    seeds: list[tuple[Shape, Rows]]
    matrix: list[list[Value]]
    denominator: int


@remembered
def placements(marked: Rows, moving: Rows) -> dict[Labels, int]:
    """Count the ways to put `moving` on distinct settings of their rows, by which of `marked` they fall on.

    A place is an index into `marked`, or len(marked) + i if moving[i] falls on none of them.
    """
    ways: dict[Labels, int] = {(): 1}
    for i, row in enumerate(moving):
        targets = [place for place, other in enumerate(marked) if other == row]
        work.spend(30 * len(ways) * (1 + len(targets)))
        longer = {}
        for places, count in ways.items():
            longer.update({(*places, place): count for place in targets if place not in places})
            taken = sum(place >= len(marked) and moving[j] == row for j, place in enumerate(places))
            if unmarked := row.length - len(targets) - taken:
                longer[*places, len(marked) + i] = count * unmarked
        ways = longer
    return ways


@remembered
def column_group(columns: tuple[Rows, ...]) -> list[tuple[int, Rows]]:
    """Each permutation that keeps the columns, as its sign and the rows to which it sends their settings."""
    group = []
    for orders in product(*(permutations(range(len(column))) for column in columns)):
        work.spend(100)
        inversions = sum(a > b for order in orders for a, b in combinations(order, 2))
        image = tuple(column[i] for column, order in zip(columns, orders, strict=True) for i in order)
        group.append(((-1) ** inversions, image))
    return group


@remembered
def symmetrise(columns: tuple[Rows, ...], seed: Rows) -> dict[Rows, Fraction]:
    """The coefficient in R C R w of each single word of the shape of w, by the rows of its settings."""
    group = column_group(columns)
    signed: Counter[Rows] = Counter()
    for places, count in placements(tuple(chain(*columns)), seed).items():
        work.spend(20 * len(group))
        for sign, image in group:
            signed[tuple(map((image + seed).__getitem__, places))] += sign * count
    work.spend(100 * len(signed))
    return {rows: Fraction(count, orbit(seed) * len(group) * orbit(rows)) for rows, count in signed.items() if count}


def orbit(rows: Rows) -> int:
    return sum(placements((), rows).values())


def denominators(block: Block) -> set[int]:
    """What `gather` has to clear."""
    return {
        block.denominator * coefficient.denominator
        for rows in {rows for _, rows in block.seeds}
        for coefficient in symmetrise(block.columns, rows).values()
    }


def gather(blocks: list[Block], scale: int) -> dict[tuple[Shape, Shape], dict[Labels, Value]]:
    """The weight, times `scale`, of each product of two shapes in the sum of the blocks."""
    weights: dict[tuple[Shape, Shape], dict[Labels, Value]] = defaultdict(dict)
    for block in blocks:
        for (right, seed), entries in zip(block.seeds, block.matrix, strict=True):
            for rows, coefficient in symmetrise(block.columns, seed).items():
                work.spend(size(scale) * size(block.denominator))
                factor = scale // (block.denominator * coefficient.denominator) * coefficient.numerator
                for (left, marked), entry in zip(block.seeds, entries, strict=True):
                    weight, overlaps, totals = times(entry, factor), placements(marked, rows), weights[left, right]
                    work.spend(5 * len(overlaps) * size(weight))
                    for places, count in overlaps.items():
                        totals[places] = totals.get(places, 0) + weight * count
    return weights
