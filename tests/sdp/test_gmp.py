import re
from dataclasses import replace
from pathlib import Path

import pytest
from flint import fmpq

from artifact.errors import ComputationError
from artifact.sdp.gmp import SolverUnavailableError, solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Point, Problem

CORNER = (0, 0, 0)
THIRD = Problem((1,), {CORNER: fmpq(1)}, [{CORNER: fmpq(3)}], [fmpq(1)])


@pytest.fixture(autouse=True)
def private_logs(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def named_log(error):
    return Path(re.search(r"see (\S+)", str(error.value))[1])


def test_least_x_with_3x_at_least_1_is_a_third_to_100_digits(tmp_path):
    point = solve_to_optimality(THIRD, Parameters.for_digits(101), "third").point
    assert abs(THIRD.primal_value(point.x) - fmpq(1, 3)) < fmpq(1, 10**100)
    assert abs(THIRD.dual_value(point.y) - fmpq(1, 3)) < fmpq(1, 10**100)
    assert not list(tmp_path.iterdir())


def test_data_keep_digits_that_a_double_would_lose():
    bound = 1 + fmpq(1, 10**40)
    problem = Problem((-2,), {CORNER: bound}, [{CORNER: fmpq(1), (0, 1, 1): fmpq(1)}], [fmpq(1)])
    point = solve_to_optimality(problem, Parameters.for_digits(50), "diagonal").point
    assert abs(point.x[0] - bound) < fmpq(1, 10**48)


def test_a_start_near_the_optimum_saves_iterations():
    step = fmpq(1, 10**27)
    start = Point([fmpq(1, 3) + step], {CORNER: 3 * step}, {CORNER: fmpq(1, 3)})
    assert 1 <= solve_to_optimality(THIRD, Parameters.for_digits(30), "third", start).iterations <= 5


def test_a_start_outside_the_cone_is_not_optimal_although_it_has_no_gap_and_no_residual():
    other = (0, 1, 1)
    problem = Problem((2,), {CORNER: fmpq(1)}, [{CORNER: fmpq(1), other: fmpq(1)}], [fmpq(1)])
    start = Point([fmpq(2)], {CORNER: fmpq(1), other: fmpq(2)}, {CORNER: fmpq(2), other: fmpq(-1)})
    with pytest.raises(ComputationError, match="outside the cone"):
        solve_to_optimality(problem, Parameters.for_digits(30), "forged", start)


def test_a_run_that_is_not_optimal_names_the_problem_and_its_log():
    with pytest.raises(ComputationError, match=r"third: .* not at an optimum") as error:
        solve_to_optimality(THIRD, replace(Parameters.for_digits(30), max_iteration=3), "third")
    assert "phase.value" in named_log(error).read_text()


def test_a_time_out_is_an_error():
    with pytest.raises(ComputationError, match=r"third: .* did not finish"):
        solve_to_optimality(THIRD, Parameters.for_digits(30), "third", time_limit=1e-4)


def test_a_crash_is_an_error(tmp_path, monkeypatch):
    crashing = tmp_path / "crashing.py"
    crashing.write_text("import os; print('last words', flush=True); os.kill(os.getpid(), 9)")
    monkeypatch.setattr("artifact.sdp.worker.__file__", str(crashing))
    with pytest.raises(ComputationError, match=r"third: .* signal 9") as error:
        solve_to_optimality(THIRD, Parameters.for_digits(30), "third")
    assert "last words" in named_log(error).read_text()


def test_an_extension_that_does_not_load_points_to_the_image(tmp_path, monkeypatch):
    (tmp_path / "sdpap" / "sdpacall").mkdir(parents=True)
    (tmp_path / "sdpap" / "__init__.py").touch()
    (tmp_path / "sdpap" / "sdpacall" / "sdpa.so").write_text("not a library")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(SolverUnavailableError, match=r"sdpa\.so.*Docker image"):
        solve_to_optimality(THIRD, Parameters.for_digits(30), "third")
