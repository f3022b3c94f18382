"""Each condition of the checker refuses a forgery that meets all the others."""

import random
from dataclasses import replace

import pytest
from flint import fmpq

from artifact.programs.proving.checker import (
    DualPoint,
    PrimalPoint,
    lower_bound,
    refutes_dual,
    refutes_primal,
    upper_bound,
)
from artifact.sdp.problem import Problem

TINY = fmpq(1, 10**200)


def matrix(*entries):
    return {(0, i, j): fmpq(value) for i, j, value in entries}


def vector(*values):
    return list(map(fmpq, values))


EIGENVALUE = Problem((2,), matrix((0, 1, 1)), [matrix((0, 0, 1), (1, 1, 1))], vector(2))
"""Its optimum is 2, at x = 1 and at the matrix of ones."""
ONES = matrix((0, 0, 1), (0, 1, 1), (1, 1, 1))
GAP = Problem((3,), matrix((2, 2, -1)), [matrix((0, 1, 1), (2, 2, 1)), matrix((1, 1, 1))], vector(1, 0))
FIRST_ROW, OFF_FACE = matrix((0, 0, 1)), matrix((0, 1, fmpq(1, 2)))


def test_points_on_the_boundary_are_accepted_and_those_just_outside_are_not():
    assert upper_bound(EIGENVALUE, PrimalPoint(vector(1))) == lower_bound(EIGENVALUE, DualPoint(ONES)) == 2
    assert upper_bound(EIGENVALUE, PrimalPoint(vector(1 - TINY))) is None
    assert lower_bound(EIGENVALUE, DualPoint(ONES | matrix((0, 1, 1 + TINY)))) is None
    assert lower_bound(EIGENVALUE, DualPoint(ONES | matrix((0, 0, 1 + TINY)))) is None
    assert upper_bound(EIGENVALUE, PrimalPoint(vector(1, 0))) is None


@pytest.mark.parametrize("position", [(0, 1, 0), (0, 2, 2), (1, 0, 0), (-1, 0, 0), (0, -1, -1)])
def test_an_entry_outside_the_upper_triangles_is_refused(position):
    assert lower_bound(EIGENVALUE, DualPoint(ONES | {position: fmpq(1)})) is None


def test_a_diagonal_block_has_no_other_entry():
    assert lower_bound(replace(EIGENVALUE, block_sizes=(-2,), objective={}), DualPoint(ONES)) is None


def test_a_face_bounds_one_optimum_by_a_point_that_is_not_feasible():
    assert lower_bound(GAP, DualPoint(OFF_FACE, [FIRST_ROW])) == 0
    assert upper_bound(GAP, PrimalPoint(vector(-1, 0), [vector(0, 1)])) == -1
    assert lower_bound(GAP, DualPoint(OFF_FACE)) is upper_bound(GAP, PrimalPoint(vector(-1, 0))) is None
    assert upper_bound(GAP, PrimalPoint(vector(-1 - TINY, 0), [vector(0, 1)])) is None


def test_a_forged_face_is_refused():
    assert lower_bound(GAP, DualPoint(OFF_FACE, [matrix((1, 1, 1))])) is None  # tr(F_2 Z) ≠ 0
    assert lower_bound(GAP, DualPoint(OFF_FACE, [matrix((0, 2, 1))])) is None  # indefinite
    assert lower_bound(replace(GAP, objective=matrix((0, 0, -TINY))), DualPoint(OFF_FACE, [FIRST_ROW])) is None
    x = vector(-1, 0)
    assert upper_bound(GAP, PrimalPoint(x, [vector(0, -1)])) is None
    assert upper_bound(replace(GAP, right_sides=vector(1, TINY)), PrimalPoint(x, [vector(0, 1)])) is None


def test_a_later_face_must_be_semidefinite_on_the_earlier_one():
    problem = Problem((3,), {}, [matrix((0, 2, 1), (1, 1, 1))], vector(-1))
    second, y = matrix((0, 2, -1), (1, 1, 2)), matrix((1, 1, -1))
    assert lower_bound(problem, DualPoint(y, [FIRST_ROW, second])) == 0
    assert lower_bound(problem, DualPoint(y, [second, FIRST_ROW])) is None


def test_a_ray_must_gain_strictly():
    weak = Problem((2,), matrix((0, 1, -1)), [FIRST_ROW], vector(-1))
    face = matrix((1, 1, 1))
    assert refutes_primal(weak, DualPoint(matrix((0, 1, -1)), [face])) and refutes_dual(weak, PrimalPoint(vector(1)))
    assert not refutes_primal(weak, DualPoint(face)) and not refutes_dual(weak, PrimalPoint(vector(0)))
    assert not refutes_primal(EIGENVALUE, DualPoint(ONES)) and not refutes_dual(EIGENVALUE, PrimalPoint(vector(-1)))


def test_the_interval_test_judges_the_exact_solution_and_not_the_point_given():
    corner = [(0, 0, 0)]
    inside = matrix((0, 0, 5), (0, 1, 2), (1, 1, 1))  # the solution beside it has 1 in its corner, and is indefinite
    assert lower_bound(EIGENVALUE, DualPoint(inside, adjustable=corner)) is None
    assert lower_bound(EIGENVALUE, DualPoint(inside, adjustable=[(0, 0, 1)])) is None  # a singular system
    assert lower_bound(EIGENVALUE, DualPoint(matrix((0, 1, fmpq(1, 2)), (1, 1, 1)), adjustable=corner)) == 1


def test_the_interval_test_allows_for_its_own_rounding():
    generator = random.Random(0)
    for _ in range(50):
        solution = fmpq(generator.randrange(1, 10**9), 7 * 10**9 + 1)
        scalar = Problem((1,), matrix((0, 0, generator.choice([-1, 1]))), [matrix((0, 0, 3))], [3 * solution])
        bound = lower_bound(scalar, DualPoint({}, adjustable=[(0, 0, 0)]))
        assert 0 < scalar.objective[0, 0, 0] * solution - bound < fmpq(1, 10**30)
        negative = replace(scalar, right_sides=[-TINY])
        assert lower_bound(negative, DualPoint(matrix((0, 0, solution)), adjustable=[(0, 0, 0)])) is None
