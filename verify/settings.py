"""Writes a block as a sum of products of two seeds: step 5 of docs/soundness.md.

A block stands for the sum of X_ij u_i* (R C R u_j) over its seeds u. R is the mean over the permutations of settings
that keep each row, and C the signed mean over those that keep each column. R is never listed: its terms are counted.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, permutations, product
from typing import NamedTuple

from arithmetic import Value, size, times
from limits import common_multiple, work
from outcomes import Labels, Shape, remembered


class Row(NamedTuple):
    """An orbit of the row group. A setting that no row lists is a row of its own."""

    first: int
    length: int


Rows = tuple[Row, ...]
"""Distinct settings, each known only by its row: R forgets the rest."""

Weights = dict[tuple[Shape, Shape], dict[Labels, Value]]
"""The coefficient of left* right, by the two shapes and by the places of the settings of right among those of left."""


@dataclass(frozen=True)
class Block:
    """X is matrix/denominator. A seed is a shape, with the row of each of its settings."""

    columns: tuple[Rows, ...]
    seeds: list[tuple[Shape, Rows]]
    matrix: list[list[Value]]
    denominator: int


class Combination(NamedTuple):
    """Of the placements of one shape. Those whose settings lie in the same rows have the same coefficient."""

    numerators: dict[Rows, int]
    denominator: int


def gather(blocks: list[Block], scale: int) -> Weights:
    """`scale` times the sum of the blocks, where `scale` is a multiple of all their `denominators`."""
    weights: Weights = defaultdict(dict)
    for block in blocks:
        for (right, right_rows), entries in zip(block.seeds, block.matrix, strict=True):
            work.spend(size(scale) * size(block.denominator))
            factor = scale // (block.denominator * symmetrise(block.columns, right_rows).denominator)
            for (left, left_rows), entry in zip(block.seeds, entries, strict=True):
                weight = times(entry, factor)
                counts = overlaps(block.columns, left_rows, right_rows)
                work.spend(5 * len(counts) * size(weight))
                totals = weights[left, right]
                for places, count in counts.items():
                    totals[places] = totals.get(places, 0) + weight * count
    return weights


def denominators(block: Block) -> set[int]:
    """Those of X_ij times R C R u_j, which `gather` has to clear."""
    return {block.denominator * symmetrise(block.columns, rows).denominator for _, rows in block.seeds}


@remembered
def overlaps(columns: tuple[Rows, ...], left: Rows, right: Rows) -> dict[Labels, int]:
    """The weights in u* (R C R v), over the denominator of R C R v, for seeds whose settings lie in these rows.

    Up to a renaming, the product of u* with one placement of v depends only on which settings of u that falls on.
    """
    totals: Counter[Labels] = Counter()
    for rows, numerator in symmetrise(columns, right).numerators.items():
        counts = placements(left, rows)
        work.spend(10 * len(counts))
        for places, count in counts.items():
            totals[places] += numerator * count
    return {places: total for places, total in totals.items() if total}


@remembered
def symmetrise(columns: tuple[Rows, ...], seed: Rows) -> Combination:
    """R C R u, for a seed u whose settings lie in these rows."""
    # The inner R sums over the placements of the seed. For C it matters only which settings of the columns they hit.
    group = column_group(columns)
    column_settings = tuple(chain(*columns))
    inner_placements = placements(column_settings, seed)

    # A permutation of C moves the settings of the columns into other rows. Any other setting stays in its row.
    signed_counts: Counter[Rows] = Counter()
    for places, count in inner_placements.items():
        work.spend(20 * len(group))
        for sign, new_rows in group:
            row_at_place = new_rows + seed
            rows = tuple(row_at_place[place] for place in places)
            signed_counts[rows] += sign * count

    # The inner R and C are means, and the outer R spreads each term evenly over all placements in its rows.
    work.spend(100 * len(signed_counts))
    coefficients = {}
    for rows, count in signed_counts.items():
        if count:
            coefficients[rows] = Fraction(count, placement_count(seed) * len(group) * placement_count(rows))
    denominator = common_multiple(coefficient.denominator for coefficient in coefficients.values())
    return Combination({rows: int(c * denominator) for rows, c in coefficients.items()}, denominator)


@remembered
def column_group(columns: tuple[Rows, ...]) -> list[tuple[int, Rows]]:
    """Each permutation that keeps the columns, as its sign and the rows to which it sends their settings."""
    orders_of_each_column = [permutations(range(len(column))) for column in columns]
    group = []
    for orders in product(*orders_of_each_column):
        work.spend(100)
        inversions = 0
        new_rows: list[Row] = []
        for column, order in zip(columns, orders, strict=True):
            inversions += sum(a > b for a, b in combinations(order, 2))
            new_rows += [column[i] for i in order]
        group.append(((-1) ** inversions, tuple(new_rows)))
    return group


@remembered
def placements(marked: Rows, moving: Rows) -> dict[Labels, int]:
    """Count the ways to put `moving` on distinct settings of their rows, by which of `marked` they fall on.

    A place is an index into `marked`, or len(marked) + i if moving[i] falls on none of them. For example, with one
    marked and one moving setting in a row of five, the result is {(0,): 1, (1,): 4}.
    """
    ways: dict[Labels, int] = {(): 1}
    for i, row in enumerate(moving):
        marked_in_row = [place for place, other in enumerate(marked) if other == row]
        work.spend(30 * len(ways) * (1 + len(marked_in_row)))
        longer = {}
        for places, count in ways.items():
            # Setting i falls on a marked setting of its row that is still free,
            for place in marked_in_row:
                if place not in places:
                    longer[*places, place] = count
            # or on any unmarked one that is still free.
            unmarked_taken = sum(place >= len(marked) and moving[j] == row for j, place in enumerate(places))
            unmarked_free = row.length - len(marked_in_row) - unmarked_taken
            if unmarked_free:
                longer[*places, len(marked) + i] = count * unmarked_free
        ways = longer
    return ways


def placement_count(rows: Rows) -> int:
    """The number of ways to choose distinct settings, one from each of these rows."""
    return sum(placements((), rows).values())
