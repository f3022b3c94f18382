"""The answer that a file was meant to have, and beside it the one that it has as written, if they differ."""

import shutil
from dataclasses import dataclass, replace
from decimal import Decimal

from artifact.programs.accuracy import FEWEST_DIGITS, Accuracy, meant_though_tiny, uncertainties
from artifact.programs.answering import answer
from artifact.programs.attempts import Settings
from artifact.programs.proving.reduction import reduce_for
from artifact.programs.rounded.confirmation import confirm, described, if_rounded_note, is_likely_meant, is_same_answer
from artifact.programs.rounded.stability import Uncertain
from artifact.programs.rounded.tidying import Tidied
from artifact.programs.solution import Outcome, digits_text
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
    aside = _aside(settings, "written")
    written = dropped = None
    if not data.digits or tidied.is_exact():
        written = first = tidied.equalities.with_net_multipliers(answer(problem, settings))
    elif status := tidied.contradiction:
        first = _near(Outcome(status), data)
    else:
        first = tidied.restored(answer(tidied.problem, settings))
    notes = tidied.notes
    if not written and first.point and first.status in ("primal_infeasible", "dual_infeasible"):
        # Dropping an equation fixes its x_i at 0, which alone can make a program infeasible.
        dropped, notes = first, ()
        if not (written := tidied.verdict_as_written(first)):
            written = answer(problem, aside)
            _keep_instead(aside, settings)
        written = first = tidied.equalities.with_net_multipliers(written)
    if first.has_values and first.digits < settings.digits and (first.proof or first is not written):
        notes += (f"the gap and the residuals of all equations allow only {digits_text(first.digits)}",)
    if not data.digits:
        return Answers(_with_notes(first, notes))

    given, stable, if_rounded = first, None, None
    if not (settings.chosen and first.status == "not_converged"):
        loosened = _aside(replace(settings, chosen=None), "loosened")
        stable, note, if_rounded, signs = confirm(data, first, loosened)
        given = replace(first, signs=first.signs + signs)
        if stable:
            _keep_instead(loosened, settings)
            given, notes = _near(stable, data), ()
        notes += (note,) if note else ()
    if tiny := meant_though_tiny(problem, data.errors):
        example = Decimal(exact_decimal_text(tiny))
        notes += (f"tiny numbers such as {example:.4g} are taken as meant, and not as rounding errors of 0",)
    if_rounded = if_rounded and _near(if_rounded, data)
    if first is written and not stable:
        if dropped and not if_rounded and not is_same_answer(problem, dropped, written):
            return _written_first(data, _with_notes(given, notes), _with_notes(dropped, tidied.notes))
        return Answers(_with_notes(given, notes), None, if_rounded)
    written = written or _as_written(data, aside)
    if is_likely_meant(data, written) and (written.proof or not stable) and not is_same_answer(problem, given, written):
        _keep_instead(aside, settings)
        return _written_first(data, written, _with_notes(given, notes))
    return replace(_compared(data, given, written, notes), if_rounded=if_rounded)


def _written_first(data: Uncertain, written: Outcome, other: Outcome) -> Answers:
    return Answers(_with_notes(written, (if_rounded_note(data, other),)), None, _not_for_the_file(other))


def _compared(data: Uncertain, given: Outcome, written: Outcome, notes: tuple[str, ...]) -> Answers:
    if is_same_answer(data.problem, given, written):
        if written.proof:
            given = replace(written, digits=min(given.digits, written.digits))
        return Answers(_with_notes(given, notes))
    note = (
        f"as written, the file {described(data.problem, written)}. The answer given allows for the rounding of its "
        f"data to {data.digits} digits; --exact takes the file as written"
    )
    return Answers(_with_notes(_not_for_the_file(given), (*notes, note)), written)


def _not_for_the_file(outcome: Outcome) -> Outcome:
    """A proof for a changed program certifies nothing, unless the file as written is seen to agree."""
    if not outcome.proof:
        return outcome
    note = f"not certified: the answer is proved only for {outcome.program}"
    return replace(outcome, proof=None, notes=(note, *outcome.notes))


def _as_written(data: Uncertain, settings: Settings) -> Outcome:
    problem = data.problem
    reduction = reduce_for("primal", problem, {})
    reduced = reduction.reduced
    work = len(reduced.equations) ** 3 // 6 + 10 * sum(size**3 for size in split_sizes(reduced.block_sizes))
    if work > _MOST_WORK and not reduction.ray and data.digits > FEWEST_DIGITS:
        return Outcome("not_solved")
    settings.progress("solving the file as written too, to see whether its answer differs")
    return answer(problem, replace(settings, progress=lambda message: None))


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
