"""`solve` with our starting point, and without it where it does not apply."""

import re
from decimal import Decimal

import pytest
from flint import fmpq

import artifact
from artifact.programs.reader import read_problem
from artifact.sdp.gmp import LOG_FILE, START_FILE
from artifact.sdp.problem import Point

SIZE = 10


@pytest.fixture
def largest_eigenvalue(tmp_path):
    """Write: maximise tr(J Y) such that tr Y = `trace`, with J the matrix of ones and a diagonal block beside it."""

    def write(trace):
        lines = ["1", "2", f"-2 {SIZE}", str(trace), "1 1 1 1 1", "1 1 2 2 1"]
        for row in range(1, SIZE + 1):
            lines += [f"1 2 {row} {row} 1", *(f"0 2 {row} {column} 1" for column in range(row, SIZE + 1))]
        (tmp_path / "file.dat-s").write_text("\n".join(lines) + "\n")
        return tmp_path / "file.dat-s"

    return write


def iterations(folder):
    return int(re.search(r"Iteration\s*=\s*(\d+)", (folder / LOG_FILE).read_text())[1])


def test_the_start_leaves_sdpa_only_its_test_and_a_bad_one_leaves_no_trace(largest_eigenvalue, tmp_path, monkeypatch):
    path, kept, messages = largest_eigenvalue(3000), tmp_path / "kept", []
    assert artifact.solve(path, keep=kept).primal == Decimal(3000 * SIZE)
    assert iterations(kept) == 0 and (kept / START_FILE).exists()

    # It has no gap and no residual, and the value 30; but X = 0.01 − J is not positive.
    x = [fmpq(1, 100)]
    y = {(0, 0, 0): fmpq(1485), (0, 1, 1): fmpq(1485)} | {(1, row, row): fmpq(3) for row in range(SIZE)}
    forged = Point(x, read_problem(path).problem.slack(x), y)
    monkeypatch.setattr("artifact.programs.attempts.central_point", lambda *_: forged)
    solution = artifact.solve(path, keep=kept, progress=messages.append)
    assert (solution.primal, solution.notes, messages) == (Decimal(3000 * SIZE), (), [])
    assert iterations(kept) > 10 and not (kept / START_FILE).exists()


def test_an_infeasible_problem_is_left_to_the_runs_from_scratch(largest_eigenvalue):
    assert artifact.solve(largest_eigenvalue(-1)).status == "dual_infeasible"
