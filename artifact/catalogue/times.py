"""Dates, times and intervals that Python's types cannot hold. They are given as DuckDB's text for them.

Python would turn infinity into the year 9999 and a month into 30 days, and would drop nanoseconds.
"""

import re
from typing import Any

import duckdb
from duckdb.sqltypes import VARCHAR, DuckDBPyType

_BEYOND_PYTHON = re.compile(r"infinity|[0-9] (year|month)|:[0-9]{2}\.[0-9]{7}")


def type_as_text(kind: DuckDBPyType) -> DuckDBPyType:
    """Return the type with text in the place of every date, time and interval, however deep."""
    if kind.id.startswith(("date", "time", "interval", "variant")):
        return VARCHAR
    if kind.id not in ("list", "array", "struct", "tuple", "union", "map"):
        return kind
    children: list[Any] = kind.children
    # A union's first child is its tag, and an array's second is its length.
    children = {"union": children[1:], "array": children[:1]}.get(kind.id, children)
    names, types = [name for name, _ in children], [type_as_text(child) for _, child in children]
    if types == [child for _, child in children]:
        return kind
    if kind.id in ("list", "array"):
        return duckdb.list_type(*types)
    if kind.id == "map":
        return duckdb.map_type(*types)
    if kind.id == "tuple":
        return duckdb.sqltype(f"TUPLE({', '.join(map(str, types))})")
    return (duckdb.union_type if kind.id == "union" else duckdb.struct_type)(dict(zip(names, types, strict=True)))


def faithful(value: Any, as_text: Any) -> Any:
    """Return the value, with the parts that it gets wrong taken from its twin of `type_as_text`."""
    if isinstance(as_text, str):
        return as_text if _BEYOND_PYTHON.search(as_text) else value
    if isinstance(value, dict):
        if len(value) != len(as_text):  # two keys have become one
            return as_text
        return dict(map(faithful, value.items(), as_text.items()))
    if isinstance(value, list | tuple):
        return type(value)(map(faithful, value, as_text))
    return value
