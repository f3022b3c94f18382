"""Finding independent equations, which SDPA needs, among some that are dependent exactly or up to rounding."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpz_mat
from scipy import linalg, sparse

from artifact.algebra.linear import independent_rows
from artifact.programs.accuracy import DOUBLE_DIGITS, coarsest, noise_level
from artifact.programs.proving.echelon import Allowance, Echelon, TooCostlyError
from artifact.programs.reader import ProblemFile
from artifact.sdp.problem import BlockMatrix, Point, Position, Problem, largest_entry

_SLICE = 2048
_OPERATIONS = 5_000_000


@dataclass(frozen=True)
class Selection:
    kept: list[int]
    """Independent equations that span all of them."""
    contradict: bool
    """Do the right-hand sides of the others contradict these?"""
    notes: tuple[str, ...]


def select_equations(file: ProblemFile) -> Selection:
    """Select among the equations tr(F_i Y) = c_i."""
    digits = file.accuracy.equations.digits, file.accuracy.right_sides.digits
    return select_rows(file.problem.equations, file.problem.right_sides, *digits, "equations")


def contradiction(problem: Problem) -> Point | None:
    """Return an x with Σ x_i F_i = 0 and c·x = −1, unless there is none or it costs too much."""
    try:
        weights = Echelon(problem.equations, Allowance(_OPERATIONS)).contradiction(problem.right_sides)
    except TooCostlyError:
        return None
    return Point([-weight for weight in weights], {}, {}) if weights else None


def select_rows(
    rows: Sequence[BlockMatrix], right_sides: Sequence[fmpq], digits: int, right_side_digits: int, name: str
) -> Selection:
    """Select among linear equations whose two sides have these digits, 0 if exact. The note calls them `name`."""
    kept = _spanning(rows, digits)
    if len(kept) == len(rows):
        return Selection(kept, False, ())
    # They contradict each other if the rank grows when the right-hand sides join them as one more column.
    extended = [row | {(-1, 0, 0): c} if c else row for row, c in zip(rows, right_sides, strict=True)]
    both_digits = coarsest(digits, right_side_digits)
    contradict = len(_spanning(extended, both_digits)) > len(kept)
    if contradict and 0 < digits < DOUBLE_DIGITS:
        # So few digits can agree by chance, and the right-hand sides say that they did.
        return select_rows(rows, right_sides, 0, both_digits, name)
    how = f"up to the {both_digits} digits of the file" if both_digits else "exactly"
    outcome = "but their right-hand sides contradict them" if contradict else "and are dropped"
    note = f"{len(rows) - len(kept)} of the {len(rows)} {name} depend on the others {how}, {outcome}"
    return Selection(kept, contradict, (note,))


def _spanning(equations: Sequence[BlockMatrix], digits: int) -> list[int]:
    """Return the indices of independent equations that span all, up to their `digits`. 0 digits means exact data."""
    if not any(equations):
        return []
    rows = _equilibrated(equations, noise_level(max(digits, DOUBLE_DIGITS)))
    noise = noise_level(digits)
    if _clearly_independent(rows, float(noise)):
        return list(range(len(rows)))
    return _pivoted_cholesky(rows, noise) if digits else independent_rows(equations)


def _equilibrated(equations: Sequence[BlockMatrix], negligible: fmpq) -> list[dict[int, fmpq]]:
    """Scale each row, and then each column that is more than noise, to a largest entry of 1. Number the columns."""
    sizes = [largest_entry(equation) for equation in equations]
    largest: dict[Position, fmpq] = defaultdict(fmpq)
    for equation, size in zip(equations, sizes, strict=True):
        for position, value in equation.items():
            largest[position] = max(largest[position], abs(value) / size)
    columns = {at: (column, size if size > negligible else 1) for column, (at, size) in enumerate(largest.items())}
    rows = []
    for equation, size in zip(equations, sizes, strict=True):
        rows.append({columns[at][0]: value / (size * columns[at][1]) for at, value in equation.items()})
    return rows


def _clearly_independent(rows: list[dict[int, fmpq]], noise: float) -> bool:
    """Settle the usual case in doubles: the Gram matrix stays positive when it is lowered by more than their error."""
    places = np.array([(i, column) for i, row in enumerate(rows) for column in row]).T
    values = [float(value) for row in rows for value in row.values()]
    matrix = sparse.csr_array((values, tuple(places)), (len(rows), places[1].max() + 1))
    gram = (matrix @ matrix.T).toarray()
    gram[np.diag_indices_from(gram)] -= noise**2 + 1e-12 * np.trace(gram)
    return linalg.lapack.dpotrf(gram, overwrite_a=True)[1] == 0


def _pivoted_cholesky(rows: list[dict[int, fmpq]], noise: fmpq) -> list[int]:
    """Take the row farthest from the span of those taken, until none is farther than `noise`. In fixed point."""
    unit = int(noise.q) ** 2 << 64  # the Gram matrix squares the distances
    gram = fmpz_mat(len(rows), len(rows))
    for start in range(0, max(max(row, default=0) for row in rows) + 1, _SLICE):
        entries = {(i, j - start): v for i, row in enumerate(rows) for j, v in row.items() if 0 <= j - start < _SLICE}
        part = fmpz_mat(len(rows), max(j for _, j in entries) + 1)
        for place, value in entries.items():
            part[place] = (value * unit).floor()
        gram += part * part.transpose()

    schur = np.array([list(map(int, row)) for row in gram.tolist()], dtype=object)
    distances = schur.diagonal().copy()
    factor = np.zeros_like(schur)
    pending = np.arange(len(rows))
    taken: list[int] = []
    while len(pending) and distances[pending].max() > (noise * unit) ** 2:
        pivot, rank = pending[distances[pending].argmax()], len(taken)
        pending = pending[pending != pivot]
        column = schur[pending, pivot] - factor[pending, :rank] @ factor[pivot, :rank]
        factor[pending, rank] = column // math.isqrt(distances[pivot])
        distances[pending] -= factor[pending, rank] ** 2
        taken.append(int(pivot))
    return sorted(taken)
