"""How the settings of R C R w_j fall on those of w_i, without listing the row group R."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from flint import fmpq

from artifact.hierarchy.combinatorics import signed_permutations

Rows = tuple[int, ...]

Overlap = tuple[int | None, ...]
"""For each setting of the right word, the setting of the left word that it equals, or None."""


class Symmetriser:
    """R C R for one block, with R the mean over its row group and C the signed mean over its column group."""

    def __init__(self, rows: tuple[Sequence[int], ...], columns: tuple[tuple[int, ...], ...]) -> None:
        self._row_sizes = [len(row) for row in rows]
        moved = [setting for column in columns for setting in column]
        row_of = {setting: index for index, row in enumerate(rows) for setting in moved if setting in row}
        self._moved_rows = tuple(row_of[setting] for setting in moved)
        self._column_group = [(sign, [row_of[image[s]] for s in moved]) for sign, image in signed_permutations(columns)]
        self.overlaps = cache(self._overlaps)
        self._after_columns = cache(self._rows_after_columns)
        self._landings = cache(self._chances_of_landing)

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

    def _chances_of_landing(self, rows: Rows, targets: Rows) -> list[tuple[Overlap, fmpq]]:
        """Return the chance of each way in which R drops settings of these rows on given settings of those rows."""
        if not rows:
            return [((), fmpq(1))]
        earlier, row = rows[:-1], rows[-1]
        room = self._row_sizes[row] - earlier.count(row)
        ways: list[tuple[Overlap, fmpq]] = []
        for way, chance in self._landings(earlier, targets):
            free = [place for place, target in enumerate(targets) if target == row and place not in way]
            ways += (((*way, place), chance / room) for place in free)
            if room > len(free):
                ways.append(((*way, None), chance * (room - len(free)) / room))
        return ways


symmetriser = lru_cache(maxsize=256)(Symmetriser)
"""Cells with the same k share their tableaux."""
