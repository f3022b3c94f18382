"""All files of a catalogue: results, tables, example queries, a Frictionless data package and the manifest."""

import json
from pathlib import Path

from artifact.catalogue.contents import Contents, Scope
from artifact.catalogue.folder import MANIFEST, Manifest, sha256
from artifact.catalogue.parquet import table_bytes
from artifact.catalogue.schema import FORMAT_NAME, FORMAT_VERSION, TABLES, Column, table_file

_QUERIES = Path(__file__).parent / "queries"


def catalogue_files(contents: Contents, scope: Scope, about_the_run: dict[str, object]) -> dict[str, bytes]:
    files = contents.files | {table_file(name): table_bytes(name, contents.rows(name)) for name in TABLES}
    files |= {f"queries/{path.name}": path.read_bytes() for path in _QUERIES.glob("*.sql")}
    files["datapackage.json"] = (json.dumps(_data_package(), indent=1) + "\n").encode()
    manifest = Manifest(scope, {name: sha256(content) for name, content in files.items()})
    return files | {MANIFEST: manifest.text(about_the_run).encode()}


def _data_package() -> dict[str, object]:
    return {
        "name": FORMAT_NAME,
        "title": "Results reproduced from 'k-fold unbiased measurements and maximal incompatibility'",
        "version": f"{FORMAT_VERSION}.0.0",
        "licenses": [{"name": "MIT"}],
        "resources": [
            {
                "name": name,
                "description": table.description,
                "type": "table",
                "path": table_file(name),
                "format": "parquet",
                "schema": {"fields": list(map(_field, table.columns))},
            }
            for name, table in TABLES.items()
        ],
    }


def _field(column: Column) -> dict[str, str]:
    return {"name": column.name, "type": column.type, "description": column.description}
