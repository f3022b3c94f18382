import json

import pytest

from tests.programs.samples import DUALITY_GAP, NEARLY_PARALLEL, root_of_two, sdpa

PROVED = {"certified": True, "certified_for": "the file as written", "notes": []}


def optimum(value, lower, upper):
    return {"status": "optimal", "primal": value, "dual": value, "digits": 5, "lower": lower, "upper": upper} | PROVED


@pytest.mark.parametrize(
    ("c", "status", "answer"),
    [
        ("1", 0, optimum("0.33333", "0.33333", "0.33334")),
        ("0", 0, optimum("0.00000", "0.00000", "0.00000")),
        ("-1", 1, {"status": "dual_infeasible"} | PROVED),
    ],
)
def test_values_are_printed_only_when_optimal(cli, tmp_path, c, status, answer):
    (tmp_path / "problem").write_text(f"1\n1\n1\n{c}\n0 1 1 1 1\n1 1 1 1 3\n")
    result = cli("solve", tmp_path / "problem", "--digits", 5, "--json")
    assert (result.exit_code, json.loads(result.stdout)) == (status, answer)


def printed(result):
    return dict(line.split(maxsplit=1) for line in result.stdout.splitlines())


def test_a_gap_has_both_values_and_is_no_optimum(cli, tmp_path):
    (tmp_path / "problem").write_text(DUALITY_GAP)
    result = cli("solve", tmp_path / "problem", "--digits", 2)
    values = {"primal": "0.00", "dual": "-1.00", "digits": "2", "lower": "-1.00", "upper": "0.00"}
    assert (result.exit_code, printed(result)) == (1, {"status": "duality_gap", "certified": "true"} | values)


def test_an_answer_that_dropping_has_changed_stands_beside_the_other(cli, tmp_path):
    (tmp_path / "problem").write_text(NEARLY_PARALLEL)
    lines = printed(cli("solve", tmp_path / "problem", "--digits", 5))
    assert lines["primal"] == "1.81001" and lines["certified"] == "false" and "lower" not in lines
    assert lines["as_written"].startswith("optimal, 1.00000, certified; --exact")
    both, exact = (json.loads(cli("solve", tmp_path / "problem", "--json", *flag).stdout) for flag in ([], ["--exact"]))
    assert both["as_written"] == exact


def test_short_data_are_taken_as_written_with_the_other_answer_beside_them(cli, tmp_path):
    rows = [(0, 1, 1, 1, 0.3536), (1, 1, 1, 1, 1), (0, 1, 2, 2, -0.7071), (1, 1, 2, 2, -2)]
    (tmp_path / "problem").write_text(sdpa([-3], [0, 0], [*rows, (2, 1, 2, 2, -1), (2, 1, 3, 3, 1)]))
    lines = printed(cli("solve", tmp_path / "problem"))
    assert lines["status"] == "primal_infeasible" and lines["if_rounded"].startswith("optimal, 0.0")


def test_signs_of_trouble_are_on_stdout(cli, tmp_path):
    (tmp_path / "problem").write_text(sdpa([2, 2], [1], root_of_two(1, 1)))
    plain, as_json = (cli("solve", tmp_path / "problem", "--digits", 5, *flag).stdout for flag in ([], ["--json"]))
    assert "\nwarning " in plain and "no interior point" in json.loads(as_json)["warning"]


def test_a_folder_is_not_a_problem(cli, tmp_path):
    result = cli("solve", tmp_path)
    assert (result.exit_code, result.stdout) == (2, "") and "cannot be read" in result.stderr
