import pytest

from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.families import HEAD, LEAN, SHORT, THREE_OUTCOMES
from artifact.hierarchy.reduction import build_program, count_unknowns
from artifact.hierarchy.solving import solve_program
from artifact.rounding import parse_decimal
from artifact.sdp.problem import Point
from tests.reference import REFERENCE


def optimum(program, digits=30):
    return program.problem.dual_value(solve_program(program.problem, digits, "test").point.y)


@pytest.mark.parametrize(("k", "n", "level", "value", "equations"), REFERENCE)
def test_the_prototype_has_the_same_equations_and_value(k, n, level, value, equations):
    program = build_program(Cell(k, n, level))
    assert len(program.problem.equations) == equations
    if equations < 500:  # the published catalogue is held to the largest one
        assert abs(optimum(program) - parse_decimal(value)) < parse_decimal("1e-28")


def test_the_size_stops_growing_with_k_and_n():
    assert count_unknowns(Cell(10_000, 10_000, 4)) == count_unknowns(Cell(8, 8, 4))
    assert len(build_program(Cell(10_000, 10_000, 3)).problem.equations) == 40


def test_the_lean_family_is_smaller_and_can_fall_short():
    assert len(build_program(Cell(3, 9, 4), LEAN).problem.equations) == 87
    shortfall = optimum(build_program(Cell(3, 4, 3))) - optimum(build_program(Cell(3, 4, 3), LEAN))
    assert 1e-7 < float(shortfall) < 1e-6


@pytest.mark.parametrize(
    ("cell", "family", "equations"), [((3, 9, 4), SHORT, 30), ((8, 3, 4), THREE_OUTCOMES, 90), ((4, 5, 5), HEAD, 422)]
)
def test_the_size_limit_applies_to_the_family_that_is_built(cell, family, equations):
    assert len(build_program(Cell(*cell), family).problem.equations) == equations


def test_a_cell_past_the_limit_is_refused():
    with pytest.raises(InputError, match="unknowns, past the limit"):
        build_program(Cell(4, 5, 5))


def test_a_misleading_start_is_not_trusted(monkeypatch):
    program = build_program(Cell(3, 2, 4))
    expected = optimum(program, 60)
    singular = Point([parse_decimal("0")] * len(program.problem.equations), {}, {})
    monkeypatch.setattr("artifact.hierarchy.solving.central_point", lambda problem, gap: singular)
    assert abs(optimum(program, 60) - expected) < parse_decimal("1e-59")
