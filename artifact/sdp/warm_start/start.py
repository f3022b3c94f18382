"""Whether a problem gets a starting point, and how near the optimum."""

from artifact.sdp.cone import split_sizes
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Point, Problem

_LEAST_WORK = 100_000
"""Below this, SDPA-GMP is as quick from scratch."""


def central_point(problem: Problem, parameters: Parameters) -> Point | None:
    """Return a point that should pass SDPA-GMP's test of optimality, or None if none is found or worth the search."""
    sizes = split_sizes(problem.block_sizes)
    # A rough count of SDPA-GMP's operations: those of one iteration, times a measure of their number and length.
    iteration = len(problem.equations) ** 3 // 6 + 10 * sum(size**3 for size in sizes)
    if iteration * (parameters.precision / 64) ** 2 < _LEAST_WORK:
        return None
    from artifact.sdp.warm_start.zoom import interior_point  # a tiny problem is solved sooner than this is imported

    return interior_point(problem, min(parameters.epsilon_star, parameters.epsilon_dash) / 20)
