"""Comparing two catalogues on what both hold."""

import os
from dataclasses import dataclass
from pathlib import Path

from artifact.catalogue.contents import Contents
from artifact.catalogue.folder import Folder
from artifact.catalogue.parquet import load_contents
from artifact.catalogue.schema import TABLES, Row
from artifact.rounding import parse_decimal, to_float


@dataclass(frozen=True)
class Comparison:
    cells: int
    """How many cells both hold."""
    claims: int
    disagreements: tuple[str, ...]
    changed_claims: int = 0
    """How many of the claims were not compared, because their checks differ between the two."""

    @property
    def agree(self) -> bool:
        return not self.disagreements


def diff(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> Comparison:
    """Two catalogues agree if their enclosures overlap, their stored verdicts are equal, and neither is damaged.

    A verdict is compared only with one that the same revision of its check gave.
    """
    disagreements: list[str] = []
    both = []
    for folder in Folder(Path(first)), Folder(Path(second)):
        problems: list[str] = []
        both.append(load_contents(folder, problems))
        disagreements += (f"{folder.path}: {problem}" for problem in problems)
    cells, claims = _common_rows("hierarchy", *both), _common_rows("claims", *both)
    disagreements += (
        f"(k, n, level) = {TABLES['hierarchy'].key(a)}: {_enclosure(a)} against {_enclosure(b)}"
        for a, b in cells
        if not _overlap(a, b)
    )
    comparable = [(a, b) for a, b in claims if _from_the_same_check(a, b)]
    disagreements += (
        f"{a['id']}: {a['verdict']} against {b['verdict']}" for a, b in comparable if a["verdict"] != b["verdict"]
    )
    return Comparison(len(cells), len(claims), tuple(disagreements), len(claims) - len(comparable))


def _from_the_same_check(first: Row, second: Row) -> bool:
    return first["revision"] == second["revision"] and "remeasure" not in (first["verdict"], second["verdict"])


def _common_rows(table: str, first: Contents, second: Contents) -> list[tuple[Row, Row]]:
    key = TABLES[table].key
    others = {key(row): row for row in second.rows(table)}
    return [(row, others[key(row)]) for row in first.rows(table) if key(row) in others]


def _enclosure(row: Row) -> str:
    return f"{row['value']} in [{row['lower_text']}, {row['upper_text']}]"


def _overlap(*rows: Row) -> bool:
    """An enclosure that does not hold its own value overlaps nothing."""
    ends = []
    for row in rows:
        try:
            lower, value, upper = (parse_decimal(row[f"{name}_text"]) for name in ("lower", "value", "upper"))
            if not (lower <= value <= upper and to_float(lower) <= row["value"] <= to_float(upper)):
                return False
        except (ValueError, TypeError, OverflowError):
            return False
        ends.append((lower, upper))
    return max(lower for lower, _ in ends) <= min(upper for _, upper in ends)
