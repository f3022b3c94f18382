import pytest
from flint import fmpq

from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.sdp.cone import is_inside_cone
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
from artifact.sdp.warm_start.zoom import interior_point

ONE = fmpq(1)


def accepted_value(problem, digits):
    """Check the point exactly, and that SDPA-GMP has nothing left to do."""
    point, gap = interior_point(problem, 10.0 ** -(digits + 1)), fmpq(1, 10 ** (digits + 1))
    assert is_inside_cone(problem.slack(point.x), problem.block_sizes) and is_inside_cone(point.y, problem.block_sizes)
    assert max(map(abs, problem.residuals(point.y))) < gap
    assert 0 < problem.primal_value(point.x) - problem.dual_value(point.y) < 2 * gap
    run = solve_to_optimality(problem, Parameters.for_digits(digits), "test", point)
    assert run.iterations == 0
    return problem.dual_value(run.point.y)


@pytest.mark.parametrize("digits", [4, 30, 300])
def test_the_point_is_interior_feasible_and_optimal(digits):
    value = accepted_value(build_program(Cell(2, 5, 3)).problem, digits)
    assert abs((2 * value - 1) ** 2 - fmpq(1, 5)) < fmpq(1, 10**digits)  # λ/2 = (1 + 1/√5)/2


def test_a_badly_scaled_cell_needs_several_rounds_and_still_gets_its_point():
    assert 0 < accepted_value(build_program(Cell(10_000, 10_000, 3)).problem, 40) < 1


def test_diagonal_blocks_and_blocks_of_size_1_may_stand_anywhere():
    objective = {(0, 1, 1): ONE, (1, 0, 1): 3 * ONE, (2, 0, 0): 2 * ONE}
    trace = {(0, 0, 0): ONE, (0, 1, 1): ONE, (1, 0, 0): ONE, (1, 1, 1): ONE, (2, 0, 0): ONE}
    largest_eigenvalue = accepted_value(Problem((-2, 2, 1), objective, [trace], [ONE]), 30)
    assert abs(largest_eigenvalue - 3) < fmpq(1, 10**30)


def test_an_optimum_whose_ranks_do_not_add_up_is_reached_round_by_round():
    # Minimise a such that [[a, b, d], [b, 1, c], [d, c, 2b]] ⪰ 0. The optimal X and Y both have rank 1.
    equations = [{(0, 0, 0): ONE}, {(0, 0, 1): ONE, (0, 2, 2): 2 * ONE}, {(0, 1, 2): ONE}, {(0, 0, 2): ONE}]
    problem = Problem((3,), {(0, 1, 1): -ONE}, equations, [ONE, 0 * ONE, 0 * ONE, 0 * ONE])
    assert abs(accepted_value(problem, 30)) < fmpq(1, 10**30)


def test_an_infeasible_problem_has_no_start():
    assert interior_point(Problem((1,), {}, [{(0, 0, 0): ONE}], [-ONE]), 1e-10) is None
