import io
import json

import numpy as np
import pytest
from scipy.io import savemat

from artifact.errors import InputError
from artifact.experiments.reading.counts import load_counts
from tests.experiments.samples import isotropic, same_settings, sampled

PAIRS = sampled(isotropic(2, 3, 0.9), 9000, np.random.default_rng(0))
COUNTS = same_settings(PAIRS)
FULL = PAIRS.swapaxes(1, 2).reshape(6, 6)
RECORDS = [[*index, int(count)] for index, count in np.ndenumerate(PAIRS)]
NAMES = ["x", "y", "a", "b", "count"]


def text(rows, separator=",", number=str):
    lines = [separator.join(cell if isinstance(cell, str) else number(cell) for cell in row) for row in rows]
    return "\n".join(lines) + "\n"


def labelled(table, labels, corner=""):
    return [[corner, *labels], *([label, *row] for label, row in zip(labels, table.tolist(), strict=True))]


def with_totals(table):
    table = np.vstack([table, table.sum(axis=0)])
    return np.column_stack([table, table.sum(axis=1)])


def saved(save, *arrays, **named):
    content = io.BytesIO()
    save(content, *arrays, **named)
    return content.getvalue()


def cell_array(*items):
    cells = np.empty(len(items), object)
    cells[:] = items
    return cells


def write(folder, name, content):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def assert_clean(counts, expected=COUNTS):
    assert counts.are_raw
    assert np.array_equal([counts.tables[x, x] for x in range(len(counts.outcomes))], expected)


ONE_SETTING = {
    "bare": text,
    "savetxt": lambda table: saved(np.savetxt, table, header="run 3 of 12"),
    "aligned": lambda table: "Run 7\n\n" + text(table, " ", "{:8d}".format),
    "words as labels": lambda table: text(labelled(table, ["mode 0", "mode 1", "mode 2"]), " "),
    "columns reversed": lambda table: text(row[::-1] for row in labelled(table, ["H", "V", "D"], "mode")),
    "spaced": lambda table: text(labelled(table, [0, 1, 2]), ", "),
    "remarks around": lambda table: "Filter,none\n" + text(table) + "Seconds,10\n",
    "data frame": lambda table: text(labelled(table, [0, 1, 2])),
    "header alone": lambda table: text([[0, 1, 2], *table]),
    "row labels alone": lambda table: text(labelled(table, [1, 2, 3])[1:]),
    "corner of text": lambda table: text(labelled(table, [-1, 0, 1], "a\\b"), "\t").encode("utf-16"),
    "corner of zero": lambda table: text(labelled(table, [1, 2, 3], 0)),
    "totals": lambda table: text(with_totals(table)),
    "named totals": lambda table: text(labelled(with_totals(table), ["H", "V", "D", "Total"])),
    "german": lambda table: ("Zählraten;;\nZeit;1,5;\n" + text(table, ";", "{},0".format)).encode("cp1252"),
    "spaces in thousands": lambda table: text(table, ";", "{:,}".format).replace(",", "\xa0"),
    "stray quote": lambda table: '"5 mm crystal\r' + text(table).replace("\n", "\r"),
    "no byte-order mark": lambda table: text(table).encode("utf-16-le"),
}

ALL_SETTINGS = {
    "stack.npy": saved(np.save, COUNTS),
    "settings-last.npy": saved(np.save, np.moveaxis(COUNTS, 0, 2)),
    "xyab.npy": saved(np.save, PAIRS),
    "abxy.npy": saved(np.save, PAIRS.transpose(2, 3, 0, 1)),
    "xayb.npy": saved(np.save, PAIRS.swapaxes(1, 2)),
    "full.npy": saved(np.save, FULL),
    "records.npy": saved(np.save, RECORDS),
    "each.npz": saved(np.savez, z=COUNTS[0], x=COUNTS[1], seconds=10, modes=[0, 1, 2]),
    "full.mat": saved(savemat, {"C": FULL, "seconds": 10, "title": "run"}),
    "cells.mat": saved(savemat, {"C": cell_array(*COUNTS)}),
    "stack.json": json.dumps(COUNTS.tolist()),
    "named.json": json.dumps({"title": "run", "modes": [0, 1, 2], "Z": COUNTS[0].tolist(), "X": COUNTS[1].tolist()}),
    "objects.json": json.dumps([{"basis": "any", "counts": table.tolist()} for table in COUNTS]),
    "records.json": json.dumps({"rows": [dict(zip(NAMES, row, strict=True)) for row in RECORDS]}),
    "columns.json": json.dumps(dict(zip(NAMES, np.transpose(RECORDS).tolist(), strict=True))),
    "full.csv": text(FULL),
    "full-labelled.csv": text(labelled(FULL, [0, 1, 2] * 2)),
    "stacked.txt": "".join(f"Setting {x}\n{text(table, ' ')}\n" for x, table in enumerate(COUNTS)),
    "stacked-labelled.csv": "".join(text(labelled(table, [0, 1, 2], "a")) for table in COUNTS),
    "side-by-side.csv": text(np.hstack(COUNTS)),
    "records.csv": text([NAMES, *RECORDS]),
    "reversed.tsv": text([row[::-1] for row in [NAMES, *RECORDS[::-1]]], "\t"),
    "no-header.dat": text(RECORDS, " "),
    "comment-header.txt": saved(np.savetxt, np.roll(RECORDS, 2, axis=1), header="b count x y a"),
    "words.csv": text(
        [["Alice's basis", "Bob's basis", "Alice", "Bob", "Coincidences (10 s)"]]
        + [["ZX"[x], "ZX"[y], ["012", "uvw"][x][a], ["012", "uvw"][y][b], count] for x, y, a, b, count in RECORDS]
    ),
    "one-setting-column.csv": text([["basis", *NAMES[2:]], *(row[1:] for row in RECORDS if row[0] == row[1])]),
}

BAD = {
    "empty.csv": ("", "no table of numbers"),
    "sheet.xlsx": (b"PK\3\4\0\0", "save a spreadsheet as CSV"),
    "nan.csv": ("NaN,1\n2,50\n50,1\n2,50\n", "line 1, column 1: 'NaN' is not a number"),
    "hole.csv": ("50,1\n2,\n50,\n2,50\n50,1\n2,50\n", "line 2, column 2: the cell is empty"),
    "longer.csv": ("50,1\n1,200,3\n50,1\n2,50\n", "line 2, column 3: '3' is a number, where"),
    "thousands.csv": ("1.200;3\n4;1.300\n" * 2, "ambiguous: '1.200'"),
    "two-marks.csv": ("1.5;3\n4;1,5\n" * 2, "decimal point, but '1,5' a decimal comma"),
    "short.csv": (text(FULL[:5]), r"shape \(5, 6\), but each setting needs a square table"),
    "one-setting.csv": (text(np.eye(4, dtype=int) * 500 + 9), "if it is one setting, give the tables of the others"),
    "unmeasured-pairs.csv": (text(np.eye(6, dtype=int) * 500), "give --dimension"),
    "lost-column.csv": (text(row[:-1] for row in labelled(COUNTS[0], [0, 1, 2])), "first column looks like labels"),
    "lost-qubit-column.csv": (",0\n0,500\n1,3\n", "first column looks like labels"),
    "events.csv": (text(row[:4] for row in [NAMES, *RECORDS]), "names x, y, a and b, but no count"),
    "first-row.txt": ("about " + text(RECORDS, " "), "line 1 has 6 cells"),
    "empty.json": ("[[]]", "the table is empty"),
    "null.json": ("[[[9, null], [1, 9]], [[9, 1], [1, 9]]]", r"\(1, 1, 2\) is not a finite number"),
    "repeated.csv": (text([NAMES, *RECORDS, RECORDS[0]]), "line 38 repeats"),
    "hits-alone.csv": (text([NAMES, *(row for row in RECORDS if row[2] == row[3])]), "only the outcomes that agree"),
    "two-counts.csv": (text([["counts", *NAMES], *([1, *row] for row in RECORDS)]), "a second column for count"),
    "lost-count.csv": (text([NAMES, RECORDS[0][:4], *RECORDS[1:]]), "line 2, column 5: the cell is empty"),
    "lost-outcome.csv": (text([NAMES, *(row for row in RECORDS if row[3])]), "Alice has the outcomes.* but Bob 1, 2"),
    "nothing.npy": (saved(np.save, COUNTS * [[[1]], [[0]]]), "table 2 has no counts"),
    "nan.npy": (saved(np.save, COUNTS * np.nan), r"entry at \(1, 1, 1\) is not a finite number"),
    "complex.npy": (saved(np.save, COUNTS * 1j), "an assemblage takes no --bob"),
    "two-stacks.npz": (saved(np.savez, counts=COUNTS, accidentals=COUNTS), "beside other tables.*accidentals"),
    "many.npy": (saved(np.save, np.ones((31, 2, 2))), "31 settings"),
}


@pytest.mark.parametrize("form", ONE_SETTING)
def test_a_file_for_each_setting(form, tmp_path):
    assert_clean(load_counts([write(tmp_path, f"{x}.txt", ONE_SETTING[form](COUNTS[x])) for x in range(2)]))


@pytest.mark.parametrize("name", ALL_SETTINGS)
def test_one_file_for_all_settings(name, tmp_path):
    counts = load_counts(write(tmp_path, name, ALL_SETTINGS[name]))
    assert_clean(counts)
    assert name in counts.notes[1]


@pytest.mark.parametrize("name", BAD)
def test_a_refusal_names_the_file_and_the_cause(name, tmp_path):
    content, message = BAD[name]
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load_counts(write(tmp_path, name, content))


@pytest.mark.parametrize(("k", "d"), [(2, 2), (3, 2), (2, 3), (3, 3), (2, 6), (3, 4), (4, 3), (3, 7)])
def test_the_blocks_of_a_full_table_are_found_or_given(k, d):
    pairs = sampled(isotropic(k, d, 0.8), 5000, np.random.default_rng(1))
    full = pairs.swapaxes(1, 2).reshape(k * d, k * d)
    for source in full, pairs, pairs.transpose(2, 3, 0, 1):
        for outcomes in (), (d,), (d,) * k:
            assert_clean(load_counts(source, outcomes), same_settings(pairs))
    assert "guessed" in load_counts(full).notes[1]


def test_as_many_settings_as_outcomes(tmp_path):
    counts = same_settings(sampled(isotropic(3, 3, 0.8), 5000, np.random.default_rng(2)))
    assert_clean(load_counts(counts), counts)
    assert "this result is for the wrong tables" in load_counts(np.moveaxis(counts, 0, 2)).notes[1]
    for stack in counts, np.moveaxis(counts, 0, 2):
        assert_clean(load_counts(write(tmp_path, "C.mat", saved(savemat, {"C": stack}))), counts)


def test_small_counts_are_not_taken_for_labels(tmp_path):
    for counts in [[[0, 1], [9, 0]], [[9, 0], [1, 9]]], [[[1, 0], [0, 1]]] * 3, [[[9, 0, 1], [0, 9, 0], [1, 0, 9]]] * 2:
        assert_clean(load_counts(write(tmp_path, "stacked.csv", text(np.vstack(counts)))), counts)


def test_rows_that_are_absent_count_as_zero_and_are_named(tmp_path):
    counts = load_counts(write(tmp_path, "rows.csv", text([NAMES, RECORDS[0], *RECORDS[2:]])))
    assert counts.tables[0, 0][0, 1] == 0 and "0 for the 1 rows that are absent" in counts.notes[1]


def test_decimal_commas_are_frequencies(tmp_path):
    counts = load_counts(write(tmp_path, "f.txt", "0,475 0,025\n0,025 0,475\n" * 2))
    assert counts.tables[1, 1][0, 1] == 0.025 and not counts.are_raw


def test_one_table_cannot_pass_for_two(tmp_path):
    path = write(tmp_path, "z.csv", text(COUNTS[0]))
    with pytest.raises(InputError, match="given twice"):
        load_counts([path, str(path)])
    assert "the tables 1 and 2 are the same" in load_counts([COUNTS[0], COUNTS[0] / 7]).notes[-1]
