"""Counts that are saved as rows of x, y, a, b and a count."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from artifact.errors import InputError
from artifact.experiments.reading.sheets import Row, Sheet, is_failed_value, is_number, value_of
from artifact.povms.limits import require_settings, require_size
from artifact.povms.operators import Array

Tables = dict[tuple[int, int], Array]
"""The counts of Alice's setting x and Bob's setting y, with her outcomes in rows. Every (x, x) is there."""

_Label = str | float
_Counts = dict[tuple[_Label, _Label], float]

_SETTING, _OUTCOME = "(set|setting|basis|input|measurement)", "(out|outcome|output|result|mode|detector)"
_NAMES = {
    "x": f"x|{_SETTING}(a|alice|x)?|(a|alice)({_SETTING}|x)",
    "y": f"y|{_SETTING}(b|bob|y)|(b|bob)({_SETTING}|y)",
    "a": f"({_OUTCOME}|alice)?a|{_OUTCOME}?alice|(a|alice){_OUTCOME}",
    "b": f"({_OUTCOME}|bob)?b|{_OUTCOME}?bob|(b|bob){_OUTCOME}",
    "count": "(raw|coincidence)?counts?|coinc(idences?)?|cc|n|freq(uency)?|p|prob(ability)?",
}
_UNNAMED = {3: ("a", "b", "count"), 4: ("x", "a", "b", "count"), 5: ("x", "y", "a", "b", "count")}
_HEADER_LINES = 200


def tables_of_records(sheet: Sheet) -> tuple[Tables, str] | None:
    """Return None if the sheet has neither a header that names such columns, nor columns that look like them."""
    named = _named_columns(sheet.rows)
    found = named or _unnamed_columns(sheet.rows)
    if not found:
        return None
    columns, rows = found
    rows = _data_rows(rows, columns)
    counts, how = sheet.numbers(rows, [columns["count"]])
    by_settings = defaultdict[tuple[_Label, _Label], _Counts](dict)
    for row, count in zip(rows, counts[:, 0], strict=True):
        labels = {name: _label(row.cells[column]) for name, column in columns.items() if name != "count"}
        x = labels.get("x", labels.get("y", 0.0))
        block = by_settings[x, labels.get("y", x)]
        if (labels["a"], labels["b"]) in block:
            raise InputError(
                f"{row.unit} {row.line} repeats the settings and outcomes of an earlier line; add up such runs"
            )
        block[labels["a"], labels["b"]] = count
    tables = _tables(by_settings)
    absent = sum(table.size for table in tables.values()) - len(rows)
    names = ", ".join(sorted(columns, key=columns.__getitem__))
    names += "" if named else " (an order that was assumed, as no header names them)"
    return tables, f"rows of {names}{how}" + (f", with 0 for the {absent:,} rows that are absent" if absent else "")


def _named_columns(rows: list[Row]) -> tuple[dict[str, int], list[Row]] | None:
    for place, header in enumerate(rows[:_HEADER_LINES]):
        names = list(map(_column_name, header.cells))
        if sorted(names) == ["", "a", "b", "x", "y"]:  # then the other column must be the count
            names = [name or "count" for name in names]
        if {"x", "y", "a", "b"} <= set(names) and "count" not in names:
            raise InputError(f"{header.unit} {header.line} names x, y, a and b, but no count")
        if not {"a", "b", "count"} <= set(names):
            continue
        columns = {name: names.index(name) for name in names if name}
        for column, name in enumerate(names):
            if name and column != columns[name]:
                raise header.refusal(column, f"may be a second column for {name}; keep one, and call it {name}")
        return columns, [row for row in rows[place + 1 :] if row.cells != header.cells]
    return None


def _column_name(cell: str) -> str:
    word = re.sub(r"\(.*\)|\[.*\]|['’]s\b|[\W_]", "", cell[:100].lower())
    return next((name for name, pattern in _NAMES.items() if re.fullmatch(pattern, word)), "")


def _unnamed_columns(rows: list[Row]) -> tuple[dict[str, int], list[Row]] | None:
    """Labels run through a full grid, or at least through 0, 1, 2, …, which the counts of a matrix do not."""
    ending_in_numbers = [row for row in rows if not row.is_comment and is_number(row.cells[-1])]
    widths = Counter(len(row.cells) for row in ending_in_numbers)
    width = max(widths, key=widths.__getitem__, default=0)
    body = [row for row in ending_in_numbers if len(row.cells) == width]
    if width not in _UNNAMED or len(body) <= width:
        return None
    keys = {tuple(map(_label, row.cells[:-1])) for row in body}
    label_sets = [set(labels) for labels in zip(*keys, strict=True)]
    outcome_pairs = len(label_sets[-2]) * len(label_sets[-1])
    is_grid = len(keys) == len({key[:-2] for key in keys}) * outcome_pairs
    is_numbered = width > 3 and all(map(_is_numbering, label_sets))
    if 4 * len(keys) <= 3 * len(body) or not (is_grid or is_numbered):
        return None
    for row in rows:
        if len(row.cells) != width and len(row.numeric_columns) >= width - 1 and not row.is_comment:
            raise InputError(f"{row.unit} {row.line} has {len(row.cells)} cells, but the others have {width}")
    return {name: column for column, name in enumerate(_UNNAMED[width])}, rows[rows.index(body[0]) :]


def _is_numbering(labels: set[_Label]) -> bool:
    is_text = all(isinstance(label, str) for label in labels)
    return is_text or labels in (set(range(len(labels))), set(range(1, len(labels) + 1)))


def _data_rows(rows: list[Row], columns: dict[str, int]) -> list[Row]:
    """Pass over units, totals and remarks. A row with a count, or with outcomes that others have, must be whole."""
    rows = [row for row in rows if not row.is_comment and not row.is_total]
    outcomes = {row.cell(columns["a"]) for row in rows if is_number(row.cell(columns["count"]))}
    rows = [row for row in rows if is_number(row.cell(columns["count"])) or row.cell(columns["a"]) in outcomes]
    if not rows:
        raise InputError("there are no counts below the header")
    for row in rows:
        for name, column in columns.items():
            cell = row.cell(column)
            if not cell or is_failed_value(cell) or (name == "count" and not is_number(cell)):
                raise row.refusal(column)
    return rows


def _label(cell: str) -> _Label:
    value = value_of(cell)
    return cell if value is None else value


def _places(alice: Iterable[_Label], bob: Iterable[_Label], what: str) -> tuple[dict[_Label, int], dict[_Label, int]]:
    """Number the labels of each side: by size if they are numbers, and otherwise as they first appear."""
    sides = [list(dict.fromkeys(labels)) for labels in (alice, bob)]
    if set(sides[0]) == set(sides[1]):
        sides[1] = sides[0]
    if len(sides[0]) != len(sides[1]):
        raise InputError(f"Alice has the {what} {_listed(sides[0])}, but Bob {_listed(sides[1])}; they need as many")
    places = []
    for labels in sides:
        ordered = labels if any(isinstance(label, str) for label in labels) else sorted(labels)
        places.append({label: place for place, label in enumerate(ordered)})
    return places[0], places[1]


def _listed(labels: list[_Label]) -> str:
    return ", ".join(repr(label[:20]) if isinstance(label, str) else f"{label:g}" for label in labels[:12])


def _tables(by_settings: dict[tuple[_Label, _Label], _Counts]) -> Tables:
    x_places, y_places = _places((x for x, _ in by_settings), (y for _, y in by_settings), "settings")
    require_settings(len(y_places))
    if len(by_settings) == len(y_places):  # each of her settings was measured with just one of his
        x_places = {x: y_places[y] for x, y in by_settings}
    alice, bob = defaultdict[int, list[_Label]](list), defaultdict[int, list[_Label]](list)
    for (x, y), block in by_settings.items():
        alice[x_places[x]] += [a for a, _ in block]
        bob[y_places[y]] += [b for _, b in block]
    outcomes = {x: _places(alice[x], bob[x], f"outcomes, in setting {x + 1},") for x in alice}
    tables, entries = {}, 0
    for (x, y), block in by_settings.items():
        a_places, b_places = outcomes[x_places[x]][0], outcomes[y_places[y]][1]
        shape = len(a_places), len(b_places)
        require_size(entries := entries + math.prod(shape))
        tables[x_places[x], y_places[y]] = table = np.zeros(shape)
        for (a, b), count in block.items():
            table[a_places[a], b_places[b]] = count
    for x in alice:
        if (x, x) not in tables:
            raise InputError(f"no row has setting {x + 1} on both sides")
    if all(len(block) <= len(outcomes[x_places[x]][0]) for (x, _), block in by_settings.items()):
        raise InputError("only the outcomes that agree are listed; list the others too, even with a count of 0")
    return tables
