"""Following the central path far beyond double precision, by zooming in on it.

Each round gains six digits with Newton steps in doubles. It then changes the basis of every block, and recombines the
equations, so that the iterate is near X = Y = 1 and the equations are near orthonormal again. Only those changes of
coordinates need long numbers. Nothing here is trusted: SDPA-GMP takes the last steps and decides what is optimal.
"""

import math
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from scipy.linalg import solve_triangular

from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.limbs import MAX_TERMS, Array, LimbMatrix
from artifact.sdp.warm_start.newton import PathFollower, multiplicities, packed_congruence, triangle

_ROUND_GAIN = 1e-6
"""The Schur matrix has a condition of about the inverse square of this."""
_GUARD_BITS = 60
_SPARE_ROUNDS = 12
"""For those that end early, as some do for very large k and n."""


@dataclass(frozen=True)
class _Change:
    """The data of a block become rows · data · congruence."""

    rows: LimbMatrix
    congruences: list[LimbMatrix]


def central_point(problem: Problem, gap: float) -> Point | None:
    """Return a point near the central path whose duality gap is about `gap`, or None if doubles cannot find one.

    The problem must be strictly feasible, have no diagonal block, and be scaled so that X = Y = 1 is a fair start.
    """
    if len(problem.equations) >= MAX_TERMS:
        return None
    try:
        with np.errstate(all="raise", under="ignore"):
            return _follow_path(problem, gap / sum(problem.block_sizes))
    except (np.linalg.LinAlgError, FloatingPointError):
        return None


def _follow_path(problem: Problem, target: float) -> Point | None:
    data, right_sides = _long_data(problem, _bits(target))
    slack = y = [np.eye(size) for size in problem.block_sizes]
    changes: list[_Change] = []
    for _ in range(_rounds(target) + _SPARE_ROUNDS):
        follower = PathFollower([block.to_doubles() for block in data], right_sides.to_doubles()[:, 0], slack, y)
        if _rounds(target) > 1:
            follower.follow(target ** (1 / _rounds(target)), spread=30)
        elif follower.follow(target, spread=1.2):
            return _original_point(problem, follower, changes)
        change, slack, y, magnification = _zoom(follower)
        changes.append(change)
        target *= magnification
        for index, congruence in enumerate(change.congruences):
            rebased = data[index].times(congruence, _bits(target / magnification))
            data[index] = change.rows.times(rebased, _bits(target))
        equation_rows = LimbMatrix(change.rows.limbs[:, :-1, :-1], change.rows.exponent)
        right_sides = equation_rows.times(right_sides, _bits(target))
    return None


def _rounds(target: float) -> int:
    return math.ceil(math.log(target) / math.log(_ROUND_GAIN))


def _bits(target: float) -> int:
    """Return the binary places that outlast the cancellation of all rounds to come."""
    return _GUARD_BITS - math.floor(math.log2(target))


def _long_data(problem: Problem, bits: int) -> tuple[list[LimbMatrix], LimbMatrix]:
    """Return the packed rows F_1, …, F_m, F_0 of each block, and the column c."""
    entries: list[dict[tuple[int, int], fmpq]] = [{} for _ in problem.block_sizes]
    for row, form in enumerate([*problem.equations, problem.objective]):
        for (block, i, j), value in form.items():
            entries[block][row, i * problem.block_sizes[block] - i * (i + 1) // 2 + j] = value
    rows = len(problem.equations) + 1
    data = [
        LimbMatrix.from_exact(block, (rows, size * (size + 1) // 2), bits)
        for block, size in zip(entries, problem.block_sizes, strict=True)
    ]
    column = {(row, 0): value for row, value in enumerate(problem.right_sides)}
    return data, LimbMatrix.from_exact(column, (rows - 1, 1), bits)


def _zoom(follower: PathFollower) -> tuple[_Change, list[Array], list[Array], float]:
    """Return the change of coordinates, X and Y in the new ones, and the factor by which the objective grows."""
    mu, size = follower.mu, len(follower.x)
    rows = np.zeros((size + 1, size + 1))
    rows[:size, :size] = solve_triangular(follower.schur_factor, np.eye(size), lower=True) / math.sqrt(mu)
    rows[size] = np.append(-follower.x, 1) / mu
    rounded_rows = LimbMatrix.from_doubles(rows)
    magnification = float(rounded_rows.to_doubles()[size, size])

    congruences, slack, y = [], [], []
    for block in follower.blocks:
        # A basis of one limb has a congruence of two limbs, with no rounding.
        basis = LimbMatrix.from_doubles(block.basis * mu**0.25, count=1).to_doubles()
        congruences.append(LimbMatrix.from_doubles(packed_congruence(basis)))
        rest = np.linalg.solve(block.basis, basis)
        inverse = np.linalg.inv(rest)
        slack.append(magnification * (rest.T * block.spectrum) @ rest)
        y.append((inverse * block.spectrum) @ inverse.T)
    return _Change(rounded_rows, congruences), slack, y, magnification


def _original_point(problem: Problem, follower: PathFollower, changes: list[_Change]) -> Point:
    weights = LimbMatrix.from_doubles(np.append(follower.x, -1)[None], count=3)
    for change in reversed(changes):
        weights = weights.times(change.rows)
    *scaled_x, scale = weights.to_exact()
    x = [value / -scale for value in scaled_x]

    y = {}
    for index, block in enumerate(follower.blocks):
        rows, columns = triangle(len(block.basis))
        counts = multiplicities(len(block.basis))
        last = ((block.basis * block.spectrum) @ block.basis.T)[rows, columns] * counts
        packed = LimbMatrix.from_doubles(last[:, None], count=3)
        for change in reversed(changes):
            packed = change.congruences[index].times(packed)
        for i, j, count, value in zip(rows.tolist(), columns.tolist(), counts, packed.to_exact(), strict=True):
            y[index, i, j] = value / int(count)
    return Point(x, problem.slack(x), y)
