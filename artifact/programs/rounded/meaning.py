"""The answer that a file was meant to have, and beside it the one that it has as written, if they differ."""

import shutil
from dataclasses import dataclass, replace
from decimal import Decimal

from artifact.programs.accuracy import Accuracy, meant_though_tiny, uncertainties
from artifact.programs.answering import answer
from artifact.programs.attempts import Settings
from artifact.programs.proving.reduction import reduce_for
from artifact.programs.rounded.confirmation import confirm, described, is_same_answer
from artifact.programs.rounded.stability import Uncertain
from artifact.programs.rounded.tidying import Tidied
from artifact.programs.solution import Outcome
from artifact.rounding import exact_decimal_text
from artifact.sdp import gmp
from artifact.sdp.cone import split_sizes
from artifact.sdp.problem import Problem

_MOST_WORK = 3_000_000
"""Of one iteration, for a second opinion: about 250 equations. SDPA-GMP is at its slowest on a file as written."""


@dataclass(frozen=True)
class Answers:
    given: Outcome
    as_written: Outcome | None = None
    if_rounded: Outcome | None = None


def answer_as_meant(problem: Problem, accuracy: Accuracy, settings: Settings) -> Answers:
    has_exact_matrices = not (accuracy.objective.digits or accuracy.equations.digits)
    data = Uncertain(problem, uncertainties(problem, accuracy), accuracy.digits, (), has_exact_matrices)
    tidied = Tidied(problem, data.errors, accuracy)
    written = None
    if not data.digits or tidied.is_exact():
        written = first = tidied.equalities.with_net_multipliers(answer(problem, settings))
    elif status := tidied.contradiction:
        first = _near(Outcome(status), data)
    else:
        first = tidied.restored(answer(tidied.problem, settings))
    notes = tidied.notes
    if first.has_values and first.digits < settings.digits and (first.proof or first is not written):
        notes += (f"the gap and the residuals of all equations allow only {first.digits} digits",)
    if not data.digits:
        return Answers(_with_notes(first, notes))

    given, if_rounded = first, None
    if not (settings.chosen and first.status == "not_converged"):
        loosened = _aside(replace(settings, chosen=None), "loosened")
        stable, note, if_rounded = confirm(data, first, loosened)
        if stable:
            _keep_instead(loosened, settings)
            given, notes = _near(stable, data), ()
        notes += (note,) if note else ()
    if tiny := meant_though_tiny(problem, data.errors):
        example = Decimal(exact_decimal_text(tiny))
        notes += (f"tiny numbers such as {example:.4g} are taken as meant, and not as rounding errors of 0",)
    if given is written:
        return Answers(_with_notes(given, notes), None, if_rounded)
    written = written or _as_written(problem, settings)
    return replace(_compared(data, given, written, notes), if_rounded=if_rounded)


def _compared(data: Uncertain, given: Outcome, written: Outcome, notes: tuple[str, ...]) -> Answers:
    if is_same_answer(data.problem, given, written):
        if written.proof:
            given = replace(written, digits=min(given.digits, written.digits))
        return Answers(_with_notes(given, notes))
    note = (
        f"as written, the file {described(data.problem, written)}. The answer given allows for the rounding of its "
        f"data to {data.digits} digits; --exact takes the file as written"
    )
    return Answers(_with_notes(given, (*notes, note)), written)


def _as_written(problem: Problem, settings: Settings) -> Outcome:
    reduction = reduce_for("primal", problem, {})
    reduced = reduction.reduced
    work = len(reduced.equations) ** 3 // 6 + 10 * sum(size**3 for size in split_sizes(reduced.block_sizes))
    if work > _MOST_WORK and not reduction.ray:
        return Outcome("not_solved")
    settings.progress("solving the file as written too, to see whether its answer differs")
    return answer(problem, replace(_aside(settings, "written"), progress=lambda message: None))


def _near(outcome: Outcome, data: Uncertain) -> Outcome:
    note = f"not certified: the answer is that of a program within the {data.digits} digits of this one's data"
    return replace(outcome, proof=None, notes=(note,))


def _with_notes(outcome: Outcome, notes: tuple[str, ...]) -> Outcome:
    return replace(outcome, notes=notes + outcome.notes)


def _aside(settings: Settings, name: str) -> Settings:
    (settings.scratch / name).mkdir()
    return replace(settings, folder=settings.scratch / name)


def _keep_instead(source: Settings, target: Settings) -> None:
    for name in gmp.FILES:
        (target.folder / name).unlink(missing_ok=True)
    shutil.copytree(source.folder, target.folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
