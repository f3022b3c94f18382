import json
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq

from artifact.algebra.mu import conjectured_value
from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.programs.evidence import magnitude
from artifact.programs.solving import solve
from artifact.rounding import midpoint, parse_decimal, round_decimal
from artifact.sdp.gmp import FILES
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
from artifact.sdp.writer import problem_text

THIRD = "1\n1\n1\n1\n0 1 1 1 1\n1 1 1 1 3\n"


@pytest.fixture
def write(tmp_path):
    def write(text, name="problem.dat-s"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_100_digits(write):
    solution = solve(write(THIRD), digits=100)
    assert (solution.status, solution.digits, solution.notes) == ("optimal", 100, ())
    assert solution.primal == solution.dual == Decimal("0." + "3" * 100)


def test_scalar_diagonal_and_full_blocks_in_any_order(write):
    """The least x + y with x ≥ 1, y ≥ 0, x ≥ 4 and x y ≥ 1 is at x = 4."""
    entries = "0 1 1 1 1\n1 1 1 1 1\n2 2 1 1 1\n0 2 2 2 4\n1 2 2 2 1\n1 3 1 1 1\n2 3 2 2 1\n0 3 1 2 1"
    assert solve(write(f"2\n3\n1 -2 2\n1 1\n{entries}")).primal == Decimal("4.25")


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        pytest.param("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1e-40\n1 1 2 2 1", 10**40, id="1e-40 x ≥ 1"),
        pytest.param("1\n1\n-2\n-1\n0 1 1 1 -1\n1 1 1 1 -1e-25\n1 1 2 2 1", -(10**25), id="1e-25 x ≤ 1"),
    ],
)
def test_a_large_optimum_is_found_by_a_retry_and_not_called_infeasible(write, text, optimum):
    heard = []
    solution = solve(write(text), progress=heard.append)
    assert (solution.status, solution.primal, solution.digits) == ("optimal", optimum, 30)
    assert heard[0].startswith("no answer with lambdaStar")


@pytest.mark.parametrize(
    ("text", "status"),
    [
        pytest.param("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1", "primal_infeasible", id="1 ≤ x ≤ 0"),
        pytest.param("1\n1\n1\n-1\n1 1 1 1 1", "dual_infeasible", id="Y = −1"),
        pytest.param("2\n1\n1\n1 2\n1 1 1 1 1\n2 1 1 1 1", "dual_infeasible", id="Y = 1 and Y = 2"),
    ],
)
def test_infeasibility_has_a_side_and_no_number(write, text, status):
    solution = solve(write(text))
    assert (solution.status, solution.primal, solution.dual) == (status, None, None)


@pytest.mark.parametrize("change", [{"max_iteration": 2}, {"lower_bound": 5.0}])
def test_poor_parameters_do_not_pass_for_infeasibility(write, change):
    parameters = write(replace(Parameters.for_digits(30), **change).text(), "param")
    assert solve(write(THIRD), parameters=parameters).status == "not_converged"


def test_digits_come_from_the_parameter_file_unless_they_are_given(write):
    parameters = write(Parameters.for_digits(12).text(), "param")
    assert solve(write(THIRD), parameters=parameters).digits == 12
    assert solve(write(THIRD), parameters=parameters, digits=60).primal == Decimal("0." + "3" * 60)


def test_no_more_digits_than_the_dropped_equations_allow(write):
    path = write("2\n1\n-2\n1 0.333333333333\n0 1 2 2 1\n1 1 1 1 3\n1 1 2 2 3\n2 1 1 1 1\n2 1 2 2 1")
    solution = solve(path)
    assert solution.digits == 12 and "allow only 12 digits" in solution.notes[1]
    assert solve(path, exact=True).status == "dual_infeasible"


def test_the_hierarchy_with_mixed_dependent_and_rounded_equations(write):
    problem = build_program(Cell(3, 4, 3)).problem
    generator = random.Random(0)

    def to_64_digits(value):
        return value and round_decimal(value, 63 - int(magnitude(value) // 1))

    equations, right_sides = [], []
    for _ in range(len(problem.equations) + 25):
        with ctx.workprec(400):
            weights = [midpoint(arb(generator.randrange(1, 10**6)).sin()) for _ in problem.equations]
        mixed = replace(problem, objective={}).slack(weights)
        equations.append({position: to_64_digits(value) for position, value in mixed.items()})
        right_sides.append(to_64_digits(problem.primal_value(weights)))
    solution = solve(write(problem_text(Problem(problem.block_sizes, problem.objective, equations, right_sides))))
    assert solution.digits == 30 and solution.notes[0].startswith("25 of the 61 equations")
    for value in solution.primal, solution.dual:
        assert abs(parse_decimal(str(value)) - conjectured_value(3, 4, 40)) < fmpq(1, 10**30)


def test_keep_holds_the_run_and_never_overwrites_the_input(write, tmp_path):
    folder = tmp_path / "new" / "run"
    solve(write(THIRD), keep=folder)
    names = {file.name for file in folder.iterdir()}
    assert names == {"problem.dat-s", "param.sdpa", "sdpa.log", "solution.json", "proof.json"}
    kept = json.loads((folder / "solution.json").read_text())
    ((*position, y),) = kept["y"]
    assert position == [1, 1, 1] and abs(3 * Fraction(y) - 1) < 1e-60 and abs(3 * Fraction(kept["x"][0]) - 1) < 1e-30
    with pytest.raises(InputError, match="would overwrite the input"):
        solve(folder / "problem.dat-s", keep=folder)


@pytest.mark.parametrize("name", [*FILES, "solution.json", "proof.json", "certified.dat-s"])
def test_keeping_a_run_replaces_an_earlier_one_but_no_file_of_the_users(tmp_path, name):
    source, kept = tmp_path / "third", tmp_path / "kept"
    source.write_text("1\n1\n1\n1\n0 1 1 1 1\n1 1 1 1 3\n")
    assert [solve(source, keep=kept).status for _ in range(2)] == ["optimal"] * 2
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="would overwrite"):
        solve(source, keep=tmp_path)
    assert (tmp_path / name).read_text() == "mine"


def test_the_triangles_of_a_dense_matrix_are_compared_at_its_own_scale(write):
    dense = "1\n1\n2\n{1}\n{{%s, 0},\n{5e-13, 0}}\n{{1, 0},\n{0, 1}}"
    with pytest.raises(InputError, match=r"line 6: block 1 of F_0 is not symmetric at \(2, 1\)"):
        solve(write(dense % "1e-13"))
    assert "triangles of a matrix differ" in solve(write(dense % "10")).notes[0]
    assert not solve(write(dense.replace("5e-13", "0") % "10")).notes
