"""Solving anyone's SDPA file."""

import math
import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from artifact.programs.accuracy import Accuracy
from artifact.programs.attempts import GUARD_DIGITS, Settings
from artifact.programs.keeping import prepare_folder, write_proof, write_solution
from artifact.programs.reader import read_parameters, read_problem
from artifact.programs.rounded.meaning import answer_as_meant
from artifact.programs.solution import Outcome, Solution, in_decimals
from artifact.sdp.gmp import temporary_root
from artifact.sdp.parameters import MAX_DIGITS, Parameters, require_digits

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
    retry, and `digits` then replaces its tolerances. The folder `keep` gets the solver's input, parameters and log, the
    solution and its proof. `progress` hears of each run that fails.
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

    with tempfile.TemporaryDirectory(prefix="artifact-sdpa-", dir=temporary_root()) as scratch:
        aside = Path(scratch, "aside")
        aside.mkdir()
        settings = Settings(digits, Path(keep or scratch), aside, progress, chosen)
        answers = answer_as_meant(file.problem, Accuracy() if exact else file.accuracy, settings)

    def for_user(outcome: Outcome) -> Solution:
        return in_decimals(file.problem, replace(outcome, notes=file.notes + outcome.notes))

    solution = replace(
        for_user(answers.given),
        as_written=for_user(answers.as_written) if answers.as_written else None,
        if_rounded=for_user(answers.if_rounded) if answers.if_rounded else None,
    )
    if keep:
        write_solution(Path(keep), solution)
        if answers.given.proof:
            write_proof(Path(keep), solution, answers.given.proof)
    return solution
