"""A catalogue, or a part of one, in memory."""

from dataclasses import dataclass, field
from typing import Literal

from artifact.catalogue.schema import TABLES, Row
from artifact.hierarchy.cell import Cell

RESULT_FOLDERS = "instances/", "certificates/", "duals/"
TRIPLES_FILE = "certificates/triples.json"
NO_GO_FILE = "certificates/no-go/three-outcomes.json"

Extra = Literal["triples", "no-go", "fixtures", "sizes"]
"""The results that belong to no cell: two certificates, and the tables `constructions` and `sizes`."""


def instance_file(cell: Cell) -> str:
    return f"instances/{cell.name}.dat-s"


def dual_file(cell: Cell) -> str:
    return f"duals/{cell.name}.json"


def certificate_file(cell: Cell, kind: str) -> str:
    return f"certificates/{cell.name}-{kind}.json"


@dataclass(frozen=True)
class Scope:
    """What a catalogue promises to hold. Within it, a missing result is a failure."""

    claims: frozenset[str] = frozenset()
    cells: frozenset[Cell] = frozenset()
    exact_cells: frozenset[Cell] = frozenset()
    """Those with an algebraic certificate."""
    extras: frozenset[Extra] = frozenset()

    def __or__(self, other: "Scope") -> "Scope":
        return Scope(
            self.claims | other.claims,
            self.cells | other.cells,
            self.exact_cells | other.exact_cells,
            self.extras | other.extras,
        )


@dataclass
class Contents:
    tables: dict[str, list[Row]] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    """Instances, certificates and dual points, by their paths."""

    def rows(self, table: str) -> list[Row]:
        return self.tables.get(table, [])

    def update(self, newer: "Contents") -> None:
        """Take the newer files, and the newer rows in place of those with the same key."""
        self.files |= newer.files
        for name, rows in newer.tables.items():
            self.tables[name] = list({TABLES[name].key(row): row for row in (*self.rows(name), *rows)}.values())
