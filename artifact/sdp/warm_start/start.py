"""Whether a problem gets a starting point, and how near the optimum."""

from functools import cache

from threadpoolctl import ThreadpoolController

from artifact.sdp.cone import split_sizes
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.zoom import interior_point

_LEAST_WORK = 100_000
"""Below this, SDPA-GMP is as quick from scratch."""
_MAX_ENTRIES = 30_000_000
"""Of the equations as a dense matrix, which takes some 200 bytes for each."""


def central_point(problem: Problem, parameters: Parameters) -> Point | None:
    """Return a point that should pass SDPA-GMP's test of optimality, or None if none is found or worth the search."""
    sizes, equations = split_sizes(problem.block_sizes), len(problem.equations)
    tolerance = min(parameters.epsilon_star, parameters.epsilon_dash)
    entries = equations * sum(size * (size + 1) // 2 for size in sizes)
    # A rough count of SDPA-GMP's operations: those of one iteration, times a measure of their number and length.
    work = (equations**3 // 6 + 10 * sum(size**3 for size in sizes)) * (parameters.precision / 64) ** 2
    if work < _LEAST_WORK or entries > _MAX_ENTRIES:
        return None
    with _libraries().limit(limits=1):  # so that the digits do not depend on the number of cores
        return interior_point(problem, tolerance / 10)


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()
