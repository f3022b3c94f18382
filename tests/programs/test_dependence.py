import pytest

from artifact.programs.dependence import select_equations
from artifact.programs.reader import read_problem

THIRD = "0." + "3" * 40


@pytest.mark.parametrize(
    ("rows", "kept", "contradict"),
    [
        pytest.param(["1 0 = 1", "0 1 = 1"], 2, False, id="independent"),
        pytest.param(["1 2 = 1", "2 4 = 2", "0 0 = 0"], 1, False, id="exactly dependent"),
        pytest.param(["1 2 = 1", "2 4 = 3"], 1, True, id="exactly contradictory"),
        pytest.param(["1 2 = 1", "0 0 = 1"], 1, True, id="0 = 1"),
        pytest.param(["3 1 = 1", f"1 {THIRD} = {THIRD}"], 1, False, id="40 digits"),
        pytest.param(["3 1 = 1", f"1 {THIRD} = 0.34"], 1, True, id="40 digits, contradictory"),
        pytest.param(["3 1 = 1", "1 0.333333 = 0.333333"], 1, False, id="6 digits"),
        pytest.param(["3 1 = 1", "1 0.333333 = 0.34"], 2, False, id="6 digits that agree by chance"),
        pytest.param(["3 3 = 1", "1 1 = 0.333333"], 1, False, id="only c is rounded"),
        pytest.param(["0.1 1 = 1", "0.30000000000000004 3 = 3"], 1, False, id="doubles"),
        pytest.param(["1 1 = 1", "1 1.00000000000000000001 = 1"], 2, False, id="near, but typed exactly"),
        pytest.param(["3 1 = 1", f"1 {THIRD[:22]}1234512345123451234 = {THIRD}"], 2, False, id="near, beyond rounding"),
        pytest.param(["1e8 0.123456 = 1", "1e8 0.654321 = 1"], 2, False, id="columns of different sizes"),
    ],
)
def test_equations_are_dropped_only_within_the_rounding_of_the_file(tmp_path, rows, kept, contradict):
    rows = [row.split() for row in rows]
    entries = (f"{m} 1 {i} {i} {row[i - 1]}" for m, row in enumerate(rows, 1) for i in (1, 2))
    (tmp_path / "lp").write_text("\n".join([f"{len(rows)}\n1\n-2", " ".join(row[-1] for row in rows), *entries]))
    selection = select_equations(read_problem(tmp_path / "lp"))
    assert (len(selection.kept), selection.contradict) == (kept, contradict)
    assert bool(selection.notes) == (kept < len(rows))
