"""Tables as Parquet files with explicit Arrow schemas, and loading a whole catalogue."""

import json
from collections import Counter
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.parquet as pq

from artifact.catalogue.contents import Contents
from artifact.catalogue.folder import Folder
from artifact.catalogue.schema import FORMAT_NAME, FORMAT_VERSION, TABLES, Row, table_file

MAX_ROWS = 100_000

_ARROW_TYPES = {"integer": pa.int64(), "number": pa.float64(), "string": pa.string(), "boolean": pa.bool_()}
_RESULT_FOLDERS = "instances/", "certificates/", "duals/"


def _arrow_schema(name: str) -> pa.Schema:
    table = TABLES[name]
    # Without this hint pandas, and Frictionless through it, turn a column of integers with nulls into doubles.
    integers = [
        {"name": c.name, "field_name": c.name, "pandas_type": "int64", "numpy_type": "Int64", "metadata": None}
        for c in table.columns
        if c.type == "integer"
    ]
    hint = json.dumps({"index_columns": [], "column_indexes": [], "columns": integers})
    return pa.schema(
        [pa.field(c.name, _ARROW_TYPES[c.type], metadata={"description": c.description}) for c in table.columns],
        metadata={"format": f"{FORMAT_NAME}/{FORMAT_VERSION}", "description": table.description, "pandas": hint},
    )


def table_bytes(name: str, rows: Iterable[Row]) -> bytes:
    """Return the Parquet file, with the rows in the order of their keys."""
    table = pa.Table.from_pylist(list(rows), _arrow_schema(name))
    order = [(column, "ascending") for column in table.column_names[: TABLES[name].key_length]]
    sink = pa.BufferOutputStream()
    pq.write_table(table.sort_by(order), sink)
    return sink.getvalue().to_pybytes()


def load_contents(folder: Folder, problems: list[str]) -> Contents:
    """Read all that can be read, and add to the problems what cannot, or is not as the manifest says."""
    contents = Contents({name: _read_table(folder, name, problems) for name in TABLES})
    for name in sorted(folder.manifest.hashes.keys() - set(map(table_file, TABLES))):
        content = folder.read(name, problems)
        if content is not None and name.startswith(_RESULT_FOLDERS):
            contents.files[name] = content
    return contents


def _read_table(folder: Folder, name: str, problems: list[str]) -> list[Row]:
    content = folder.read(table_file(name), problems)
    if content is None:
        return []
    schema = _arrow_schema(name)
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        if file.metadata.num_rows > MAX_ROWS:
            raise ValueError(f"it has more than {MAX_ROWS} rows")
        rows = file.read(use_threads=False).select(schema.names).cast(schema).to_pylist()
    except (pa.ArrowException, OSError, KeyError, ValueError) as error:
        problems.append(f"{table_file(name)} cannot be read: {error}")
        return []
    counts = Counter(map(TABLES[name].key, rows))
    problems += (f"the table {name} has {count} rows for {key}" for key, count in counts.items() if count > 1)
    return [row for row in rows if counts[TABLES[name].key(row)] == 1]
