"""What a point proves about a program. `certified` rests on this file and `subspaces`, and on no solver or search.

Write p for the primal's optimum and d for the dual's. For any x, and any Y with tr(F_i Y) = c_i,

    c·x − tr(F_0 Y) = tr(X Y),   where X = Σ x_i F_i − F_0.

So a feasible Y gives tr(F_0 Y) ≤ d ≤ p, and a feasible x gives d ≤ p ≤ c·x.

Faces ask less of the point, and bound only one of p and d. If Z ⪰ 0 has tr(F_i Z) = 0 for i = 0, …, m, then
tr(X Z) = 0, so the range of every feasible X lies in the kernel of Z. A second such Z need be semidefinite only on that
kernel, and so on. A Y that is semidefinite on the last kernel still has tr(X Y) ≥ 0, and gives tr(F_0 Y) ≤ p. Likewise,
if Σ w_i F_i ⪰ 0 and c·w = 0, the range of every feasible Y lies in its kernel, and an x gives d ≤ c·x.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import arb_mat, ctx, fmpq

from artifact.programs.proving.subspaces import Kernel, combination, is_semidefinite
from artifact.rounding import midpoint
from artifact.sdp.problem import BlockMatrix, Position, Problem, inner_product, linear_form

_BALL_BITS = 128


@dataclass(frozen=True)
class PrimalPoint:
    x: list[fmpq]
    faces: Sequence[list[fmpq]] = ()
    """The vectors w."""


@dataclass(frozen=True)
class DualPoint:
    y: BlockMatrix
    faces: Sequence[BlockMatrix] = ()
    """The matrices Z."""
    adjustable: Sequence[Position] = ()
    """If Y only nearly solves the equations: one entry for each. The point is the solution that differs only there."""


def upper_bound(problem: Problem, point: PrimalPoint) -> fmpq | None:
    """Return a proved upper bound on d, and without faces on p, or None if the point proves none."""
    if any(len(vector) != len(problem.equations) for vector in [point.x, *point.faces]):
        return None
    if any(problem.primal_value(w) for w in point.faces):
        return None
    exposing = [combination(w, problem.equations) for w in point.faces]
    if not _is_semidefinite_in_turn([*exposing, problem.slack(point.x)], problem.block_sizes):
        return None
    return problem.primal_value(point.x)


def lower_bound(problem: Problem, point: DualPoint) -> fmpq | None:
    """Return a proved lower bound on p, and without faces on d, or None if the point proves none."""
    for positions in point.y, point.adjustable, *point.faces:
        if not all(_is_in_blocks(position, problem.block_sizes) for position in positions):
            return None
    for z in point.faces:
        if any(inner_product(matrix, z) for matrix in [problem.objective, *problem.equations]):
            return None
    enclosure = _enclosed_solution(problem, point)
    if not enclosure:
        return None
    centre, radii = enclosure
    # A symmetric matrix outweighs all those with smaller entries if its diagonal holds the sums of their rows.
    least = dict(centre)
    for (block, row, column), radius in radii.items():
        for i in {row, column}:
            least[block, i, i] = least.get((block, i, i), 0) - radius
    if not _is_semidefinite_in_turn([*point.faces, least], problem.block_sizes):
        return None
    sizes = {position: abs(value) for position, value in problem.objective.items()}
    return problem.dual_value(centre) - inner_product(sizes, radii)


def refutes_primal(problem: Problem, ray: DualPoint) -> bool:
    """A feasible x would make p = 0 if c were 0."""
    bound = lower_bound(without_costs(problem), ray)
    return bound is not None and bound > 0


def refutes_dual(problem: Problem, ray: PrimalPoint) -> bool:
    """A feasible Y would make d = 0 if F_0 were 0."""
    bound = upper_bound(replace(problem, objective={}), ray)
    return bound is not None and bound < 0


def without_costs(problem: Problem) -> Problem:
    return replace(problem, right_sides=[fmpq(0)] * len(problem.equations))


def _is_in_blocks(position: Position, block_sizes: Sequence[int]) -> bool:
    block, row, column = position
    if not 0 <= block < len(block_sizes):
        return False
    return 0 <= row <= column < abs(block_sizes[block]) and (row == column or block_sizes[block] > 0)


def _is_semidefinite_in_turn(matrices: list[BlockMatrix], block_sizes: Sequence[int]) -> bool:
    """Is the first semidefinite, the second so on the kernel of the first, and so on?"""
    while is_semidefinite(matrices[0]):
        if len(matrices) == 1:
            return True
        kernel = Kernel(matrices[0], block_sizes)
        matrices, block_sizes = list(map(kernel.restrict, matrices[1:])), kernel.block_sizes
    return False


def _enclosed_solution(problem: Problem, point: DualPoint) -> tuple[BlockMatrix, BlockMatrix] | None:
    """Return the centre and the radii of a box that holds an exact solution of all the equations."""
    residuals = problem.residuals(point.y)
    if not any(residuals):
        return point.y, {}
    count = len(residuals)
    if not len(point.adjustable) == len(set(point.adjustable)) == count:
        return None
    with ctx.workprec(_BALL_BITS):
        system = arb_mat(count, count)
        for row, form in enumerate(map(linear_form, problem.equations)):
            for column, position in enumerate(point.adjustable):
                system[row, column] = form.get(position, 0)
        changes = system.solve(arb_mat(count, 1, residuals), nonstop=True, algorithm="precond").entries()
    if not all(change.is_finite() for change in changes):
        return None
    centre, radii = dict(point.y), {}
    for position, change in zip(point.adjustable, changes, strict=True):
        centre[position] = centre.get(position, 0) + midpoint(change)
        radii[position] = midpoint(change.rad())
    return centre, radii
