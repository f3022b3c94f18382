"""Faces and rays that no sign shows, because the basis hides them.

A face or a ray of the dual is a semidefinite matrix in the span of the F_i ⊕ (−c_i). One of the primal is a
semidefinite matrix orthogonal to the F_i ⊕ 0 and to F_0 ⊕ (−1). Either is the optimum of a program with an interior on
both sides. Its kernel is guessed in short fractions, and the matrix is then made exact and tested. A kernel with no
such basis is not found.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from scipy import linalg

from artifact.algebra.linear import independent_rows
from artifact.programs.proving.balancing import balanced, in_units
from artifact.programs.proving.echelon import Allowance, Echelon
from artifact.programs.proving.faces import traces
from artifact.programs.proving.subspaces import Index, Kernel, Part, combination, is_semidefinite
from artifact.rounding import round_decimal
from artifact.sdp.problem import BlockMatrix, Point, Problem, inner_product, largest_entry, linear_form

RoughSolver = Callable[[Problem], Point | None]
"""It returns a point near the optimum, to about `DIGITS` digits."""

DIGITS = 40

_ZERO = fmpq(1, 10**25)
_ZERO_EIGENVALUES = 1e-13, 1e-8, 1e-4, 1e-2
"""Relative to the largest. The more faces lie within each other, the less accurate the optimum is."""
_FRACTIONS = (10**5, 1e-13), (1000, 1e-8), (100, 1e-5), (20, 1e-3)
"""The largest denominator that is believed at each accuracy."""
_PLACES = 12
_OPERATIONS = 500_000


def hidden_primal(problem: Problem, solver: RoughSolver) -> BlockMatrix | None:
    """Return a Z that exposes a face of the primal or refutes it, if one is found."""
    corner = len(problem.block_sizes), 0, 0
    sizes, spanning = (*problem.block_sizes, 1), [*problem.equations, problem.objective | {corner: fmpq(-1)}]
    spanning, _, diagonal = balanced(spanning)
    rough = _most_definite(spanning, sizes, solver)[1]
    for kernel in _guessed_ranges(rough, sizes):
        rows = [linear_form(kernel.restrict(matrix)) for matrix in spanning]
        guess = {at: round_decimal(value, _PLACES) for at, value in kernel.minor(rough).items()}
        z = kernel.extend(Echelon(rows, Allowance(_OPERATIONS)).solution([fmpq(0)] * len(rows), guess))
        if z and is_semidefinite(z):
            return {position: value for position, value in in_units(z, diagonal).items() if position != corner}
    return None


def hidden_dual(problem: Problem, solver: RoughSolver) -> list[fmpq] | None:
    """Return a w that exposes a face of the dual or refutes it, if one is found."""
    corner = len(problem.block_sizes), 0, 0
    sizes = *problem.block_sizes, 1
    pairs = zip(problem.equations, problem.right_sides, strict=True)
    spanning = [equation | {corner: -cost} if cost else equation for equation, cost in pairs]
    spanning, factors, _ = balanced(spanning)
    rough = _most_definite(spanning, sizes, solver)[0]
    for kernel in _guessed_ranges(combination(rough, spanning), sizes):
        rows = traces(kernel.conditions(), spanning)
        guess = {index: round_decimal(weight, _PLACES) for index, weight in enumerate(rough)}
        solution = Echelon(rows, Allowance(_OPERATIONS)).solution([fmpq(0)] * len(rows), guess)
        w = [solution[index] for index in range(len(spanning))]
        if (exposing := combination(w, spanning)) and is_semidefinite(exposing):
            return [weight * factor for weight, factor in zip(w, factors, strict=True)]
    return None


def _most_definite(
    spanning: list[BlockMatrix], sizes: tuple[int, ...], solver: RoughSolver
) -> tuple[list[fmpq], BlockMatrix]:
    """Return the weights of a nearly semidefinite matrix in the span, and one orthogonal to it. Either may be 0.

    The program is the least t with M + t ⪰ 0, for M of trace 1 in the span. If Y solves its dual, Y + t is orthogonal.
    """
    identity: BlockMatrix = {}
    for block, size in enumerate(sizes):
        identity |= {(block, i, i): fmpq(1) for i in range(abs(size))}
    weights = [fmpq(0)] * len(spanning)
    sums = {i: inner_product(spanning[i], identity) for i in independent_rows(spanning)}
    if not any(sums.values()):
        return weights, identity
    pivot = max(sums, key=lambda i: abs(sums[i]) / largest_entry(spanning[i]))
    unit = 1 / sums.pop(pivot)
    traceless = [combination([fmpq(1), -total * unit], [spanning[i], spanning[pivot]]) for i, total in sums.items()]
    costs = [fmpq(0)] * len(sums) + [fmpq(1)]
    point = solver(Problem(sizes, combination([-unit], [spanning[pivot]]), [*traceless, identity], costs))
    if not point:
        return weights, {}
    *x, t = point.x
    if t < _ZERO:
        weights[pivot] = unit
        for (i, total), weight in zip(sums.items(), x, strict=True):
            weights[i] = weight
            weights[pivot] -= weight * total * unit
    return weights, combination([fmpq(1), t], [point.y, identity]) if t > -_ZERO else {}


def _guessed_ranges(rough: BlockMatrix, sizes: Sequence[int]) -> Iterator[Kernel]:
    """Yield exact subspaces that may be the range of the matrix that `rough` is near."""
    if not rough:
        return
    scale = largest_entry(rough)
    spectra = {}
    for block, size in enumerate(sizes):
        for rows in [range(size)] if size > 0 else [range(i, i + 1) for i in range(-size)]:
            dense = Part(block, list(rows)).of(rough) / scale
            spectra[block, rows.start] = np.linalg.eigh(np.array(dense.tolist(), dtype=float))
    tried = []
    for zero in _ZERO_EIGENVALUES:
        null_spaces = {
            start: _echelon_form(vectors[:, values < zero].T) for start, (values, vectors) in spectra.items()
        }
        for denominator, accuracy in _FRACTIONS:
            null = _sum_of_squares(null_spaces, denominator, accuracy)
            if null is not None and null not in tried:
                tried.append(null)
                yield Kernel(null, sizes)


def _echelon_form(vectors: np.ndarray) -> np.ndarray:
    """Return the basis of the span of these rows that holds an identity matrix, and has small entries elsewhere."""
    if not len(vectors):
        return vectors
    pivots = linalg.qr(vectors, mode="r", pivoting=True)[1][: len(vectors)]
    return np.linalg.solve(vectors[:, pivots], vectors)


def _sum_of_squares(null_spaces: dict[Index, np.ndarray], denominator: int, accuracy: float) -> BlockMatrix | None:
    """Return Σ v vᵀ over the vectors as short fractions, or None if they are near no such fractions."""
    total: BlockMatrix = {}
    for (block, start), vectors in null_spaces.items():
        exact = fmpq_mat(*vectors.shape)
        for place, value in np.ndenumerate(vectors):
            fraction = Fraction(value).limit_denominator(denominator)
            if abs(fraction - value) > accuracy:
                return None
            exact[place] = fmpq(fraction.numerator, fraction.denominator)
        for i, row in enumerate((exact.transpose() * exact).tolist()):
            total |= {(block, start + i, start + j): value for j, value in enumerate(row[i:], i) if value}
    return total
