import pytest
from flint import fmpq

from artifact.algebra.linear import independent_rows
from artifact.algebra.mu import conjectured_value
from artifact.errors import InputError
from artifact.paper_formulation.program import paper_problem
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.writer import problem_text


def test_four_outcome_triples_at_level_three_have_the_blocks_of_the_paper_and_can_be_written():
    problem = paper_problem(3, 4, 3)
    assert problem_text(problem).splitlines()[2] == "7 5 3 20 14 12 7 7 2 1 1"
    assert len(independent_rows(problem.equations)) == len(problem.equations)


@pytest.mark.parametrize(("k", "n", "level"), [(7, 2, 1), (2, 8, 2), (2, 3, 3)])
def test_tight_levels_reach_the_conjectured_value(k, n, level):
    problem = paper_problem(k, n, level)
    run = solve_to_optimality(problem, Parameters.for_digits(30), "test")
    assert abs(problem.dual_value(run.point.y) - conjectured_value(k, n, 40)) < fmpq(1, 10**28)


@pytest.mark.parametrize("cell", [(1, 3, 1), (3, 1, 1), (3, 3, 0), (2, 2, 5), (8, 8, 3), (10**30, 2, 1)])
def test_cells_outside_the_limits_are_refused(cell):
    with pytest.raises(InputError, match="the paper's formulation"):
        paper_problem(*cell)
