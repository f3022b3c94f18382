"""Whether an answer rests on the rounding of the data, and the loosened problem whose answer does not."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median_high

from flint import fmpq

from artifact.programs.evidence import magnitude
from artifact.sdp.problem import BlockMatrix, Point, Problem, inner_product, largest_entry


@dataclass(frozen=True)
class Exposure:
    """How many digits the uncertainty of the data leaves intact at a point. Large points leave few."""

    slack: float
    """Of X, against F_0."""
    equations: float
    """Of the tr(F_i Y), against c."""
    value: float
    """Of the optimum, to first order, against max(1, |optimum|)."""

    @property
    def least(self) -> float:
        return min(self.slack, self.equations, self.value)


@dataclass(frozen=True)
class Uncertain:
    """A problem, with the uncertainty of each of its numbers."""

    problem: Problem
    errors: Problem
    digits: int
    """Of the coarsest part of the data, or 0 if they are exact."""
    known_x: Sequence[fmpq] = ()
    """A point that is trusted, and so counts as one of ordinary size."""
    has_exact_matrices: bool = False
    """Is only c rounded?"""

    def exposure(self, point: Point) -> Exposure:
        in_slack = self._slack_errors([abs(value) for value in point.x])
        in_equations = self._equation_errors({at: abs(value) for at, value in point.y.items()})
        pairs = zip(self.problem.right_sides, self.errors.right_sides, strict=True)
        costs = [abs(c) for c, error in pairs if abs(c) > error]
        return Exposure(
            -magnitude(largest_entry(in_slack) / (largest_entry(self.problem.objective) or 1)),
            -magnitude(max(in_equations) / max(costs, default=1)),
            -magnitude(self._value_error(point) / max(1, abs(self.problem.primal_value(point.x)))),
        )

    def loosened(self) -> Problem:
        """Return the problem with the room that the uncertainty gives at points of ordinary size.

        The primal asks only for X + D ⪰ 0, and the dual only for Σ |tr(F_i Y) − c_i| / γ_i ≤ m. The second costs the
        primal one more variable t ≥ γ_i |x_i|, at the price m t. Its rows also make the equations independent.
        """
        problem, block = self.problem, len(self.problem.block_sizes)
        objective = problem.objective | {at: problem.objective.get(at, 0) - d for at, d in self._margins.items()}
        equations = []
        for i, (equation, gamma) in enumerate(zip(problem.equations, self._tolerances, strict=True)):
            equations.append(equation | {(block, 2 * i, 2 * i): gamma, (block, 2 * i + 1, 2 * i + 1): -gamma})
        count = len(equations)
        bound = {(block, i, i): fmpq(1) for i in range(2 * count)}
        sizes = (*problem.block_sizes, -2 * count)
        return Problem(sizes, objective, [*equations, bound], [*problem.right_sides, fmpq(count)])

    def from_loosened(self, point: Point) -> Point:
        return point.in_blocks(len(self.problem.block_sizes), point.x[:-1])

    @cached_property
    def has_sure_signs(self) -> bool:
        """Is no number so small that it may be 0? Then what follows from signs and zeros holds for the meant data."""
        pairs = zip(self.problem.numbers(), self.errors.numbers(), strict=True)
        return not any(0 < abs(value) <= error for value, error in pairs)

    def keeps_primal_infeasible(self, ray: Point) -> bool:
        """Does this Y refute the loosened problem too? Off its face it need not be semidefinite."""
        sizes = {at: abs(value) for at, value in ray.y.items()}
        errors = inner_product(self._margins, sizes), inner_product(self._ordinary_slack_errors, sizes)
        return self.problem.dual_value(ray.y) > max(errors)

    def keeps_dual_infeasible(self, ray: Point, safety: int = 1) -> bool:
        """Does this x refute the loosened problem too, were it loosened `safety` times as much?"""
        return -self.problem.primal_value(ray.x) > safety * self._price(ray.x)

    def is_feasible_by_rounding(self, smallest: Point) -> bool:
        """Is the smallest feasible x huge, and its size uncertain by more than itself? Then Y is in effect a ray."""
        return self.exposure(smallest).slack < self.digits / 2 and self._value_error(smallest) > self._price(smallest.x)

    def _price(self, x: list[fmpq]) -> fmpq:
        """Return m t."""
        return len(x) * max(gamma * abs(value) for gamma, value in zip(self._tolerances, x, strict=True))

    def _value_error(self, point: Point) -> fmpq:
        x, y = [abs(value) for value in point.x], {at: abs(value) for at, value in point.y.items()}
        return inner_product(self._slack_errors(x), y) + self.errors.primal_value(x)

    @cached_property
    def _ordinary_entry(self) -> fmpq:
        """The size of an ordinary entry of F_1, …, F_m."""
        return _ordinary(self.problem.equations, self.errors.equations)

    @cached_property
    def _ordinary_slack_errors(self) -> BlockMatrix:
        size = _ordinary([self.problem.objective], [self.errors.objective]) / self._ordinary_entry
        known = self.known_x or [fmpq(0)] * len(self.problem.equations)
        return self._slack_errors([_rounded_up(max(size, abs(value))) for value in known])

    @cached_property
    def _margins(self) -> BlockMatrix:
        """D: the sums of the rows of the uncertainty of X, so that D outweighs any such error."""
        margins: BlockMatrix = defaultdict(fmpq)
        for (block, row, column), error in self._ordinary_slack_errors.items():
            for i in {row, column}:
                margins[block, i, i] += error
        return dict(margins)

    @cached_property
    def _tolerances(self) -> list[fmpq]:
        """γ: the uncertainty of each equation. None is 0."""
        costs = [{(0, 0, 0): c} for c in self.problem.right_sides]
        cost_errors = [{(0, 0, 0): error} for error in self.errors.right_sides]
        size = _rounded_up(_ordinary(costs, cost_errors) / self._ordinary_entry)
        y = {at: size for equation in self.errors.equations for at in equation}
        tolerances = self._equation_errors(y)
        least = min(filter(None, tolerances))
        return [tolerance or least for tolerance in tolerances]

    def _slack_errors(self, x: list[fmpq]) -> BlockMatrix:
        return replace(self.errors, objective={at: -error for at, error in self.errors.objective.items()}).slack(x)

    def _equation_errors(self, y: BlockMatrix) -> list[fmpq]:
        errors = zip(self.errors.equations, self.errors.right_sides, strict=True)
        return [inner_product(equation, y) + right_side for equation, right_side in errors]


def _ordinary(matrices: list[BlockMatrix], errors: list[BlockMatrix]) -> fmpq:
    """Return the median size of the entries that are not 0 within their uncertainty, or 1 if there is none."""
    sizes: list[fmpq] = []
    for matrix, error in zip(matrices, errors, strict=True):
        sizes += (abs(value) for at, value in matrix.items() if abs(value) > error[at])
    return median_high(sizes) if sizes else fmpq(1)


def _rounded_up(size: fmpq) -> fmpq:
    """Return the next power of two, which has the finite decimal expansion that SDPA's files need."""
    return fmpq(2) ** math.ceil(magnitude(size) / math.log10(2) - 1e-9)
