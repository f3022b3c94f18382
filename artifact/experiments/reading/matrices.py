"""The matrix of counts in a sheet, without its titles, labels and totals."""

import re
from collections import Counter

import numpy as np

from artifact.errors import InputError
from artifact.experiments.reading.sheets import Row, Sheet, is_failed_value, value_of
from artifact.povms.operators import Array

_HEADING = re.compile(r"setting|bas[ie]s|table|measurement|mub|\bx\b", re.IGNORECASE)


def matrix_of(sheet: Sheet) -> tuple[Array, str]:
    """Take the rows that have their numbers in the usual columns. One that nearly has is an error, and is not lost."""
    rows = [row for row in sheet.rows if not row.is_comment and not row.is_total]
    cells_by_pattern = Counter[tuple[int, ...]]()
    for row in rows:
        cells_by_pattern[row.numeric_columns] += len(row.numeric_columns)
    columns = max(cells_by_pattern, key=lambda pattern: (cells_by_pattern[pattern], len(pattern)), default=())
    if not columns:
        raise InputError("there is no table of numbers in it")
    body = [row for row in rows if row.numeric_columns == columns]
    for row in rows:
        if row.numeric_columns != columns:
            _require_heading(row, columns, is_among_data=body[0].line < row.line < body[-1].line)
    header = [row for row in rows if row.line < body[0].line][-1:]
    numbers, how = sheet.numbers(body, _in_order_of_rows(columns, header[0], body) if header else columns)
    matrix, trimmed = without_margins(numbers)
    _require_no_labels(matrix, has_corner=bool(header) and not header[0].cell(columns[0]) and not trimmed)
    skipped = [row.line for row in sheet.rows if row.numeric_columns and row.numeric_columns != columns]
    return matrix, how + trimmed + (f", without line {', '.join(map(str, skipped[:10]))}" if skipped else "")


def _require_no_labels(matrix: Array, has_corner: bool) -> None:
    """A table that has lost a column must not pass for square with its labels. In a 2×2 one, counts can be 0 and 1."""
    if len(matrix) == len(matrix.T) >= (2 if has_corner else 3) and matrix.max() > 10 * len(matrix):
        for side, values in ("row", matrix[0]), ("column", matrix[:, 0]):
            if values[0] in (0, 1) and np.all(np.diff(values) == 1):
                raise InputError(f"the first {side} looks like labels, but without it the table is not square")


def _in_order_of_rows(columns: tuple[int, ...], header: Row, body: list[Row]) -> tuple[int, ...]:
    """Put the columns in the order of the rows, if both have the same labels but for a prefix, as a1 and b1 do."""
    above = _without_prefix([header.cell(column) for column in columns])
    for place in set(range(len(body[0].cells))) - set(columns):
        beside = _without_prefix([row.cell(place) for row in body])
        if sorted(beside) == sorted(set(above)) == sorted(above):
            return tuple(columns[above.index(label)] for label in beside)
    return columns


def _without_prefix(labels: list[str]) -> list[str]:
    start = 0
    while all(labels[0][: start + 1] == label[: start + 1] and len(label) > start + 1 for label in labels):
        start += 1
    return [label[start:].lower() for label in labels]


def without_margins(matrix: Array) -> tuple[Array, str]:
    """Drop labels that are numbers, and totals. One side alone goes only if that leaves square tables."""
    shape = matrix.shape
    if min(shape) >= 3 and matrix[0, 0] == 0 and _are_labels(matrix[0, 1:]) and _are_labels(matrix[1:, 0]):
        matrix = matrix[1:, 1:]
    if _ends_in_totals(matrix) and _ends_in_totals(matrix.T):
        matrix = matrix[:-1, :-1]
    matrix = _without_margin_rows(_without_margin_rows(matrix.T).T)
    return matrix, "" if matrix.shape == shape else ", less the numbers that are labels or totals"


def holds_square_tables(matrix: Array) -> bool:
    return min(matrix.shape) >= 2 and max(matrix.shape) % min(matrix.shape) == 0


def _without_margin_rows(matrix: Array) -> Array:
    if len(matrix) == len(matrix.T):
        return matrix
    if _are_labels(matrix[0]):
        # They stand above the whole matrix, or above each table of a stack.
        headers = np.arange(0, len(matrix), len(matrix.T) + 1)
        rest = np.delete(matrix, headers if np.all(matrix[headers] == matrix[0]) else 0, axis=0)
        if holds_square_tables(rest):
            return rest
    return matrix[:-1] if _ends_in_totals(matrix) and holds_square_tables(matrix[:-1]) else matrix


def _ends_in_totals(matrix: Array) -> bool:
    return len(matrix) >= 3 and np.allclose(matrix[:-1].sum(axis=0), matrix[-1], rtol=1e-3, atol=0)


def _are_labels(values: Array) -> bool:
    """Whether they go up or down in equal steps, perhaps several times over. Any two do, so two must be small."""
    period = len(set(values))
    steps = np.diff(values[:period])
    if period < 2 or np.any(values % 1) or not np.array_equal(values, np.resize(values[:period], len(values))):
        return False
    return bool(np.all(steps == steps[0])) and (period > 2 or np.abs(values).max() <= 2)


def _require_heading(row: Row, columns: tuple[int, ...], is_among_data: bool) -> None:
    """Refuse a row of counts that is damaged, as opposed to a title or a row of labels."""
    numeric = set(row.numeric_columns)
    missing = [column for column in columns if column not in numeric]
    for column in missing:
        if is_failed_value(row.cell(column)) and len(row.cells) > columns[-1]:
            raise row.refusal(column)
    if _are_labels(np.array([value_of(row.cells[column]) or 0 for column in row.numeric_columns])):
        return
    if not missing:
        raise row.refusal(min(numeric - set(columns)), "is a number, where the other rows have none")
    is_suspect = is_among_data and not _HEADING.search(" ".join(row.cells))
    if 2 * len(missing) < len(columns) or (is_suspect and len(missing) < len(columns)):
        raise row.refusal(missing[0])
