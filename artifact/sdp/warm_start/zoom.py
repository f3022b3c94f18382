"""Following the central path far beyond double precision, by zooming in on it.

Each round gains six digits with Newton steps in doubles, and then changes coordinates so that doubles suffice again.
As soon as it can, `finish` goes the rest of the way. Nothing here is trusted: SDPA-GMP decides what is optimal.
"""

import math
from contextlib import suppress

import numpy as np
from threadpoolctl import ThreadpoolController

from artifact.capacity import usable_memory
from artifact.sdp.cone import split_sizes
from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.coordinates import Change, zoom_in
from artifact.sdp.warm_start.finish import finish
from artifact.sdp.warm_start.long_problem import LongProblem
from artifact.sdp.warm_start.newton import Iterate, PathFollower
from artifact.sdp.warm_start.packing import Packing
from artifact.sdp.warm_start.panels import Data

_ROUND_BITS = 20
"""What τ loses in a round. The Schur matrix then has a condition of about 2^40."""
_GUARD_BITS = 45
_FIRST_RESERVE = 64
"""The bits that the data may lose to cancellation, before they are worked out again with twice as many."""
_SPARE_ROUNDS = 12
"""For those that end early, as some do for very large k and n."""
_MAX_ENTRIES, _BYTES_PER_ENTRY = 30_000_000, 200
"""Of the equations as a dense matrix."""
_BLAS = ThreadpoolController()
_BREAKDOWNS = ArithmeticError, ValueError
"""An overflow, or a matrix that is not positive or holds a NaN."""


def interior_point(problem: Problem, gap: float) -> Point | None:
    """Return an interior point with about this duality gap and smaller residuals, or None if doubles find none."""
    sizes = split_sizes(problem.block_sizes)
    entries = len(problem.equations) * sum(size * (size + 1) // 2 for size in sizes)
    if entries > min(_MAX_ENTRIES, usable_memory() // _BYTES_PER_ENTRY):
        return None
    log_tau = math.log2(gap / sum(sizes))
    # One thread, so that the digits do not depend on the number of cores.
    with _BLAS.limit(limits=1), np.errstate(all="raise", under="ignore"), suppress(*_BREAKDOWNS):
        return _follow_path(LongProblem(problem, 2 * _GUARD_BITS - math.floor(log_tau)), log_tau)
    return None


def _follow_path(problem: LongProblem, log_tau: float) -> Point | None:
    changes: list[Change] = []
    reserve, magnification = _FIRST_RESERVE, 0
    data = problem.dense(_GUARD_BITS + reserve)
    iterate = _first_iterate(problem.packing, data.to_doubles())
    for _ in range(math.ceil(-log_tau / _ROUND_BITS) + _SPARE_ROUNDS):
        follower = PathFollower(problem.packing, data.to_doubles(), iterate)
        with suppress(*_BREAKDOWNS):
            if changes and (point := finish(problem, changes, follower, log_tau)):
                return point
        if not follower.follow(max(2.0 ** (log_tau + magnification - 1), follower.tau / 2**_ROUND_BITS)):
            return None
        change, iterate = zoom_in(follower)
        changes.append(change)
        pending = [change]
        if magnification + change.magnification > reserve:
            reserve, magnification, pending = 2 * reserve, 0, changes
            data = problem.dense(_GUARD_BITS + reserve)
        for change in pending:
            magnification += change.magnification
            data = change.new_data(data, _GUARD_BITS + reserve - magnification)
    return None


def _first_iterate(packing: Packing, data: Data) -> Iterate:
    """Take multiples of the identity as large as the data suggest, since steps from too small a start stall."""
    sizes = data.forms.largest_entries()
    slack_size, y_size = max(1, sizes.max(), abs(data.objective).max()), max(1, (abs(data.right_sides) / sizes).max())
    slack, y = (packing.unpack(size * packing.on_diagonal.astype(float)) for size in (slack_size, y_size))
    return Iterate(np.zeros(len(sizes)), slack, y)
