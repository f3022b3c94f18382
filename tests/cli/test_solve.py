import json

import pytest


@pytest.mark.parametrize(
    ("c", "status", "answer"),
    [
        ("1", 0, {"status": "optimal", "primal": "0.33333", "dual": "0.33333", "digits": 5, "notes": []}),
        ("0", 0, {"status": "optimal", "primal": "0.00000", "dual": "0.00000", "digits": 5, "notes": []}),
        ("-1", 1, {"status": "dual_infeasible", "notes": []}),
    ],
)
def test_values_are_printed_only_when_optimal(cli, tmp_path, c, status, answer):
    (tmp_path / "problem").write_text(f"1\n1\n1\n{c}\n0 1 1 1 1\n1 1 1 1 3\n")
    result = cli("solve", tmp_path / "problem", "--digits", 5, "--json")
    assert (result.exit_code, json.loads(result.stdout)) == (status, answer)


def test_a_folder_is_not_a_problem(cli, tmp_path):
    result = cli("solve", tmp_path)
    assert (result.exit_code, result.stdout) == (2, "") and "cannot be read" in result.stderr
