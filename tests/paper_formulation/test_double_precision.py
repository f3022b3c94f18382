import pytest
from flint import fmpq

from artifact.errors import ComputationError
from artifact.paper_formulation.double_precision import approximate_optimum
from artifact.sdp.problem import Problem

PATH_GRAPH = {(0, 0, 1): fmpq(1), (0, 1, 2): fmpq(1)}
TRACE = {(0, i, i): fmpq(1) for i in range(3)}


def test_a_largest_eigenvalue_is_found_despite_a_repeated_equation():
    problem = Problem((3,), PATH_GRAPH, [TRACE, TRACE], [fmpq(1), fmpq(1)])
    assert approximate_optimum(problem, 1e-9) == pytest.approx(2**0.5)


def test_an_infeasible_problem_is_an_error():
    with pytest.raises(ComputationError, match="SCS did not reach an optimum"):
        approximate_optimum(Problem((3,), PATH_GRAPH, [TRACE], [fmpq(-1)]), 1e-9)
