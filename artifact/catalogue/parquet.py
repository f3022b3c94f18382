"""Tables as Parquet files with explicit Arrow schemas, and loading a whole catalogue."""

import json
from collections import Counter
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.parquet as pq

from artifact.catalogue.contents import RESULT_FOLDERS, Contents, instance_file
from artifact.catalogue.folder import COMMITTED, MANIFEST, MAX_FILE_BYTES, Folder
from artifact.catalogue.migration import values_not_stored
from artifact.catalogue.schema import FORMAT_NAME, FORMAT_VERSION, TABLES, Row, table_file

MAX_ROWS = 100_000

_ARROW_TYPES = {"integer": pa.int64(), "number": pa.float64(), "string": pa.string(), "boolean": pa.bool_()}


def arrow_schema(name: str, version: int = FORMAT_VERSION) -> pa.Schema:
    table = TABLES[name]
    columns = table.columns_in(version)
    # Without this hint pandas, and Frictionless through it, turn a column of integers with nulls into doubles.
    integers = [
        {"name": c.name, "field_name": c.name, "pandas_type": "int64", "numpy_type": "Int64", "metadata": None}
        for c in columns
        if c.type == "integer"
    ]
    hint = json.dumps({"index_columns": [], "column_indexes": [], "columns": integers})
    return pa.schema(
        [pa.field(c.name, _ARROW_TYPES[c.type], metadata={"description": c.description}) for c in columns],
        metadata={"format": f"{FORMAT_NAME}/{version}", "description": table.description, "pandas": hint},
    )


def table_bytes(name: str, rows: Iterable[Row]) -> bytes:
    """Return the Parquet file, with the rows in the order of their keys."""
    table = pa.Table.from_pylist(list(rows), arrow_schema(name))
    order = [(column, "ascending") for column in table.column_names[: TABLES[name].key_length]]
    sink = pa.BufferOutputStream()
    pq.write_table(table.sort_by(order), sink)
    return sink.getvalue().to_pybytes()


def load_contents(folder: Folder, problems: list[str]) -> Contents:
    """Read all that can be read, and add to the problems what cannot, or is not as the manifest says."""
    contents = Contents({name: _read_table(folder, name, problems) for name in TABLES})
    for name in sorted(folder.manifest.hashes.keys() - set(map(table_file, TABLES))):
        content = folder.read(name, problems)
        if content is not None and name.startswith(RESULT_FOLDERS):
            contents.files[name] = content
    unlisted = set(map(instance_file, folder.manifest.scope.cells)) - folder.manifest.hashes.keys()
    problems += (f"{name} is not in the manifest" for name in sorted(unlisted) if folder.locate(name))
    if (folder.path / COMMITTED / MANIFEST).exists():
        problems.append(f"a run was stopped with files still in {COMMITTED}; the next run moves them into place")
    return contents


def _read_table(folder: Folder, name: str, problems: list[str]) -> list[Row]:
    version = folder.manifest.version
    content = folder.read(table_file(name), problems) if TABLES[name].columns_in(version) else None
    if content is None:
        return []
    try:
        rows = [row | values_not_stored(name, version) for row in _rows(content, arrow_schema(name, version))]
    except (pa.ArrowException, OSError, KeyError, ValueError) as error:
        problems.append(f"{table_file(name)} cannot be read: {error}")
        return []
    counts = Counter(map(TABLES[name].key, rows))
    problems += (f"the table {name} has {count} rows for {key}" for key, count in counts.items() if count > 1)
    return [row for row in rows if counts[TABLES[name].key(row)] == 1]


def _rows(content: bytes, schema: pa.Schema) -> list[Row]:
    """Take only the schema's own columns and types, so that any other reader of the file sees the same values."""
    metadata = pq.read_metadata(pa.BufferReader(content))
    unpacked = sum(metadata.row_group(index).total_byte_size for index in range(metadata.num_row_groups))
    if metadata.num_rows > MAX_ROWS or unpacked > MAX_FILE_BYTES:
        raise ValueError("it is larger than the limit")
    if metadata.schema.names != schema.names:
        raise ValueError(f"its columns are not {', '.join(schema.names)}")
    texts = [field.name for field in schema if field.type == pa.string()]
    table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read(use_threads=False)
    for field, column in zip(schema, table.columns, strict=True):
        found = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
        if (pa.string() if found == pa.large_string() else found) != field.type:
            raise ValueError(f"its column {field.name} has the type {found}")
    # One long text can stand in many rows.
    words = (word for name in texts for chunk in table[name].chunks for word in chunk.dictionary.to_pylist())
    if max(map(len, words), default=0) * metadata.num_rows > MAX_FILE_BYTES:
        raise ValueError("it is larger than the limit")
    return table.to_pylist()
