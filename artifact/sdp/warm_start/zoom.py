"""Following the central path far beyond double precision, by zooming in on it.

Each round gains six digits with Newton steps in doubles, and then changes coordinates so that doubles suffice again.
As soon as it can, `finish` goes the rest of the way. Nothing here is trusted: SDPA-GMP decides what is optimal.
"""

import math

import numpy as np

from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.coordinates import Change, zoom_in
from artifact.sdp.warm_start.finish import finish
from artifact.sdp.warm_start.long_problem import LongProblem
from artifact.sdp.warm_start.newton import Iterate, PathFollower

_ROUND_BITS = 20
"""What μ loses in a round. The Schur matrix then has a condition of about 2^40."""
_GUARD_BITS = 45
_FIRST_RESERVE = 64
"""The bits that the data may lose to cancellation, before they are worked out again with twice as many."""
_SPARE_ROUNDS = 12
"""For those that end early, as some do for very large k and n."""


def interior_point(problem: Problem, gap: float) -> Point | None:
    """Return an interior point with about this duality gap and smaller residuals, or None if doubles find none."""
    log_mu = math.log2(gap / sum(map(abs, problem.block_sizes)))
    try:
        with np.errstate(all="raise", under="ignore"):
            long_problem = LongProblem(problem, 2 * _GUARD_BITS - math.floor(log_mu))
            return _follow_path(long_problem, len(problem.equations), log_mu)
    except (ArithmeticError, ValueError):  # an overflow, or a matrix that is not positive or holds a NaN
        return None


def _follow_path(problem: LongProblem, equations: int, log_mu: float) -> Point | None:
    packing = problem.packing
    identity = packing.unpack(packing.on_diagonal.astype(float))
    iterate = Iterate(np.zeros(equations), identity, identity)
    changes: list[Change] = []
    reserve, used = _FIRST_RESERVE, 0
    data = problem.dense(_GUARD_BITS + reserve)
    for _ in range(math.ceil(-log_mu / _ROUND_BITS) + _SPARE_ROUNDS):
        follower = PathFollower(packing, *data.to_doubles(), iterate)
        if changes and (point := finish(problem, changes, follower, log_mu)):
            return point
        follower.follow(2.0 ** max(log_mu + used - 1, -_ROUND_BITS))
        change, iterate = zoom_in(follower)
        changes.append(change)
        pending = [change]
        if used + change.magnification > reserve:
            reserve, used, pending = 2 * reserve, 0, changes
            data = problem.dense(_GUARD_BITS + reserve)
        for change in pending:
            used += change.magnification
            data = change.new_data(data, _GUARD_BITS + reserve - used)
    return None
