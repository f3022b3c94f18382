"""Solving a program of the hierarchy with SDPA-GMP."""

from contextlib import suppress

from artifact.errors import ComputationError
from artifact.sdp.gmp import Run, solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
from artifact.sdp.warm_start.start import central_point


def solve_program(problem: Problem, digits: int, name: str, from_scratch: bool = False) -> Run:
    """Return SDPA-GMP's optimal run, with a gap and residuals under 10^−digits.

    With `from_scratch` it gets no starting point from us.
    """
    parameters = Parameters.for_digits(digits)
    if not from_scratch and (start := central_point(problem, parameters)):
        with suppress(ComputationError):  # a start is only a guess: the run from scratch decides
            return solve_to_optimality(problem, parameters, name, start)
    return solve_to_optimality(problem, parameters, name)
