"""The paper's tables, filled with computed values."""

from dataclasses import dataclass

from artifact.algebra.mu import conjectured_value
from artifact.claims.audited import AuditedResults
from artifact.claims.printed import PAIRS, PLACES, Printed, panel
from artifact.hierarchy.cell import Cell
from artifact.rounding import decimal_text, to_float

_DIGITS = 50


@dataclass(frozen=True)
class Entry:
    value: str
    level: int | None = None
    """Shown as a superscript."""
    shade: int | None = None
    gap: str | None = None
    """To λ/k, unless the enclosure holds it."""
    is_new: bool = False
    misprint: str | None = None
    """The printed value or gap, if it is another."""


@dataclass(frozen=True)
class Panel:
    name: str
    title: str
    entries: dict[tuple[int, int], Entry]

    @property
    def settings(self) -> list[int]:
        return sorted({k for k, _ in self.entries})

    @property
    def outcomes(self) -> list[int]:
        return sorted({n for _, n in self.entries})


def computed_panels(results: AuditedResults) -> list[Panel]:
    """Return the best values as in Table I, one panel for each level, and λ/k."""
    cells = sorted(results.enclosures)
    best = {}
    for pair, cell in {(c.k, c.n): c for c in cells}.items():
        first = next((c.level for c in cells if (c.k, c.n) == pair and _agrees(results, c)), None)
        best[pair] = _entry(results, cell, first, shows_level=True)
    panels = [Panel("best-values", "The highest level solved (Table I)", best)]
    for level in sorted({cell.level for cell in cells}):
        entries = {
            (c.k, c.n): _entry(results, c, level if _agrees(results, c) else None) for c in cells if c.level == level
        }
        panels.append(Panel(f"level-{level}", f"Level {level}", entries))
    conjectured = {pair: Entry(_conjectured_text(*pair)) for pair in best or PAIRS}
    return [each for each in (*panels, Panel("conjectured", "The conjectured value λ/k", conjectured)) if each.entries]


def gap_of(results: AuditedResults, cell: Cell) -> float | None:
    """Return λ/k − χ_{k,t}(n), or None if the enclosure holds λ/k."""
    enclosure, conjectured = results.enclosures[cell], conjectured_value(cell.k, cell.n, 4 * _DIGITS)
    return None if enclosure.lower <= conjectured <= enclosure.upper else to_float(conjectured - enclosure.middle)


def _conjectured_text(k: int, n: int) -> str:
    return decimal_text(conjectured_value(k, n, _DIGITS), PLACES)


def _agrees(results: AuditedResults, cell: Cell) -> bool:
    return decimal_text(results.enclosures[cell].middle, PLACES) == _conjectured_text(cell.k, cell.n)


def _printed(cell: Cell) -> Printed | None:
    entry = panel(f"level-{cell.level}" if cell.level <= 3 else "best").get((cell.k, cell.n))
    return entry if entry and entry.cell == cell else None


def _entry(results: AuditedResults, cell: Cell, shade: int | None, shows_level: bool = False) -> Entry:
    value, printed, gap = decimal_text(results.enclosures[cell].middle, PLACES), _printed(cell), gap_of(results, cell)
    return Entry(
        value,
        level=cell.level if shows_level else None,
        shade=shade,
        gap=None if gap is None else f"{gap:.2e}",
        is_new=printed is None,
        misprint=_misprint(printed, value, gap) if printed else None,
    )


def _misprint(printed: Printed, value: str, gap: float | None) -> str | None:
    if printed.value_text != value:
        return printed.value_text
    in_table_1 = panel("best")[printed.k, printed.n]
    if in_table_1.cell == printed.cell and in_table_1.gap_text not in (None, f"{gap or 0:.{PLACES}f}"):
        return f"gap {in_table_1.gap_text}"
    return None
