"""Changing a catalogue as a forger would, with the hashes made to fit."""

import hashlib
import json

import pyarrow as pa
import pyarrow.parquet as pq


def edit_manifest(folder, edit):
    manifest = json.loads((folder / "manifest.json").read_text())
    edit(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))


def replace_file(folder, name, content):
    (folder / name).write_bytes(content)
    edit_manifest(folder, lambda manifest: manifest["sha256"].update({name: hashlib.sha256(content).hexdigest()}))


def edit_json(folder, name, edit):
    fields = json.loads((folder / name).read_text())
    edit(fields)
    replace_file(folder, name, json.dumps(fields).encode())


def edit_table(folder, table, edit):
    sink = pa.BufferOutputStream()
    pq.write_table(edit(pq.read_table(folder / f"{table}.parquet")), sink)
    replace_file(folder, f"{table}.parquet", sink.getvalue().to_pybytes())


def edit_rows(folder, table, edit):
    edit_table(folder, table, lambda old: pa.Table.from_pylist(edit(old.to_pylist()), old.schema))


def change_row(folder, table, index, **values):
    edit_rows(folder, table, lambda rows: [row | values if i == index else row for i, row in enumerate(rows)])


def change_quantity(folder, claim, quantity, text):
    def changed(row):
        return row | {"value_text": text} if (row["claim"], row["quantity"]) == (claim, quantity) else row

    edit_rows(folder, "measurements", lambda rows: list(map(changed, rows)))


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
