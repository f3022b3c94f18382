"""Running SDPA-GMP on one program, with ever more cautious parameters, until an iterate shows something."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from flint import fmpq

from artifact.errors import ComputationError
from artifact.programs import evidence
from artifact.programs.accuracy import Accuracy
from artifact.programs.dependence import contradiction, select_equations
from artifact.programs.reader import ProblemFile
from artifact.programs.solution import Outcome
from artifact.rounding import round_decimal
from artifact.sdp import gmp
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Point, Problem
from artifact.sdp.warm_start.start import central_point

GUARD_DIGITS = 2

_SHARPER_DIGITS, _SHARPER_BITS, _LARGER_START = 10, 96, 1e4
_LARGEST_START = 140
"""As a power of ten. SDPA holds its start and its bounds as doubles."""
_LEAST_TOLERANCE = 1e-307


@dataclass(frozen=True)
class Settings:
    digits: int
    folder: Path
    """For the runs that may decide."""
    scratch: Path
    """For all others."""
    progress: Callable[[str], None]
    chosen: Parameters | None = None
    """The user's parameters, which allow no retry."""


class Runs:
    """The runs on a program whose value lacks the constant `offset`. Its equations may be dependent."""

    def __init__(self, problem: Problem, offset: fmpq, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self.selection = select_equations(ProblemFile(problem, Accuracy()))
        self._given = _with_constant(problem.restricted(self.selection.kept), offset)
        self.phases: list[str] = []
        """How the runs ended that gave no answer."""
        self.outcome = Outcome("not_converged")
        """The latest. It has the last iterate even if that shows nothing."""
        self._pending = [settings.chosen] if settings.chosen else list(_attempts(settings.digits, self._given))
        self._last: Parameters | None = None
        if self.selection.contradict:
            self.outcome = Outcome("dual_infeasible", contradiction(problem))

    def try_next(self) -> bool:
        """Make one more attempt. Return False if there is an answer already, or nothing left to try."""
        if self.outcome.status != "not_converged" or not self._pending:
            return False
        may_start_near = not self._last and not self._settings.chosen
        self._last = parameters = self._pending.pop(0)
        self.outcome, phase = self._run(parameters, self._settings.digits, self._settings.folder, may_start_near)
        if self.outcome.status == "not_converged":
            self.phases.append(phase)
            self._settings.progress(
                f"no answer with lambdaStar {parameters.lambda_star:g} and {parameters.precision} bits: "
                f"SDPA-GMP ended in {phase}"
            )
        return True

    def sharper(self) -> Outcome:
        """Solve again to more digits, beginning with the parameters that gave the optimum."""
        assert self._last
        self._settings.progress("no proof; solving again at higher precision, to see which digits stay")
        cautious = list(_attempts(self._settings.digits, self._given)) if self._settings.chosen else self._pending
        for parameters in map(_sharpened, [self._last, *cautious]):
            if self.phases:  # the iterates have outgrown one start already, and will grow further
                parameters = replace(parameters, lambda_star=parameters.lambda_star * _LARGER_START)
            digits = self._settings.digits + _SHARPER_DIGITS
            outcome, _ = self._run(parameters, digits, self._settings.scratch, may_start_near=not self.phases)
            if outcome.status != "not_converged":
                break
        return outcome

    def _run(self, parameters: Parameters, digits: int, folder: Path, may_start_near: bool) -> tuple[Outcome, str]:
        problem = _in_decimals(self._given, parameters)
        if may_start_near and (start := central_point(problem, parameters)):
            with suppress(ComputationError):  # only an optimum counts here
                run = gmp.run_sdpa(problem, parameters, folder, start)
                if run.phase == "pdOPT" and (outcome := self._judged(run, digits)).status == "optimal":
                    return outcome, run.phase
        try:
            run = gmp.run_sdpa(problem, parameters, folder)
        except gmp.SolverUnavailableError:
            raise
        except ComputationError:
            return Outcome("not_converged"), "no point"
        return self._judged(run, digits), f"{run.phase} after {run.iterations} iterations"

    def _judged(self, run: gmp.Run, digits: int) -> Outcome:
        given, point = self._given, run.point
        # With c = 0, any feasible x is optimal.
        if run.phase == "pdOPT" or (run.phase in ("pFEAS", "pdFEAS") and not any(given.right_sides)):
            reached = evidence.correct_digits(given, point)
            if reached < digits and not any(given.right_sides):
                point = evidence.with_simplest_dual(given, point)
                reached = evidence.correct_digits(given, point)
            if reached >= 1:
                return Outcome("optimal", self._restored(point), math.floor(min(digits, reached)))
        elif evidence.shows_primal_infeasible(given, point):
            return Outcome("primal_infeasible", self._restored(point))
        elif evidence.shows_dual_infeasible(given, point):
            return Outcome("dual_infeasible", self._restored(point))
        return Outcome("not_converged", self._restored(point))

    def _restored(self, point: Point) -> Point:
        weights = dict(zip(self.selection.kept, point.x, strict=False))
        x = [weights.get(i, fmpq(0)) for i in range(len(self._problem.equations))]
        return point.in_blocks(len(self._problem.block_sizes), x)


def rough_point(problem: Problem, digits: int, folder: Path) -> Point | None:
    """Return a point near the optimum of a well-posed program, for a search that trusts nothing about it."""
    parameters = Parameters.for_digits(digits)
    problem = _in_decimals(problem, parameters)
    try:
        return central_point(problem, parameters) or gmp.run_sdpa(problem, parameters, folder).point
    except gmp.SolverUnavailableError:
        raise
    except ComputationError:
        return None


def _with_constant(problem: Problem, offset: fmpq) -> Problem:
    """Add a variable t ≥ offset at the cost t, since SDPA has no constant term and needs at least one variable."""
    if problem.equations and not (offset and any(problem.right_sides)):
        return problem
    corner = len(problem.block_sizes), 0, 0
    objective = problem.objective | {corner: offset} if offset else problem.objective
    equations, costs = [*problem.equations, {corner: fmpq(1)}], [*problem.right_sides, fmpq(1)]
    return Problem((*problem.block_sizes, 1), objective, equations, costs)


def _in_decimals(problem: Problem, parameters: Parameters) -> Problem:
    """Round what has no finite decimal expansion, as a reduction leaves it, to the working precision."""

    def rounded(value: fmpq) -> fmpq:
        if evidence.is_decimal(value):
            return value
        return round_decimal(value, parameters.printed_digits - math.floor(evidence.magnitude(value)))

    def rounded_matrix(matrix: BlockMatrix) -> BlockMatrix:
        return {position: rounded(value) for position, value in matrix.items()}

    equations, costs = list(map(rounded_matrix, problem.equations)), list(map(rounded, problem.right_sides))
    return Problem(problem.block_sizes, rounded_matrix(problem.objective), equations, costs)


def _sharpened(parameters: Parameters) -> Parameters:
    gap, residuals = (
        max(_LEAST_TOLERANCE, tolerance / 10**_SHARPER_DIGITS)
        for tolerance in (parameters.epsilon_star, parameters.epsilon_dash)
    )
    return replace(
        parameters,
        max_iteration=2 * parameters.max_iteration,
        epsilon_star=gap,
        epsilon_dash=residuals,
        precision=parameters.precision + _SHARPER_BITS,
    )


def _attempts(digits: int, problem: Problem) -> Iterator[Parameters]:
    """Yield ever larger starts, with more precision and shorter steps. The last is large enough to show a ray."""
    first = replace(Parameters.for_digits(digits + GUARD_DIGITS), lambda_star=1e4, lower_bound=-1e15, upper_bound=1e15)
    yield first
    for growth, power in (2, 10), (3, min(evidence.RAY_DIGITS + 2 * evidence.data_range(problem) + 10, _LARGEST_START)):
        yield replace(
            first,
            max_iteration=growth * first.max_iteration + 5 * power,
            lambda_star=10.0**power,
            lower_bound=-(100.0**power),
            upper_bound=100.0**power,
            beta_star=0.1,
            beta_bar=0.3,
            gamma_star=0.8,
            precision=growth * first.precision + 8 * power,
        )
