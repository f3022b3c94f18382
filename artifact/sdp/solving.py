"""Solving anyone's sparse SDPA file."""

import json
import math
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Literal

from flint import fmpq

from artifact.errors import ComputationError, InputError
from artifact.files import require_writable, write_atomically
from artifact.rounding import exact_decimal_text, round_decimal
from artifact.sdp import gmp, judging
from artifact.sdp.dependence import select_equations
from artifact.sdp.parameters import MAX_DIGITS, Parameters, require_digits
from artifact.sdp.problem import BlockMatrix, Point, Problem, largest_entry
from artifact.sdp.reader import ProblemFile, read_parameters, read_problem

Status = Literal["optimal", "primal_infeasible", "dual_infeasible", "not_converged"]
Entries = dict[tuple[int, int, int], Decimal]

SOLUTION_FILE = "solution.json"

_DEFAULT_DIGITS = 30
_GUARD_DIGITS = 2
_COARSE_DIGITS = 7
_AGREEMENT = 1e-3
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
    """The gap and all residuals are under 10^−digits, relative to max(1, |value|). It may be less than was asked."""
    x: tuple[Decimal, ...] = field(default=(), repr=False)
    """With every digit that the solver kept, and 0 for an equation that was dropped."""
    slack: Entries = field(default_factory=dict, repr=False)
    """The upper triangle of X by (block, row, column), counted from 1."""
    y: Entries = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = ()
    """What qualifies the result: dropped equations, lost digits, an ill-posed problem."""


def solve(
    path: str | os.PathLike[str],
    *,
    digits: int | None = None,
    exact: bool = False,
    parameters: str | os.PathLike[str] | None = None,
    keep: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> Solution:
    """Solve a sparse SDPA file with SDPA-GMP, to 30 digits by default. Raise InputError if it cannot be read.

    With `exact`, no entry is thought to be rounded. `parameters` is SDPA's parameter file: it gives one run with no
    retry, and `digits` then replaces its tolerances. The folder `keep` gets the solver's input, parameters and log, and
    the solution. `progress` hears of each run that fails.
    """
    if digits is not None:
        require_digits(digits)
    chosen = read_parameters(Path(parameters)) if parameters else None
    if chosen and digits:
        asked = Parameters.for_digits(digits + _GUARD_DIGITS)
        precision = max(asked.precision, chosen.precision)
        chosen = replace(chosen, epsilon_star=asked.epsilon_star, epsilon_dash=asked.epsilon_dash, precision=precision)
    digits = digits or (min(MAX_DIGITS, math.ceil(-math.log10(chosen.epsilon_star))) if chosen else _DEFAULT_DIGITS)
    file = read_problem(Path(path))
    if keep:
        _prepare(Path(keep), [Path(source) for source in (path, parameters) if source])
    with tempfile.TemporaryDirectory(prefix="artifact-sdpa-") as scratch:
        equations = select_equations(ProblemFile(file.problem, 0, 0) if exact else file)
        if equations.contradict:
            solution = Solution(status="dual_infeasible")
        else:
            runner = _Runner(file.problem, equations.kept, Path(keep or scratch), progress)
            solution = runner.solve(digits, [chosen]) if chosen else runner.solve_with_retries(digits, equations.noise)
    solution = replace(solution, notes=equations.notes + solution.notes)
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
        if output.exists() and not _is_from_an_earlier_run(output):
            raise InputError(f"keeping the run in {folder} would overwrite {output}; name another folder")
    for output in outputs:
        output.unlink(missing_ok=True)


def _is_from_an_earlier_run(output: Path) -> bool:
    """The names are common ones, so tell by the text that only this program writes."""
    if output.name == SOLUTION_FILE:
        return output.read_bytes().startswith(b'{"status": ')
    parameters = output.with_name(gmp.PARAMETER_FILE)
    return parameters.is_file() and parameters.read_bytes().endswith(b" print_log\n")


@dataclass(frozen=True)
class _Runner:
    full: Problem
    kept: list[int]
    folder: Path
    progress: Callable[[str], None]

    def solve_with_retries(self, digits: int, noise: fmpq) -> Solution:
        """Prefer a coarse optimum to a different fine one that exists only by the rounding of the data."""
        fine = self.solve(digits, _attempts(digits, judging.data_range(self.full)))
        if fine.primal is None or not self._rests_on_rounding(fine, noise):
            return fine
        with tempfile.TemporaryDirectory(prefix="artifact-sdpa-") as scratch:
            coarse = replace(self, folder=Path(scratch)).solve(_COARSE_DIGITS, [_first_attempt(_COARSE_DIGITS)])
            if coarse.primal is None or self._rests_on_rounding(coarse, noise):
                return fine
            if math.isclose(coarse.primal, fine.primal, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT):
                return fine
            shutil.copytree(scratch, self.folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
        note = (
            f"the problem is ill-posed. Taken as exact, the file has the optimum {float(fine.primal):.6g}, at a point "
            "so large that it rests on the rounding of the entries. The value given is for points of moderate size"
        )
        return replace(coarse, notes=(note,))

    def _rests_on_rounding(self, solution: Solution, noise: fmpq) -> bool:
        """Is some x_i F_i so large that its rounding error exceeds F_0?"""
        terms = (int(abs(x)) * largest_entry(f) for x, f in zip(solution.x, self.full.equations, strict=True))
        return max(terms) * noise > max(1, largest_entry(self.full.objective))

    def solve(self, digits: int, attempts: Iterable[Parameters]) -> Solution:
        problem = self.full.restricted(self.kept)
        for attempt in attempts:
            failure = f"no answer with lambdaStar {attempt.lambda_star:g} and {attempt.precision} bits"
            try:
                run = gmp.run_sdpa(problem, attempt, self.folder)
            except gmp.SolverUnavailableError:
                raise
            except ComputationError:
                self.progress(f"{failure}: SDPA-GMP stopped without a point")
                continue
            if run.phase == "pdOPT":
                weights = dict(zip(self.kept, run.point.x, strict=True))
                point = replace(run.point, x=[weights.get(i, fmpq(0)) for i in range(len(self.full.equations))])
                if not any(problem.right_sides):  # then Y = 0 is exactly optimal, however far x has run off
                    point = replace(point, y={})
                reached = math.floor(min(digits, judging.correct_digits(self.full, point)))
                if reached >= 1:
                    note = f"the gap and the residuals of all equations allow only {reached} digits"
                    return replace(_optimum(self.full, point, reached), notes=(note,) if reached < digits else ())
            elif judging.shows_primal_infeasible(problem, run.point):
                return Solution(status="primal_infeasible")
            elif judging.shows_dual_infeasible(problem, run.point):
                return Solution(status="dual_infeasible")
            self.progress(f"{failure}: SDPA-GMP ended in {run.phase} after {run.iterations} iterations")
        return Solution(status="not_converged")


def _first_attempt(digits: int) -> Parameters:
    return replace(Parameters.for_digits(digits + _GUARD_DIGITS), lambda_star=1e4, lower_bound=-1e15, upper_bound=1e15)


def _attempts(digits: int, data_range: int) -> Iterator[Parameters]:
    """Yield ever larger starts, with more precision and shorter steps. The last is large enough to show a ray."""
    first = _first_attempt(digits)
    yield first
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
