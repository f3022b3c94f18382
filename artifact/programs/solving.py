"""Solving anyone's SDPA file."""

import math
import os
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from flint import fmpq

from artifact.programs.accuracy import Accuracy, uncertainties
from artifact.programs.attempts import GUARD_DIGITS, Outcome, Task, run_attempts
from artifact.programs.confirmation import confirm
from artifact.programs.dependence import select_equations
from artifact.programs.equalities import find_equalities
from artifact.programs.keeping import prepare_folder, write_solution
from artifact.programs.reader import ProblemFile, read_parameters, read_problem
from artifact.programs.solution import Solution, optimum_at
from artifact.programs.stability import Uncertain
from artifact.sdp.gmp import START_FILE
from artifact.sdp.parameters import MAX_DIGITS, Parameters, require_digits
from artifact.sdp.problem import Point

__all__ = ["Solution", "solve"]

_DEFAULT_DIGITS = 30


def solve(
    path: str | os.PathLike[str],
    *,
    digits: int | None = None,
    exact: bool = False,
    parameters: str | os.PathLike[str] | None = None,
    keep: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> Solution:
    """Solve an SDPA file with SDPA-GMP, to 30 digits by default. Raise InputError if it cannot be read.

    With `exact`, no entry is thought to be rounded. `parameters` is SDPA's parameter file: it allows no
    retry, and `digits` then replaces its tolerances. The folder `keep` gets the solver's input, parameters and log, and
    the solution. `progress` hears of each run that fails.
    """
    if digits is not None:
        require_digits(digits)
    chosen = read_parameters(Path(parameters)) if parameters else None
    if chosen and digits:
        asked = Parameters.for_digits(digits + GUARD_DIGITS)
        precision = max(asked.precision, chosen.precision)
        chosen = replace(chosen, epsilon_star=asked.epsilon_star, epsilon_dash=asked.epsilon_dash, precision=precision)
    digits = digits or (min(MAX_DIGITS, math.ceil(-math.log10(chosen.epsilon_star))) if chosen else _DEFAULT_DIGITS)
    file = read_problem(Path(path))
    if keep:
        prepare_folder(Path(keep), [Path(source) for source in (path, parameters) if source])
    accuracy = Accuracy() if exact else file.accuracy
    data = Uncertain(file.problem, uncertainties(file.problem, accuracy), accuracy.digits)

    with tempfile.TemporaryDirectory(prefix="artifact-sdpa-") as scratch:
        folder = Path(keep or scratch)
        outcome, notes = _solve_without_redundancy(data, accuracy, digits, chosen, folder, progress)
        if data.digits and not (chosen and outcome.status == "not_converged"):
            second_folder = Path(scratch, "loosened")
            second_folder.mkdir()
            stable, note = confirm(data, outcome, digits, second_folder, progress)
            if stable:
                (folder / START_FILE).unlink(missing_ok=True)  # the second run may have none
                shutil.copytree(second_folder, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
                outcome, notes = stable, []
            notes += [note] if note else []

    if outcome.status == "optimal" and outcome.point:
        solution = replace(optimum_at(file.problem, outcome.point, outcome.digits), notes=tuple(notes))
    else:
        solution = Solution(status=outcome.status, notes=tuple(notes))
    if keep:
        write_solution(Path(keep), solution)
    return solution


def _solve_without_redundancy(
    data: Uncertain,
    accuracy: Accuracy,
    digits: int,
    chosen: Parameters | None,
    folder: Path,
    progress: Callable[[str], None],
) -> tuple[Outcome, list[str]]:
    """Drop dependent equalities on x and dependent equations on Y, and solve the rest as it is written."""
    equalities = find_equalities(data.problem, data.errors, accuracy)
    notes = list(equalities.selection.notes)
    if equalities.selection.contradict:
        return Outcome("primal_infeasible"), notes
    problem = equalities.imposed(data.problem)
    equations = select_equations(ProblemFile(problem, accuracy))
    notes += equations.notes
    if equations.contradict:
        return Outcome("dual_infeasible"), notes

    def restore(point: Point) -> Point:
        weights = dict(zip(equations.kept, point.x, strict=True))
        x = [weights.get(i, fmpq(0)) for i in range(len(problem.equations))]
        return equalities.restored(replace(point, x=x))

    task = Task(data.problem, problem.restricted(equations.kept), restore)
    outcome = run_attempts(task, digits, chosen, folder, progress)
    if outcome.status == "optimal" and outcome.digits < digits:
        notes.append(f"the gap and the residuals of all equations allow only {outcome.digits} digits")
    return outcome, notes
