import json
import os
import signal
import threading
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

import artifact
from artifact.catalogue import query as query_module
from artifact.catalogue.query import plan_drawing
from tests.tampering import snapshot

RELEASED = Path(__file__).parents[1] / "released" / "catalogue-2"
SQL = "SELECT k, value_text FROM hierarchy WHERE k = 3 AND n = 4"
VALUE = "0.596856471680698277666574462036"


@pytest.mark.parametrize(
    ("output_format", "line"),
    [("table", f"3  {VALUE}"), ("csv", f"3,{VALUE}"), ("markdown", f"| 3 | {VALUE} |"), ("latex", rf"3 & {VALUE} \\")],
)
def test_formats(cli, level_1, output_format, line):
    assert line in cli("query", SQL, "--catalogue", level_1, "--format", output_format).stdout.splitlines()


def test_json_is_a_list_of_rows(cli, level_1):
    result = cli("query", f"-- a comment first, where k = 3\n{SQL}", "--catalogue", level_1, "--format", "json")
    assert json.loads(result.stdout) == [{"k": 3, "value_text": VALUE}]


def test_a_folder_with_an_odd_name_is_just_a_name(level_1):
    odd = level_1.rename(level_1.parent / "k=9 it's [a] *")
    assert artifact.query(SQL, odd).rows == [(3, VALUE)]


@pytest.mark.parametrize(
    "sql",
    [
        "",
        "SELEC 1",
        "SELECT nothing FROM hierarchy",
        "DELETE FROM hierarchy",
        "EXPLAIN ANALYZE DELETE FROM hierarchy",
        "CREATE TABLE panel AS PIVOT roots ON n USING first(k)",
        "CREATE TEMP TABLE panel AS PIVOT roots ON n USING first(k)",
        "SELECT 1; SELECT 2",
        "COPY hierarchy TO 'claims.parquet'",
        "EXPLAIN ANALYZE COPY hierarchy TO 'claims.parquet'",
        "ATTACH 'new.db'",
        "SET enable_external_access = true",
        "LOAD httpfs",
        "FROM read_text('manifest.json')",
        "FROM 'hierarchy.parquet'",
    ],
)
def test_bad_sql_and_sql_that_reaches_for_files_get_status_2(cli, level_1, monkeypatch, sql):
    monkeypatch.chdir(level_1)
    before = snapshot(level_1)
    result = cli("query", sql, "--catalogue", ".")
    assert (result.exit_code, result.stdout) == (2, "")
    assert snapshot(level_1) == before


def test_extensions_cannot_be_fetched(level_1):
    names = "autoinstall_known_extensions", "autoload_known_extensions", "enable_external_access"
    sql = "SELECT " + ", ".join(f"current_setting('{name}')" for name in names)
    assert artifact.query(sql, level_1).rows == [(False, False, False)]


def test_a_changed_table_gives_a_warning(level_1):
    (level_1 / "sizes.parquet").write_bytes((level_1 / "claims.parquet").read_bytes())
    with pytest.warns(UserWarning, match="sizes.parquet does not have the hash"):
        artifact.query(SQL, level_1)


def test_pivot_lays_out_a_panel(level_1):
    result = artifact.query("PIVOT (SELECT k, n, value FROM hierarchy) ON n USING first(value) ORDER BY k", level_1)
    assert result.columns == ("k", *"2345678") and result.rows[2][:2] == (4, 0.75)


def test_a_plan_keeps_its_lines(level_1):
    result = artifact.query("/* é */ EXPLAIN PIVOT roots ON n USING first(k)", level_1)
    assert plan_drawing(result).splitlines() == result.rows[0][1].splitlines()
    assert plan_drawing(artifact.query(SQL, level_1)) is None


def test_lists_structs_blobs_and_time_zones_print_as_values(cli, level_1):
    sql = r"SELECT [1.50, NULL], {'a': 'x, y', 'b': [true]}, 'a\x00'::BLOB, year('2026-06-01 12:00+02'::TIMESTAMPTZ)"
    row = cli("query", f"{sql}, now()", "--catalogue", level_1, "--format", "csv").stdout.splitlines()[-1]
    assert row.startswith(r'"[1.50, null]","{""a"": ""x, y"", ""b"": [true]}",a\x00,2026,')


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("'infinity'::DATE", "infinity"),
        ("'-infinity'::TIMESTAMP", "-infinity"),
        ("'infinity'::TIMESTAMPTZ", "infinity"),
        ("'infinity'::TIMESTAMP_S", "infinity"),
        ("DATE '9999-12-31'", date.max),
        ("DATE '20000-01-01'", "20000-01-01"),
        ("NULL::DATE", None),
        ("'2020-01-01 00:00:00.123456789'::TIMESTAMP_NS", "2020-01-01 00:00:00.123456789"),
        ("'2020-01-01 00:00:00.5'::TIMESTAMP_NS", datetime(2020, 1, 1, microsecond=500_000)),
        ("INTERVAL 14 MONTH", "1 year 2 months"),
        ("INTERVAL 30 DAY", timedelta(30)),
        ("[['infinity'::DATE, DATE '2020-01-02', NULL]]", [["infinity", date(2020, 1, 2), None]]),
        ("['infinity'::DATE]::DATE[1]", ("infinity",)),
        ("""{'a "b': 'infinity'::DATE, 'c': 1.5::DOUBLE}""", {'a "b': "infinity", "c": 1.5}),
        ("row('infinity'::DATE, 1)", ("infinity", 1)),
        ("MAP {'infinity'::DATE: INTERVAL 1 MONTH}", {"infinity": "1 month"}),
        ("MAP {'infinity'::DATE: 1, DATE '9999-12-31': 2}", {"infinity": 1, "9999-12-31": 2}),
        ("union_value(a := 'infinity'::DATE)::UNION(a DATE, b INT)", "infinity"),
        ("'infinity'::DATE::VARIANT", "infinity"),
        ("0.123456789::DOUBLE::VARIANT", 0.123456789),
    ],
)
def test_a_time_that_python_cannot_hold_is_given_as_text(expression, value):
    result = artifact.query(f"SELECT 1 AS a, {expression} AS a", RELEASED)
    assert (result.columns, result.rows) == (("a", "a"), [(1, value)])


def test_times_print_as_they_are_and_in_their_order(cli, level_1):
    sql = "FROM (VALUES (DATE '2020-01-02', -INTERVAL 1 HOUR), ('infinity', INTERVAL 1 MONTH)) ORDER BY 1 DESC"
    lines = cli("query", sql, "--catalogue", level_1, "--format", "markdown").stdout.splitlines()
    assert lines[2:] == ["| infinity | 1 month |", "| 2020-01-02 | -(1:00:00) |"]
    pivot = "PIVOT (SELECT k, n, 'infinity'::DATE AS day FROM roots WHERE n = 2) ON n USING first(day) ORDER BY k"
    assert artifact.query(pivot, level_1).rows[0] == (2, "infinity")


def test_ctrl_c_stops_a_query_that_never_ends(level_1, monkeypatch):
    fetch = query_module._fetch

    def fetch_and_press_ctrl_c(*arguments):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        return fetch(*arguments)

    monkeypatch.setattr(query_module, "_fetch", fetch_and_press_ctrl_c)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            artifact.query("WITH RECURSIVE r(x) AS (SELECT 1 UNION ALL FROM r) SELECT count(*) FROM r", level_1)
    finally:
        signal.signal(signal.SIGINT, previous)
