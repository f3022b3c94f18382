"""Solving a program of the hierarchy with SDPA-GMP."""

from threadpoolctl import threadpool_limits

from artifact.errors import ComputationError
from artifact.sdp.gmp import Run, solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
from artifact.sdp.warm_start.zoom import central_point

_COLD_EQUATIONS, _COLD_DIGITS = 50, 110
"""Up to these, which covers the levels 1 to 3 of the tables, SDPA-GMP is quick enough from scratch."""


def solve_program(problem: Problem, digits: int, name: str, from_scratch: bool = False) -> Run:
    """Return SDPA-GMP's optimal run, with a gap and residuals under 10^−digits.

    With `from_scratch` it gets no starting point from us.
    """
    parameters = Parameters.for_digits(digits)
    if not from_scratch and (len(problem.equations) > _COLD_EQUATIONS or digits > _COLD_DIGITS):
        with threadpool_limits(1):  # so that the digits do not depend on the number of cores
            start = central_point(problem, 2 * parameters.epsilon_star)
        if start:
            try:
                return solve_to_optimality(problem, parameters, name, start)
            except ComputationError:
                pass  # a start is only a guess: the run from scratch decides
    return solve_to_optimality(problem, parameters, name)
