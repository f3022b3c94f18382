"""SQL on a catalogue's tables, in a DuckDB that can reach no file and no network."""

import os
import tempfile
import warnings
from dataclasses import dataclass
from typing import Any

import duckdb

from artifact.catalogue.folder import Folder, open_catalogue
from artifact.catalogue.schema import TABLES, table_file
from artifact.errors import InputError

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
    "memory_limit": "2GB",
}
_READING_STATEMENTS = {"SELECT", "EXPLAIN", "PRAGMA", "MULTI"}
"""PIVOT counts as MULTI. The sandbox is what protects the files; this keeps a DELETE from seeming to work."""


@dataclass(frozen=True)
class QueryResult:
    columns: tuple[str, ...]
    rows: list[tuple[Any, ...]]


def query(sql: str, catalogue: str | os.PathLike[str] | None = None) -> QueryResult:
    """Run one SELECT on the tables of a catalogue: by default `results/` if it exists, else the published one.

    A table that is not as the manifest says gives a warning.
    """
    folder = open_catalogue(catalogue)
    with duckdb.connect(config=_SETTINGS) as database:
        for name in TABLES:
            _load_table(database, folder, name)
        database.execute("SET enable_external_access = false; SET lock_configuration = true")
        try:
            statements = database.extract_statements(sql)
            if len(statements) != 1 or statements[0].type.name not in _READING_STATEMENTS:
                raise ValueError("it must be one SELECT statement; a catalogue cannot be changed")
            cursor = database.execute(statements[0])
            return QueryResult(tuple(column[0] for column in cursor.description), cursor.fetchall())
        except (duckdb.Error, ValueError, OverflowError, TypeError) as error:
            raise InputError(f"the query failed: {error}") from error


def _load_table(database: duckdb.DuckDBPyConnection, folder: Folder, name: str) -> None:
    problems: list[str] = []
    content = folder.read(table_file(name), problems)
    for problem in problems:
        warnings.warn(f"{problem}; `artifact verify` says more", stacklevel=3)
    if content is None:
        return
    # DuckDB would read a folder's name as a pattern or as a partition, so it gets a copy under a plain name.
    with tempfile.NamedTemporaryFile(suffix=".parquet") as copy:
        copy.write(content)
        copy.flush()
        try:
            database.read_parquet(copy.name).to_table(name)
        except duckdb.Error as error:
            raise InputError(f"{folder.path / table_file(name)} cannot be read: {error}") from error
