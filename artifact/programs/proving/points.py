"""From the solver's iterate on a reduced program to points of the stated one that the checker accepts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import fmpq
from scipy import linalg

from artifact.programs.proving import checker
from artifact.programs.proving.checker import DualPoint, PrimalPoint
from artifact.programs.proving.echelon import Allowance, Echelon, TooCostlyError
from artifact.programs.proving.reduction import Reduction, Side
from artifact.sdp.cone import is_inside_cone
from artifact.sdp.problem import BlockMatrix, Point, Position, Problem, largest_entry, linear_form

_OPERATIONS = 300_000
"""For an exact Y. Beyond that, an interval test is cheaper."""
_MOST_ENTRIES = 30_000_000
"""Of the equations as a dense matrix, for that test."""


@dataclass(frozen=True)
class Bound:
    value: fmpq
    point: PrimalPoint | DualPoint


@dataclass(frozen=True)
class Proof:
    """Points that the checker has accepted for this program. docs/sdpa-files.md says what each name proves."""

    problem: Problem
    points: dict[str, PrimalPoint | DualPoint]
    lower: fmpq | None = None
    upper: fmpq | None = None


@dataclass(frozen=True)
class Bounds:
    """What an iterate near the optimum proves."""

    reduction: Reduction
    iterate: Point

    @cached_property
    def upper(self) -> Bound | None:
        """On both optima."""
        for x in self._primal_candidates():
            point = PrimalPoint(self.reduction.lift_x(x, "feasible point"))
            if (value := checker.upper_bound(self.reduction.stated, point)) is not None:
                return Bound(value, point)
        return None

    @cached_property
    def lower(self) -> Bound | None:
        """On both optima."""
        for y in self._dual_candidates:
            point = _dual_point(self.reduction.stated, self.reduction.lift_y(y, "feasible point"), [])
            if (value := checker.lower_bound(self.reduction.stated, point)) is not None:
                return Bound(value, point)
        return None

    def dual_upper(self) -> Bound | None:
        for x in self._primal_candidates():
            point = PrimalPoint(self.reduction.lift_x(x, "point"), self.reduction.dual_faces())
            if (value := checker.upper_bound(self.reduction.stated, point)) is not None:
                return Bound(value, point)
        return None

    def primal_lower(self) -> Bound | None:
        for y in self._dual_candidates:
            point = DualPoint(self.reduction.lift_y(y, "point"), self.reduction.primal_faces())
            if (value := checker.lower_bound(self.reduction.stated, point)) is not None:
                return Bound(value, point)
        return None

    def _primal_candidates(self) -> Iterator[list[fmpq]]:
        yield self.iterate.x
        if not self.reduction.reduced.objective:
            yield [fmpq(0)] * len(self.iterate.x)

    @cached_property
    def _dual_candidates(self) -> list[BlockMatrix]:
        problem = self.reduction.reduced
        corrected = _on_equations(problem, self.iterate.y)
        return [corrected] if any(problem.right_sides) else [corrected, {}]


def sides_with_interior(problem: Problem, iterate: Point) -> set[Side]:
    """Return the sides on which this iterate, optimal or not, shows that there is no face to look for."""
    sides: set[Side] = set()
    if is_inside_cone(problem.slack(iterate.x), problem.block_sizes):
        sides.add("primal")
    y = _on_equations(problem, iterate.y)
    if not any(problem.residuals(y)) and is_inside_cone(y, problem.block_sizes):
        sides.add("dual")
    return sides


def refutation(reduction: Reduction, iterate: Point | None) -> Proof | None:
    """Return a proof that one side is infeasible, from the reduction itself or from an iterate that has run off."""
    stated = reduction.stated
    for ray in _rays(reduction, iterate):
        if checker.refutes_primal(stated, ray) if isinstance(ray, DualPoint) else checker.refutes_dual(stated, ray):
            return Proof(stated, {"ray": ray})
    return None


def _rays(reduction: Reduction, iterate: Point | None) -> Iterator[PrimalPoint | DualPoint]:
    if reduction.ray:
        yield reduction.ray
    if not iterate:
        return
    reduced = reduction.reduced
    if reduced.dual_value(iterate.y) > 0:
        y = reduction.lift_y(_on_equations(checker.without_costs(reduced), iterate.y), "ray")
        yield _dual_point(checker.without_costs(reduction.stated), y, reduction.primal_faces())
    if reduced.primal_value(iterate.x) < 0:
        yield PrimalPoint(reduction.lift_x(iterate.x, "ray"), reduction.dual_faces())


def _on_equations(problem: Problem, y: BlockMatrix) -> BlockMatrix:
    """Return Y moved onto the equations, or as it is if that costs too much."""
    try:
        echelon = Echelon(list(map(linear_form, problem.equations)), Allowance(_OPERATIONS))
        return echelon.solution(problem.right_sides, y)
    except TooCostlyError:
        return y


def _dual_point(problem: Problem, y: BlockMatrix, faces: list[BlockMatrix]) -> DualPoint:
    point = DualPoint(y, faces)
    return replace(point, adjustable=_adjustable(problem)) if any(problem.residuals(y)) else point


def _adjustable(problem: Problem) -> list[Position]:
    """Return one entry for each equation, such that the system for these entries is well conditioned."""
    positions = sorted(set().union(*problem.equations))
    if len(positions) * len(problem.equations) > _MOST_ENTRIES:
        return []
    columns = {position: column for column, position in enumerate(positions)}
    system = np.zeros((len(problem.equations), len(positions)))
    for row, equation in enumerate(problem.equations):
        scale = largest_entry(equation)
        for position, value in equation.items():
            system[row, columns[position]] = float(value / scale)
    order = linalg.qr(system, mode="r", pivoting=True, overwrite_a=True)[1]
    return [positions[column] for column in order[: len(problem.equations)]]
