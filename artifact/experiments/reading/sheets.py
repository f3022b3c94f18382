"""Text as rows of cells, and cells as numbers, in whichever convention a lab's computer has."""

import codecs
import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from artifact.errors import InputError
from artifact.povms.operators import Array

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLED_LINES = 200
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NUMBER = re.compile(
    r"[+-]?(?=\.?[0-9])([0-9]*|[1-9][0-9]{0,2}([, '’][0-9]{3})+)(\.[0-9]*)?(e[+-]?[0-9]{1,3})?", re.IGNORECASE
)
_EXCHANGE_MARKS = str.maketrans(",.", ".,")
_DROP_GROUPING = str.maketrans("", "", ", '’")
_FAILED_VALUE = re.compile(r"[+-]?(nan|inf|infinity|∞)|n/?a|null|none|#[a-z/0]+[!?]?", re.IGNORECASE)
_TOTAL = re.compile(r"(grand |column )?(totals?|sums?|summe|gesamt|Σ):?", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]
    is_comment: bool = False
    unit: str = "line"
    """What `line` counts."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @cached_property
    def numeric_columns(self) -> tuple[int, ...]:
        return tuple(column for column, cell in enumerate(self.cells) if is_number(cell))

    @property
    def is_total(self) -> bool:
        return bool(_TOTAL.fullmatch(self.cells[0]))

    def refusal(self, column: int, cause: str = "is not a number") -> InputError:
        found = f"{self.cell(column)[:40]!r} {cause}" if self.cell(column) else "the cell is empty"
        return InputError(f"{self.unit} {self.line}, column {column + 1}: {found}")


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    """None is empty."""
    separator: str = ""
    """Empty if the cells do not come from text, but from JSON or an array."""

    def numbers(self, rows: Sequence[Row], columns: Sequence[int]) -> tuple[Array, str]:
        """Return these cells, which are all numbers, and how the text was read."""
        cells = []
        for row in rows:
            cells += [row.cells[column] for column in columns]
        mark = self._decimal_mark(set(cells))
        values = np.array([value_of(cell, mark) for cell in cells]).reshape(len(rows), len(columns))
        if not self.separator:
            return values, ""
        how = f", from lines {rows[0].line} to {rows[-1].line}, separated by {_SEPARATORS[self.separator]}"
        return values, how + (", with decimal commas" if mark == "," else "")

    def _decimal_mark(self, cells: set[str]) -> str:
        """Let the numbers themselves tell, since 1,200 and 1.200 each have two meanings."""
        marked = sorted(cell for cell in cells if "," in cell or "." in cell)
        with_point = [cell for cell in marked if value_of(cell, ",") is None]
        with_comma = [cell for cell in marked if value_of(cell, ".") is None]
        if with_point and with_comma:
            raise InputError(f"{with_point[0]!r} has a decimal point, but {with_comma[0]!r} a decimal comma")
        if with_comma:
            return ","
        has_commas = any("," in cell for cell in marked)
        points_are_decimal = self.separator in ("", ",") or len(marked) == len(cells)
        if with_point or not marked or (points_are_decimal and not has_commas):
            return "."
        raise InputError(
            f"ambiguous: {marked[0]!r} may have three decimals or a separator of thousands; "
            "save the numbers without such separators, or with another number of decimals"
        )


@lru_cache(2**16)
def value_of(cell: str, decimal_mark: str = ".") -> float | None:
    if cell.endswith(","):  # a separator, while "12." is a number
        return None
    text = cell.translate(_EXCHANGE_MARKS) if decimal_mark == "," else cell
    return float(text.translate(_DROP_GROUPING)) if _NUMBER.fullmatch(text) else None


def is_number(cell: str) -> bool:
    return value_of(cell) is not None or value_of(cell, ",") is not None


def is_failed_value(cell: str) -> bool:
    """Whether this is what a program or a spreadsheet writes in place of a number that it lacks."""
    return bool(_FAILED_VALUE.fullmatch(cell))


def sheet_of_cells(rows: Iterable[Iterable[object]], has_header: bool = False) -> Sheet:
    numbered = [Row(i, _trimmed(map(str, cells)), unit="row") for i, cells in enumerate(rows, 0 if has_header else 1)]
    return Sheet([row for row in numbered if row.cells])


def sheet_of_text(content: bytes) -> Sheet:
    """Split the lines at the separator that leaves the most of them as numbers."""
    lines = decoded(content).replace("−", "-").splitlines()
    sample = lines[:_SAMPLED_LINES]
    separator = max(_SEPARATORS, key=lambda candidate: _numeric_length(_split(sample, candidate)))
    return Sheet(_split(lines, separator), separator)


def decoded(content: bytes) -> str:
    """Digits and separators are the same in every code page, so a wrong one can spoil only titles and labels."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS.items() if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("not text; save a spreadsheet as CSV, and an array as .npy, .npz, .mat or .json")
    return text


def _split(lines: list[str], separator: str) -> list[Row]:
    rows = []
    for number, line in enumerate(lines, 1):
        if separator == " ":
            line = line.replace("\t", " ").strip()
        is_comment = line.startswith(("#", "%")) and not is_failed_value(line.partition(separator)[0].strip())
        text = line.lstrip("#% ") if is_comment else line
        try:
            # Line by line, so that a stray quote in a title cannot swallow the table.
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from None
        rows.append(Row(number, _trimmed(cells), is_comment))
    return [row for row in rows if row.cells]


def _trimmed(cells: Iterable[str]) -> list[str]:
    trimmed = [" ".join(cell.split()) for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def _numeric_length(rows: list[Row]) -> int:
    length = 0
    for row in rows:
        if len(row.cells) > 1 and not row.is_comment:
            length += sum(len(row.cells[column]) for column in row.numeric_columns)
    return length
