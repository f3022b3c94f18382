import pytest
from flint import fmpq

from artifact.algebra.linear import is_positive_definite
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.program import build_program
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem, dense_blocks, inner_product
from artifact.sdp.warm_start.zoom import central_point


@pytest.mark.parametrize("digits", [4, 30, 120])
def test_the_start_is_interior_and_leaves_sdpa_the_last_steps(digits):
    problem = build_program(Cell(3, 4, 3)).problem
    start = central_point(problem, 2 * 10.0**-digits)
    assert 1.5 < float(inner_product(start.slack, start.y) * 10**digits) < 2.5
    for matrix in start.slack, start.y:
        assert all(map(is_positive_definite, dense_blocks(matrix, problem.block_sizes)))
    assert 1 <= solve_to_optimality(problem, Parameters.for_digits(digits), "test", start).iterations <= 3


def test_an_infeasible_problem_has_no_start():
    assert central_point(Problem((1,), {}, [{(0, 0, 0): fmpq(1)}], [fmpq(-1)]), 1e-10) is None
