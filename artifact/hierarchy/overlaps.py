"""How the settings of R C R w_j fall on those of w_i, without listing the row group R."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from math import perm, prod

from flint import fmpq

from artifact.hierarchy.blocks import Block
from artifact.hierarchy.combinatorics import signed_permutations

Rows = tuple[int, ...]

Overlap = tuple[int | None, ...]
"""For each setting of the right word, the setting of the left word that it equals, or None."""


class Symmetriser:
    """R C R for one block, with R the mean over its row group and C the signed mean over its column group."""

    def __init__(self, block: Block) -> None:
        self._row_sizes = [len(row) for row in block.rows]
        moved = [setting for column in block.columns for setting in column]
        row_of = {s: index for index, row in enumerate(block.rows) for s in moved if s in row}
        self._moved_rows = tuple(row_of[s] for s in moved)
        self._column_group = [
            (sign, [row_of[image[s]] for s in moved]) for sign, image in signed_permutations(block.columns)
        ]
        self.overlaps = cache(self._overlaps)
        self._after_columns = cache(self._rows_after_columns)

    def _overlaps(self, left: Rows, right: Rows) -> dict[Overlap, fmpq]:
        """Return the weight of each overlap, for seeds whose settings lie in these rows."""
        weights: dict[Overlap, fmpq] = defaultdict(fmpq)
        for rows, weight in self._after_columns(right).items():
            for overlap, chance in self._landings(rows, left):
                weights[overlap] += weight * chance
        return {overlap: weight for overlap, weight in weights.items() if weight}

    def _rows_after_columns(self, rows: Rows) -> dict[Rows, fmpq]:
        """Apply C R and keep only the row of each setting, which is all that the outer R depends on."""
        weights: dict[Rows, fmpq] = defaultdict(fmpq)
        for places, chance in self._landings(rows, self._moved_rows):
            signs: Counter[Rows] = Counter()
            for sign, new_rows in self._column_group:
                signs[tuple(row if at is None else new_rows[at] for row, at in zip(rows, places, strict=True))] += sign
            for image, total in signs.items():
                weights[image] += chance * total / len(self._column_group)
        return {image: weight for image, weight in weights.items() if weight}

    def _landings(self, rows: Rows, targets: Sequence[int]) -> Iterator[tuple[Overlap, fmpq]]:
        """Yield the chance of each way in which R drops settings of these rows on given settings of those rows."""
        ways: list[Overlap] = [()]
        for row in rows:
            places = [None, *(place for place, target in enumerate(targets) if target == row)]
            ways = [(*way, place) for way in ways for place in places if place is None or place not in way]
        total = prod(perm(self._row_sizes[row], count) for row, count in Counter(rows).items())
        for way in ways:
            fresh = Counter(row for row, place in zip(rows, way, strict=True) if place is None)
            if found := prod(perm(self._row_sizes[row] - targets.count(row), count) for row, count in fresh.items()):
                yield way, fmpq(found, total)
