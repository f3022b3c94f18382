"""Solving anyone's sparse SDPA file."""

import json
import math
import os
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Literal

from flint import fmpq

from artifact.errors import ComputationError, InputError
from artifact.files import require_writable, write_atomically
from artifact.rounding import exact_decimal_text, round_decimal
from artifact.sdp import gmp, judging
from artifact.sdp.dependence import DOUBLE_DIGITS, spanning_equations
from artifact.sdp.parameters import MAX_DIGITS, Parameters, require_digits
from artifact.sdp.problem import BlockMatrix, Point, Problem
from artifact.sdp.reader import ProblemFile, read_parameters, read_problem

Status = Literal["optimal", "primal_infeasible", "dual_infeasible", "not_converged"]
Entries = dict[tuple[int, int, int], Decimal]

SOLUTION_FILE = "solution.json"

_DEFAULT_DIGITS = 30
_GUARD_DIGITS = 2
_LARGEST_START = 140
"""As a power of ten. SDPA holds its start and its bounds as doubles."""


@dataclass(frozen=True, kw_only=True)
class Solution:
    """In SDPA's signs: the primal minimises c·x with X = Σ x_i F_i − F_0 ⪰ 0, and the dual maximises tr(F_0 Y).

    Only an optimal solution has numbers.
    """

    status: Status
    primal: Decimal | None = None
    dual: Decimal | None = None
    digits: int | None = None
    """Both values are good to 10^−digits · max(1, |value|). It is less than was asked if the file allows no more."""
    x: tuple[Decimal, ...] = field(default=(), repr=False)
    """With every digit that the solver kept, and 0 for an equation that was dropped."""
    slack: Entries = field(default_factory=dict, repr=False)
    """The upper triangle of X by (block, row, column), counted from 1."""
    y: Entries = field(default_factory=dict, repr=False)


def solve(
    path: str | os.PathLike[str],
    *,
    digits: int | None = None,
    parameters: str | os.PathLike[str] | None = None,
    keep: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> Solution:
    """Solve a sparse SDPA file with SDPA-GMP, to 30 digits by default. Raise InputError if it cannot be read.

    `parameters` is SDPA's parameter file: it gives one run with no retry, and `digits` then replaces its tolerances.
    The folder `keep` gets the solver's input, parameters and log, and the solution. `progress` hears of dropped
    equations, failed runs and lost digits.
    """
    if digits is not None:
        require_digits(digits)
    chosen = read_parameters(Path(parameters)) if parameters else None
    file = read_problem(Path(path))
    if chosen and digits:
        asked = Parameters.for_digits(digits + _GUARD_DIGITS)
        precision = max(asked.precision, chosen.precision)
        chosen = replace(chosen, epsilon_star=asked.epsilon_star, epsilon_dash=asked.epsilon_dash, precision=precision)
    digits = digits or (min(MAX_DIGITS, math.ceil(-math.log10(chosen.epsilon_star))) if chosen else _DEFAULT_DIGITS)
    if keep:
        _prepare(Path(keep), [Path(source) for source in (path, parameters) if source])
    with tempfile.TemporaryDirectory(prefix="artifact-sdpa-") as scratch:
        solution = _solve(file, digits, chosen, Path(keep or scratch), progress)
    if keep:
        write_atomically(Path(keep, SOLUTION_FILE), _solution_json(solution).encode())
    return solution


def _prepare(folder: Path, sources: list[Path]) -> None:
    outputs = [folder / name for name in (gmp.DATA_FILE, gmp.PARAMETER_FILE, gmp.LOG_FILE, SOLUTION_FILE)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    for output in outputs:
        require_writable(output)
        if output.exists() and any(output.samefile(source) for source in sources):
            raise InputError(f"keeping the run in {folder} would overwrite the input {output}; name another folder")
    for output in outputs:
        output.unlink(missing_ok=True)


def _solve(
    file: ProblemFile, digits: int, chosen: Parameters | None, folder: Path, progress: Callable[[str], None]
) -> Solution:
    full = file.problem
    kept = spanning_equations(full.equations, file.equation_digits)
    if dropped := len(full.equations) - len(kept):
        is_inconsistent = _is_inconsistent(file, len(kept))
        if is_inconsistent and 0 < file.equation_digits < DOUBLE_DIGITS:
            # So few digits can agree by chance, and c says that they did.
            return _solve(replace(file, equation_digits=0), digits, chosen, folder, progress)
        how = f"up to the {file.equation_digits} digits of the file" if file.equation_digits else "exactly"
        progress(f"{dropped} of the {len(full.equations)} equations depend on the others, {how}, and are dropped")
        if is_inconsistent:
            progress("their right-hand sides contradict the others")
            return Solution(status="dual_infeasible")
    problem = full.restricted(kept)
    for attempt in [chosen] if chosen else _attempts(digits, judging.data_range(problem)):
        described = f"with lambdaStar {attempt.lambda_star:g} and {attempt.precision} bits"
        try:
            run = gmp.run_sdpa(problem, attempt, folder)
        except gmp.SolverUnavailableError:
            raise
        except ComputationError:
            progress(f"SDPA-GMP stopped without a solution {described}")
            continue
        if run.phase == "pdOPT":
            weights = dict(zip(kept, run.point.x, strict=True))
            point = replace(run.point, x=[weights.get(i, fmpq(0)) for i in range(len(full.equations))])
            reached = math.floor(min(digits, judging.correct_digits(full, point)))
            if reached >= 1:
                if reached < digits:
                    progress(f"the gap and the residuals of all equations allow only {reached} digits")
                return _optimum(full, point, reached)
        elif judging.shows_primal_infeasible(problem, run.point):
            return Solution(status="primal_infeasible")
        elif judging.shows_dual_infeasible(problem, run.point):
            return Solution(status="dual_infeasible")
        progress(f"no answer {described}: SDPA-GMP ended in {run.phase} after {run.iterations} iterations")
    return Solution(status="not_converged")


def _is_inconsistent(file: ProblemFile, rank: int) -> bool:
    """Does the rank grow when c joins the equations as one more column?"""
    problem = file.problem
    rows = [row | {(-1, 0, 0): c} if c else row for row, c in zip(problem.equations, problem.right_sides, strict=True)]
    digits = min(filter(None, (file.equation_digits, file.right_side_digits)), default=0)
    return len(spanning_equations(rows, digits)) > rank


def _attempts(digits: int, data_range: int) -> Iterator[Parameters]:
    """Yield ever larger starts, with more precision and shorter steps. The last is large enough to show a ray."""
    first = Parameters.for_digits(digits + _GUARD_DIGITS)
    yield replace(first, lambda_star=1e4, lower_bound=-1e15, upper_bound=1e15)
    for growth, power in (2, 10), (3, min(judging.RAY_DIGITS + 2 * data_range + 10, _LARGEST_START)):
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


def _optimum(problem: Problem, point: Point, digits: int) -> Solution:
    primal, dual = problem.primal_value(point.x), problem.dual_value(point.y)
    places = digits - math.floor(max(0, judging.magnitude(primal)))

    def rounded(value: fmpq) -> Decimal:
        return Decimal(f"{round_decimal(value, places) * fmpq(10) ** places}e{-places}")

    def entries(matrix: BlockMatrix) -> Entries:
        return {(b + 1, i + 1, j + 1): Decimal(exact_decimal_text(value)) for (b, i, j), value in matrix.items()}

    x = tuple(Decimal(exact_decimal_text(value)) for value in point.x)
    return Solution(
        status="optimal",
        primal=rounded(primal),
        dual=rounded(dual),
        digits=digits,
        x=x,
        slack=entries(point.slack),
        y=entries(point.y),
    )


def _solution_json(solution: Solution) -> str:
    fields = {
        name: [[*position, entry] for position, entry in value.items()] if isinstance(value, dict) else value
        for name, value in vars(solution).items()
        if value not in (None, (), {})
    }
    return json.dumps(fields, default=str) + "\n"
