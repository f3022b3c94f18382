"""SQL on a catalogue's tables, in a DuckDB that can reach no file and no network."""

import os
import warnings
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from threading import Event
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from artifact.catalogue.folder import Folder, open_catalogue
from artifact.catalogue.parquet import arrow_schema
from artifact.catalogue.schema import TABLES, table_file
from artifact.catalogue.times import faithful, type_as_text
from artifact.errors import InputError
from artifact.tabular import printable

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
    "memory_limit": "2GB",
}
_ONLY_SELECT = "it must be one SELECT statement; a catalogue cannot be changed"
_ROWS_AT_ONCE = 2048


@dataclass(frozen=True)
class QueryResult:
    columns: tuple[str, ...]
    rows: list[tuple[Any, ...]]


def query(sql: str, catalogue: str | os.PathLike[str] | None = None) -> QueryResult:
    """Run one SELECT on the tables of a catalogue: by default `results/` if it exists, else the published one.

    A table that is not as the manifest says gives a warning. A date, time or interval that Python cannot hold, such
    as infinity or a month, is given as text.
    """
    folder = open_catalogue(catalogue)
    with duckdb.connect(config=_SETTINGS) as database:
        for name in TABLES:
            _load_table(database, folder, name)
        database.execute("SET enable_external_access = false; SET lock_configuration = true")
        database.execute("BEGIN TRANSACTION READ ONLY")  # EXPLAIN ANALYZE would carry out a DELETE
        try:
            return _run_interruptibly(database, _reading_statement(database, sql))
        except duckdb.TransactionException as error:
            raise InputError(f"the query failed: {_ONLY_SELECT}") from error
        except (duckdb.Error, ValueError, OverflowError, TypeError) as error:
            raise InputError(f"the query failed: {error}") from error


def plan_drawing(result: QueryResult) -> str | None:
    """Return the result of an EXPLAIN as DuckDB drew it, ready to print, or None for any other result."""
    if result.columns != ("explain_key", "explain_value"):
        return None
    drawing = "\n".join(str(plan) for _, plan in result.rows)
    return "".join(printable(line) + "\n" for line in drawing.splitlines())


def _load_table(database: duckdb.DuckDBPyConnection, folder: Folder, name: str) -> None:
    if not TABLES[name].columns_in(folder.manifest.version):
        database.from_arrow(arrow_schema(name).empty_table()).to_table(name)
        return
    problems: list[str] = []
    content = folder.read(table_file(name), problems)
    for problem in problems:
        warnings.warn(f"{problem}; `artifact verify` says more", stacklevel=3)
    if content is None:
        return
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        # In batches, so that DuckDB's limit on memory holds for a file that unpacks to far more.
        batches = file.iter_batches(_ROWS_AT_ONCE, use_threads=False)
        database.from_arrow(pa.RecordBatchReader.from_batches(file.schema_arrow, batches)).to_table(name)
    except (pa.ArrowException, OSError, duckdb.Error) as error:
        raise InputError(f"{folder.path / table_file(name)} cannot be read: {error}") from error


def _reading_statement(database: duckdb.DuckDBPyConnection, sql: str) -> duckdb.Statement:
    """The sandbox is what protects the files; this keeps a CREATE or a DELETE from seeming to work."""
    statements = database.extract_statements(sql)
    kinds = [statement.type.name for statement in statements]
    if kinds in (["SELECT"], ["EXPLAIN"], ["PRAGMA"]) or (kinds == ["MULTI"] and _only_reads(database, sql)):
        return statements[0]
    raise ValueError(_ONLY_SELECT)


def _only_reads(database: duckdb.DuckDBPyConnection, sql: str) -> bool:
    """DuckDB files every statement that holds a PIVOT under MULTI. Only a query can follow DESCRIBE."""
    first_word = next(start for start, kind in duckdb.tokenize(sql) if kind != duckdb.token_type.comment)
    if sql.encode()[first_word:].upper().startswith(b"EXPLAIN"):
        return True
    try:
        database.extract_statements(f"DESCRIBE {sql}")
    except duckdb.ParserException:
        return False
    return True


def _run_interruptibly(database: duckdb.DuckDBPyConnection, statement: duckdb.Statement) -> QueryResult:
    """DuckDB does not always look for Ctrl-C, so it works in another thread, and this one tells it to stop."""
    unwanted = Event()
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(_fetch, database, statement, unwanted)
        try:
            return running.result()
        finally:
            unwanted.set()
            while not running.done():
                database.interrupt()  # it is lost if the query has not begun
                wait([running], timeout=0.05)


def _fetch(database: duckdb.DuckDBPyConnection, statement: duckdb.Statement, unwanted: Event) -> QueryResult:
    relation = database.sql(statement)
    result = QueryResult(tuple(relation.columns), [])
    width = len(result.columns)
    twins = {index: twin for index, kind in enumerate(relation.types) if (twin := type_as_text(kind)) != kind}
    if twins:
        columns = [duckdb.SQLExpression(f"#{index + 1}") for index in range(width)]
        relation = relation.project(*columns, *(columns[index].cast(twin) for index, twin in twins.items()))
    for row in relation.iter_rows(batch_size=_ROWS_AT_ONCE):
        if unwanted.is_set():
            break
        values = list(row[:width])
        for index, as_text in zip(twins, row[width:], strict=True):
            values[index] = faithful(values[index], as_text)
        result.rows.append(tuple(values))
    return result
