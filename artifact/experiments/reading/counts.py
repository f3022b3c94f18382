"""The tables of coincidence counts in a user's files or arrays."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from artifact.errors import InputError
from artifact.experiments.reading.division import split_array
from artifact.experiments.reading.matrices import matrix_of, without_margins
from artifact.experiments.reading.records import Tables, tables_of_records
from artifact.experiments.reading.sheets import Sheet, decoded, sheet_of_cells, sheet_of_text
from artifact.povms.limits import require_settings, require_size
from artifact.povms.operators import Array
from artifact.povms.reading.formats import BINARY_SUFFIXES, Source, naming, read_content, read_variables
from artifact.povms.reading.nested import parse_json

_MAX_COUNT = 1e15
_MAX_RECORD_WIDTH = 5


@dataclass(frozen=True)
class Counts:
    tables: Tables
    """No entry is negative."""
    are_raw: bool
    """Whether all entries were natural numbers, as counts are before anything is done to them."""
    notes: tuple[str, ...]

    @property
    def outcomes(self) -> tuple[int, ...]:
        return tuple(len(self.tables[x, y]) for x, y in sorted(self.tables) if x == y)


@dataclass(frozen=True)
class _Piece:
    """One array, or tables that were labelled with their settings."""

    content: Array | Tables
    how: str
    is_matlab: bool = False


def load_counts(source: Source, outcomes: tuple[int, ...] = ()) -> Counts:
    """Read one source, or a list of files. `outcomes` is what is known of Bob's, as for `split_array`."""
    sources = _sources(source)
    tables: Tables = {}
    notes, k = [], 0
    for each in sources:
        with naming(each):
            pieces = _pieces(each)
            for piece in pieces:
                own, how = _split(piece, outcomes, is_alone=len(sources) == len(pieces) == 1)
                _require_counts(own)
                tables |= {(k + x, k + y): table for (x, y), table in own.items()}
                require_settings(k := k + 1 + max(own)[0])
                notes.append(f"{each}: {how}" if isinstance(each, str | os.PathLike) else how)
    if k < 2:
        raise InputError("these are the counts of a single setting, which cannot show steering; give two or more")
    are_raw = all(np.array_equal(table, np.abs(table.round())) for table in tables.values())
    notes = [_summary(tables, k), *dict.fromkeys(notes), *_cautions(tables, k)]
    return Counts({pair: table.clip(0) for pair, table in tables.items()}, are_raw, tuple(notes))


def paths_in(source: Source) -> list[Path]:
    """Return the files that a source names, which are none if it holds the data itself."""
    items = source if isinstance(source, list | tuple) else [source]
    paths = [Path(item) for item in items if isinstance(item, str | os.PathLike)]
    return paths if len(paths) == len(items) else []


def _sources(source: Source) -> Sequence[Source]:
    paths = paths_in(source)
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("a file is given twice; each setting needs counts of its own")
    return paths or [source]


def _split(piece: _Piece, outcomes: tuple[int, ...], is_alone: bool) -> tuple[Tables, str]:
    if isinstance(piece.content, dict):
        return piece.content, piece.how
    try:
        if is_alone:
            tables, how = split_array(piece.content, outcomes, piece.is_matlab)
            return tables, f"{piece.how}: {how}"
        if not _is_square(piece.content):
            raise InputError("beside other tables it must be the square table of one setting")
    except InputError as error:
        raise InputError(f"{error}. Found {piece.how}") from None
    return {(0, 0): piece.content}, piece.how


def _is_square(array: Array) -> bool:
    return array.ndim == 2 and array.shape[0] == array.shape[1] >= 2


def _pieces(source: Source) -> list[_Piece]:
    if not isinstance(source, str | os.PathLike):
        pieces = list(_nested_pieces(source, "", 0))
    elif Path(source).suffix.lower() in BINARY_SUFFIXES:
        pieces = list(_saved_pieces(source))
    elif Path(source).suffix.lower() == ".json":
        pieces = list(_nested_pieces(parse_json(decoded(read_content(Path(source))).encode()), "", 0))
    else:
        pieces = [_sheet_piece(sheet_of_text(read_content(Path(source))), "")]
    if not pieces:
        raise InputError("there is no table of numbers in it")
    return pieces


def _saved_pieces(path: Source) -> Iterator[_Piece]:
    """Pass over single numbers and vectors, which cannot be tables."""
    for variable in read_variables(path):
        arrays: list[Array | None] = []
        for value in variable.values:
            arrays += value if isinstance(value, list) else _cells(value) if value.dtype == object else [value]
        name = f" in {variable.name or variable.description}" if variable.name or len(arrays) > 1 else ""
        for array in arrays:
            if array is None or array.dtype == object:
                raise InputError(f"{variable}: each cell must be the table of one setting")
            if sum(length > 1 for length in array.shape[:-1]) >= 2:
                yield _array_piece(array[..., 0] + 1j * array[..., 1], name, variable.is_matlab)


def _cells(cells: Array) -> list[Array | None]:
    """Return a row of cells, or of a square of them, which holds all pairs of settings, the diagonal."""
    return list(cells.diagonal() if _is_square(cells) else cells.flat)


def _nested_pieces(value: Any, name: str, depth: int) -> Iterator[_Piece]:
    """Find the tables among lists and objects, where titles and other single values may stand beside them."""
    if depth > 4:
        raise InputError("the lists are nested too deeply")
    if isinstance(value, dict):
        columns = {key: column for key, column in value.items() if _is_flat(column)}
        lengths = {len(column) for column in columns.values()}
        rows: list[Any] = [list(columns), *zip(*columns.values(), strict=True)] if len(lengths) == 1 else []
        if records := tables_of_records(sheet_of_cells(rows, has_header=True)):
            yield _Piece(*records)
        for key, item in value.items():
            yield from _nested_pieces(item, f" in {str(key)[:40]!r}", depth + 1)
    elif not isinstance(value, list | tuple | np.ndarray) or _is_flat(value):
        return
    elif (array := _regular_array(value)) is not None:
        yield _array_piece(array, name)
    elif all(map(_is_flat, value)):
        yield _sheet_piece(sheet_of_cells(value), name)
    elif all(isinstance(item, dict) and _is_flat(list(item.values())) for item in value):
        header = list(value[0])
        rows = [header, *(map(item.get, header) for item in value)]
        yield _sheet_piece(sheet_of_cells(rows, has_header=True), name)
    else:
        for item in value:
            yield from _nested_pieces(item, name, depth + 1)


def _is_flat(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and value.dtype != object
    return isinstance(value, list | tuple) and not any(isinstance(x, list | tuple | dict | np.ndarray) for x in value)


def _regular_array(value: Any) -> Array | None:
    try:
        require_size(np.size(value))
        return np.asarray(value).astype(complex)
    except InputError:
        raise
    except (TypeError, ValueError):
        return None


def _array_piece(array: Array, name: str, is_matlab: bool = False) -> _Piece:
    if not array.size:
        raise InputError(f"the table{name} is empty")
    for index in np.argwhere(~np.isfinite(array))[:1]:
        raise InputError(f"the entry at {tuple(map(int, index + 1))}{name} is not a finite number")
    if array.imag.any():
        raise InputError(f"the entries{name} are complex, so they are no counts; an assemblage takes no --bob")
    how = f"an array of shape {array.shape}{name}"
    if array.ndim != 2:
        return _Piece(array.real, how, is_matlab)
    if array.shape[1] <= _MAX_RECORD_WIDTH and (records := tables_of_records(sheet_of_cells(array.real.tolist()))):
        return _Piece(records[0], f"{how}: {records[1]}")
    matrix, trimmed = without_margins(array.real)
    return _Piece(matrix, how + trimmed)


def _sheet_piece(sheet: Sheet, name: str) -> _Piece:
    if records := tables_of_records(sheet):
        return _Piece(records[0], records[1] + name)
    matrix, how = matrix_of(sheet)
    return _Piece(matrix, f"{len(matrix)} rows of {len(matrix.T)} numbers{name}{how}")


def _require_counts(tables: Tables) -> None:
    for (x, y), table in tables.items():
        if not np.abs(table).max() <= _MAX_COUNT:
            raise InputError(f"a count is {np.abs(table).max():g}, past the limit of {_MAX_COUNT:g}")
        if x == y and (len(table) < 2 or not table.sum() > 0):
            raise InputError(f"table {x + 1} has {'a single outcome' if len(table) < 2 else 'no counts'}")


def _summary(tables: Tables, k: int) -> str:
    outcomes = [len(tables[x, x]) for x in range(k)]
    totals = [tables[x, x].sum() for x in range(k)]
    return f"read {k} settings, each with {_span(outcomes)} outcomes and a total of {_span(totals)}"


def _span(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{value:,.10g}" for value in (min(values), max(values))))


def _cautions(tables: Tables, k: int) -> Iterator[str]:
    diagonal = [tables[x, x] for x in range(k)]
    if (least := min(table.min() for table in diagonal)) < 0:
        yield f"negative entries, down to {least:g}, were taken as 0"
    for (x, first), (y, second) in combinations(enumerate(diagonal, 1), 2):
        is_noisy = len(np.unique(first)) > 2
        if is_noisy and first.shape == second.shape and np.allclose(first / first.sum(), second / second.sum()):
            yield f"the tables {x} and {y} are the same; if one is a copy of the other, this result does not hold"
            return
