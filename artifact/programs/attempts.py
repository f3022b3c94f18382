"""Running SDPA-GMP on a user's problem, with ever more cautious parameters, until an iterate shows something."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from artifact.errors import ComputationError
from artifact.programs import evidence
from artifact.programs.solution import Status
from artifact.sdp import gmp
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.start import central_point

GUARD_DIGITS = 2

_LARGEST_START = 140
"""As a power of ten. SDPA holds its start and its bounds as doubles."""


@dataclass(frozen=True)
class Outcome:
    status: Status
    point: Point | None = None
    """The optimum, or the ray that shows infeasibility."""
    digits: int = 0
    """Of an optimum."""


@dataclass(frozen=True)
class Task:
    """A problem as it was stated, and the one with independent equations that SDPA-GMP gets in its place."""

    stated: Problem
    given: Problem
    restore: Callable[[Point], Point]
    """From a point of the second to one of the first."""


def run_attempts(
    task: Task, digits: int, chosen: Parameters | None, folder: Path, progress: Callable[[str], None]
) -> Outcome:
    """Run once with the `chosen` parameters, or else from our starting point and then up to three times without."""
    if not chosen and (outcome := _from_starting_point(task, digits, folder)):
        return outcome
    for attempt in [chosen] if chosen else _attempts(digits, evidence.data_range(task.given)):
        failure = f"no answer with lambdaStar {attempt.lambda_star:g} and {attempt.precision} bits"
        try:
            run = gmp.run_sdpa(task.given, attempt, folder)
        except gmp.SolverUnavailableError:
            raise
        except ComputationError:
            progress(f"{failure}: SDPA-GMP stopped without a point")
            continue
        # With c = 0, any feasible x is optimal.
        if run.phase == "pdOPT" or (run.phase in ("pFEAS", "pdFEAS") and not any(task.stated.right_sides)):
            if outcome := _optimum(task, run.point, digits):
                return outcome
        elif evidence.shows_primal_infeasible(task.given, run.point):
            return Outcome("primal_infeasible", task.restore(run.point))
        elif evidence.shows_dual_infeasible(task.given, run.point):
            return Outcome("dual_infeasible", task.restore(run.point))
        progress(f"{failure}: SDPA-GMP ended in {run.phase} after {run.iterations} iterations")
    return Outcome("not_converged")


def _from_starting_point(task: Task, digits: int, folder: Path) -> Outcome | None:
    """Only an optimum counts here. Anything else is left, without a word, to the runs from scratch."""
    parameters = _first_attempt(digits)
    if start := central_point(task.given, parameters):
        with suppress(ComputationError):
            run = gmp.run_sdpa(task.given, parameters, folder, start)
            if run.phase == "pdOPT":
                return _optimum(task, run.point, digits)
    return None


def _optimum(task: Task, point: Point, digits: int) -> Outcome | None:
    """Judge the point on the problem as it was stated. Return None if it is not good for a single digit."""
    point = evidence.with_simplest_dual(task.stated, task.restore(point))
    reached = math.floor(min(digits, evidence.correct_digits(task.stated, point)))
    return Outcome("optimal", point, reached) if reached >= 1 else None


def _first_attempt(digits: int) -> Parameters:
    return replace(Parameters.for_digits(digits + GUARD_DIGITS), lambda_star=1e4, lower_bound=-1e15, upper_bound=1e15)


def _attempts(digits: int, data_range: int) -> Iterator[Parameters]:
    """Yield ever larger starts, with more precision and shorter steps. The last is large enough to show a ray."""
    first = _first_attempt(digits)
    yield first
    for growth, power in (2, 10), (3, min(evidence.RAY_DIGITS + 2 * data_range + 10, _LARGEST_START)):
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
