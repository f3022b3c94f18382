"""The paper's tables as `data/printed` has them."""

import csv
from dataclasses import dataclass
from functools import cache
from itertools import product

from flint import fmpq

from artifact.hierarchy.cell import Cell
from artifact.resources import DATA
from artifact.rounding import parse_decimal

PLACES = 5
PAIRS = tuple(product(range(2, 9), range(2, 9)))
"""The (k, n) of the paper's tables."""

PANELS = ("level-1", "level-2", "level-3", "conjectured", "best")


@dataclass(frozen=True)
class Printed:
    k: int
    n: int
    level: int | None
    value_text: str
    shade: int | None
    """The level whose grey the cell has."""
    gap_text: str | None

    @property
    def value(self) -> fmpq:
        return parse_decimal(self.value_text)

    @property
    def cell(self) -> Cell:
        return Cell(self.k, self.n, self.level or 0)


@cache
def panel(name: str) -> dict[tuple[int, int], Printed]:
    """Return the filled cells of one of PANELS by (k, n). "best" is Table I."""
    with (DATA / "printed" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        entries = [
            Printed(
                int(row["k"]),
                int(row["n"]),
                _integer(row.get("level")),
                row["value"],
                _integer(row.get("shade")),
                row.get("gap") or None,
            )
            for row in csv.DictReader(file)
        ]
    return {(entry.k, entry.n): entry for entry in entries}


def _integer(text: str | None) -> int | None:
    return int(text) if text else None


def level_cells(*levels: int) -> frozenset[Cell]:
    return frozenset(Cell(k, n, level) for k, n in PAIRS for level in levels)


def paper_cells() -> frozenset[Cell]:
    """All cells of the levels 1 to 3, and those that the paper solved at level 4."""
    return level_cells(1, 2, 3) | {entry.cell for entry in panel("best").values()}
