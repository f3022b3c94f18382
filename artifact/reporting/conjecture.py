"""The state of Conjecture 10 over k and n, for its picture."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from artifact.algebra.mu import conjectured_value
from artifact.audit.rows import DIGITS
from artifact.catalogue.schema import Row
from artifact.rounding import parse_decimal, to_float

_MAX_LINES = 10

STATES = {
    "equality": ("=", "Proved: χ = λ/k, and the hierarchy reaches it"),
    "limit": ("≥, limit", "Proved: χ ≥ λ/k, and the hierarchy’s limit is λ/k"),
    "bound": ("≥", "Proved: χ ≥ λ/k; the limit could be larger"),
    "gap": ("gap", "Open: how far the proved bound lies below λ/k"),
}
"""The mark in a square, and what it means."""


@dataclass(frozen=True)
class Picture:
    settings: list[int]
    outcomes: list[int]
    squares: dict[tuple[int, int], tuple[str, str]]
    """The state and the text of each (k, n)."""


def conjecture_picture(theorems: Sequence[Row]) -> Picture:
    has_ceiling = any(row["hierarchy_limit"] for row in theorems)
    rows = [row for row in theorems if row["n"] is not None]
    settings = sorted({row["k"] for row in rows})[:_MAX_LINES]
    outcomes = sorted({row["n"] for row in rows})[:_MAX_LINES]
    return Picture(settings, outcomes, {(row["k"], row["n"]): _square(row, has_ceiling) for row in rows})


def _square(row: Row, has_ceiling: bool) -> tuple[str, str]:
    if not row["lower_is_conjectured"]:
        gap = conjectured_value(row["k"], row["n"], 40) - parse_decimal(row["lower_text"])
        if gap < fmpq(10) ** (1 - DIGITS):
            return "gap", "tight"
        return "gap", f"{to_float(gap):.1e}".replace("e-0", "e-")
    state = "equality" if row["equality"] else "limit" if has_ceiling and row["k"] == 3 else "bound"
    return state, STATES[state][0]
