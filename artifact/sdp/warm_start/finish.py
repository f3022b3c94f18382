"""From a point of the central path to one as near the optimum as is wanted, with no further factorisation.

With Λ the follower's point and a tiny share θ, it looks for a feasible pair

    X = X₀ + θΛ,   Y = Y₀ + θΛ,   X₀ Y₀ = 0.

If X₀ + Y₀ is positive, so are X and Y, and their gap is θ times that of Λ. The errors in these equations are found in
long numbers and corrected in doubles, which gains some ten digits at a time. That converges once Λ is so far along the
path that the ranks of the optimal X and Y have shown themselves. For θ = 1 it only makes the point feasible.
"""

import math
from collections.abc import Sequence

import numpy as np

from artifact.sdp.problem import Point
from artifact.sdp.warm_start.acceleration import Accelerator
from artifact.sdp.warm_start.coordinates import Change
from artifact.sdp.warm_start.limbs import Array, LongArray, product
from artifact.sdp.warm_start.long_problem import LongProblem
from artifact.sdp.warm_start.newton import Direction, PathFollower
from artifact.sdp.warm_start.packing import Packing, Stacks

_MARGIN_BITS = 10
"""By which the errors end below what is tolerable."""
_LEAST_GAIN_BITS = 8
_BEST_GAIN = 1e-10
_MAX_CORRECTIONS, _FRUITLESS_CORRECTIONS = 40, 4


def finish(problem: LongProblem, changes: Sequence[Change], follower: PathFollower, log_tau: float) -> Point | None:
    """Return a point with τ = 2^log_tau and residuals well below that, or None if the corrections do not converge.

    The follower works in the coordinates that `changes` lead to.
    """
    magnification = sum(change.magnification for change in changes)
    log_share = min(0, math.floor(log_tau + magnification - math.log2(follower.tau)))
    corrector = _Corrector(follower)
    x, y = LongArray.from_doubles(follower.x), LongArray.from_doubles(corrector.outer_y(follower.point))
    slack_share = LongArray.from_doubles(corrector.outer_slack(follower.point)).shifted(log_share)
    y_share = y.shifted(log_share)

    last_error = math.inf
    while True:
        original_x, original_y = _in_original_coordinates(changes, x, y, problem.places)
        slack, original_residuals = problem.slack(original_x), problem.residuals(original_y)
        residuals = original_residuals
        for change in changes:
            slack, residuals = change.new_slack(slack), change.new_sides(residuals)
        slack_0, y_0 = (slack - slack_share).truncated(problem.places), (y - y_share).truncated(problem.places)
        products = _block_products(problem.packing, slack_0, y_0)

        room = corrector.move_to(slack_0.to_doubles(), y_0.to_doubles(), 2.0**log_share)
        if room <= 0:
            return None
        error = max(array.size_in_bits() for array in (residuals, *products))
        if error < log_share + math.log2(room) - _MARGIN_BITS:
            if original_residuals.size_in_bits() < log_tau - _MARGIN_BITS:
                return problem.point(original_x, original_y)
            error, products = residuals.size_in_bits(), []  # only the residuals are left to correct
        if error > last_error - _LEAST_GAIN_BITS:
            return None
        last_error = error

        # In units of the error, since that may be too small for a double.
        scaled_products = [stack.shifted(-error).to_doubles() for stack in products]
        direction = corrector.correction(scaled_products, residuals.shifted(-error).to_doubles(), 2.0**error)
        x += LongArray.from_doubles(direction.x).shifted(error)
        y += LongArray.from_doubles(corrector.outer_y(direction.matrices[1])).shifted(error)


def _in_original_coordinates(
    changes: Sequence[Change], x: LongArray, y: LongArray, places: int
) -> tuple[LongArray, LongArray]:
    for change in reversed(changes):
        x, y = change.old_x(x), change.old_y(y)
    return x.truncated(places), y.truncated(places)


def _block_products(packing: Packing, left: LongArray, right: LongArray) -> list[LongArray]:
    """Return the product of two packed matrices, as one stack for each size of block."""
    stacks = zip(packing.unpack(left.limbs), packing.unpack(right.limbs), strict=True)
    return [product(np.matmul, first, left.exponent, LongArray(second, right.exponent)) for first, second in stacks]


class _Corrector:
    """The part in doubles. It works in the follower's basis; `outer` matrices are in that of the last change."""

    def __init__(self, follower: PathFollower) -> None:
        self._follower, self._packing = follower, follower.packing
        self._inverses: Stacks = [np.linalg.inv(basis) for basis in follower.bases]

    def outer_slack(self, matrix: Array) -> Array:
        return self._packing.congruent_vector(self._inverses, matrix)

    def outer_y(self, matrix: Array) -> Array:
        return self._packing.congruent_vector([basis.mT for basis in self._follower.bases], matrix)

    def move_to(self, outer_slack: Array, outer_y: Array, share: float) -> float:
        """Take these as X₀ and Y₀, and return the least eigenvalue of X₀ + Y₀ + θΛ."""
        slack = self._packing.congruent_vector(self._follower.bases, outer_slack)
        y = self._packing.congruent_vector([inverse.mT for inverse in self._inverses], outer_y)
        self._slack, self._y = self._packing.unpack(slack), self._packing.unpack(y)
        sums = self._packing.unpack(slack + y + share * self._follower.point)
        return min(np.linalg.eigvalsh(stack).min() for stack in sums)

    def correction(self, outer_products: Stacks, residuals: Array, unit: float) -> Direction:
        """Return the step that removes the residuals, and X₀ Y₀ if that is given. All are in multiples of `unit`."""
        follower = self._follower
        total = np.zeros_like(follower.point)
        if not outer_products:
            return follower.direction(total, 0.0, residuals)
        products = [
            basis.mT @ stack @ inverse.mT
            for basis, stack, inverse in zip(follower.bases, outer_products, self._inverses, strict=True)
        ]
        accelerator = Accelerator()
        least, fruitless = np.inf, 0
        for _ in range(_MAX_CORRECTIONS):
            direction = follower.direction(total, 0.0, residuals)
            parts = zip(products, self._slack, self._y, self._packing.unpack(direction.matrices), strict=True)
            left = [stack + d_slack @ (y + unit * d_y) + slack @ d_y for stack, slack, y, (d_slack, d_y) in parts]
            change = -follower.total_for(left)
            size = abs(np.asarray_chkfinite(change)).max()
            fruitless = 0 if size < least / 2 else fruitless + 1
            if size < least:
                best, least = direction, size
            if size < _BEST_GAIN or fruitless == _FRUITLESS_CORRECTIONS:
                break
            total = accelerator.next_guess(total, change)
        return best
