"""`reproduce` and `sweep`: compute, verify, and store."""

import os
import warnings
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from artifact.audit.auditing import audit
from artifact.audit.judging import judge_claims, outdated_claims
from artifact.audit.rows import DIGITS, claim_row, result_row
from artifact.audit.verification import Verification, conclude
from artifact.catalogue.contents import Contents, Scope
from artifact.catalogue.destination import Destination, open_destination
from artifact.catalogue.diff import Comparison, diff
from artifact.catalogue.folder import RESULTS, require_inside
from artifact.catalogue.packaging import catalogue_files
from artifact.catalogue.parquet import load_contents
from artifact.claims.checklist import checklist
from artifact.errors import ComputationError, InputError
from artifact.hierarchy.cell import Cell
from artifact.pipeline.environment import environment
from artifact.pipeline.execution import Execution, Progress, execute
from artifact.pipeline.jobs import CellJob, quantity_rows
from artifact.pipeline.plan import Plan, reproduction_plan, sweep_plan
from artifact.reporting.figures import gap_figures, gaps_of
from artifact.reporting.writing import write_report
from artifact.resources import PUBLISHED_CATALOGUE
from artifact.sdp.parameters import Parameters
from artifact.tabular import printable
from artifact.workers import Cluster, LocalWorkers

REPORT_FOLDER = "report"


@dataclass(frozen=True)
class Reproduction:
    verification: Verification
    """Of the catalogue that was written."""
    jobs: int
    cached: int
    """How many of the jobs came from the cache."""
    failures: tuple[str, ...] = ()
    """The cells of a sweep that were left out, each with its reason."""
    took_published_triples: bool = False
    """Never so: every run finds its own. The attribute stays for the programs that read it."""
    comparison: Comparison | None = None
    """With the published catalogue, after reproducing all claims."""

    @property
    def ok(self) -> bool:
        return self.verification.ok and not self.failures and (self.comparison is None or self.comparison.agree)


def _silent(done: int, total: int, message: str) -> None:
    pass


def reproduce(
    target: str = "all",
    out: str | os.PathLike[str] = RESULTS,
    *,
    scope: str = "paper",
    jobs: int | None = None,
    scheduler: str | None = None,
    use_cache: bool = True,
    progress: Progress = _silent,
    from_scratch: bool = False,
) -> Reproduction:
    """Compute what a claim, or "all" of them, needs into the catalogue `out`, verify it, and write its report.

    What `out` already holds is kept. If a job fails, ComputationError says which, and `out` stays as it was.
    `scope` is "paper" or "extended". `jobs` processes work here, by default one for each core; `scheduler` is the
    address of a Dask cluster to use in their place. `progress` hears (jobs ended, jobs in all, a message).
    With `from_scratch`, SDPA-GMP gets no starting point from us for any cell or certificate.
    """
    run = _run(reproduction_plan(target, scope, from_scratch), Path(out), jobs, scheduler, use_cache, progress)
    if target == "all":
        return replace(run, comparison=diff(out, PUBLISHED_CATALOGUE))
    own = tuple(judgement for judgement in run.verification.judgements if judgement.claim.id == target)
    return replace(run, verification=replace(run.verification, judgements=own))


def sweep(
    settings: Collection[int],
    outcomes: Collection[int],
    levels: Collection[int],
    out: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    use_cache: bool = True,
    progress: Progress = _silent,
    from_scratch: bool = False,
) -> Reproduction:
    """Solve and certify each combination of k, n and level into the catalogue `out`, with the options of `reproduce`.

    A cell that fails is left out and listed in `failures`.
    """
    return _run(sweep_plan(settings, outcomes, levels, from_scratch), Path(out), jobs, scheduler, use_cache, progress)


def _run(
    plan: Plan, out: Path, jobs: int | None, scheduler: str | None, use_cache: bool, progress: Progress
) -> Reproduction:
    with ExitStack() as stack:
        workers = stack.enter_context(closing(LocalWorkers(jobs)))
        destination = stack.enter_context(open_destination(out))
        contents, old_scope = _what_stays(destination, plan.scope)
        cluster = stack.enter_context(closing(Cluster(scheduler))) if scheduler else None
        execution = execute(plan.jobs, cluster or workers, use_cache, progress)
        scope = old_scope | _scope_reached(plan, execution)
        contents.update(execution.contents)
        progress(len(plan.jobs), len(plan.jobs), "checking the certificates and judging the claims")

        problems: list[str] = []
        results = audit(contents, scope, workers, problems, fills_in=True)
        figures = stack.enter_context(ThreadPoolExecutor(1)).submit(_draw_figures, workers, gaps_of(results))
        judgements = judge_claims(contents, scope, results, problems, must_be_stored=False)
        measured_now = [replace(j, on_trust=()) if j.claim.id in plan.scope.claims else j for j in judgements]
        verification = conclude(measured_now, results, problems)
        _store_verdicts(contents, verification)

        parameters = {"digits": DIGITS, **vars(Parameters.for_digits(DIGITS + 1))}
        destination.publish(catalogue_files(contents, scope, {"versions": environment(), "parameters": parameters}))
        require_inside(out, out / REPORT_FOLDER)
        write_report(verification, contents, results, figures.result(), out / REPORT_FOLDER)
    return Reproduction(verification, len(plan.jobs), execution.cached, tuple(execution.failures.values()))


def _draw_figures(workers: LocalWorkers, gaps: dict[Cell, float | None]) -> dict[str, bytes]:
    """A worker draws them, while this process judges the claims."""
    ((_, outcome),) = workers.run([partial(gap_figures, gaps)])
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


def _store_verdicts(contents: Contents, verification: Verification) -> None:
    """An outdated claim keeps the quantities that it has, and the revision of the check that measured them."""
    outdated = outdated_claims(contents)
    claims = [row | {"verdict": "remeasure"} for row in contents.rows("claims") if row["id"] in outdated]
    quantities = [row for row in contents.rows("measurements") if row["claim"] in outdated]
    for judgement in verification.judgements:
        if judgement.claim.id not in outdated:
            claims.append(claim_row(judgement))
            quantities += quantity_rows(judgement.claim.id, judgement.measured)
    contents.tables |= {
        "claims": claims,
        "measurements": quantities,
        "results": list(map(result_row, verification.results)),
        "theorems": list(verification.theorems),
    }


def _what_stays(destination: Destination, new_scope: Scope) -> tuple[Contents, Scope]:
    """Return the old catalogue, unless all of it is to be replaced. New hashes must not cover old damage."""
    old = destination.old
    if not old:
        return Contents(), Scope()
    unknown = old.manifest.scope.claims - checklist().keys()
    if unknown:
        names = printable(", ".join(sorted(unknown)))
        warnings.warn(f"{old.path} has claims that no longer exist, which are dropped: {names}", stacklevel=2)
    old_scope = replace(old.manifest.scope, claims=old.manifest.scope.claims - unknown)
    if old_scope | new_scope == new_scope:
        return Contents(), Scope()
    problems: list[str] = []
    contents = load_contents(old, problems)
    if problems:
        raise InputError(f"{old.path} is damaged, and this run would not replace all of it: {problems[0]}")
    for table, column in ("claims", "id"), ("measurements", "claim"):
        contents.tables[table] = [row for row in contents.rows(table) if row[column] not in new_scope.claims]
    return contents, old_scope


def _scope_reached(plan: Plan, execution: Execution) -> Scope:
    """A sweep does without its failed cells, but a claim cannot."""
    if execution.failures and (plan.scope.claims or len(execution.failures) == len(plan.jobs)):
        first = next(iter(execution.failures.values()))
        raise ComputationError(
            f"{len(execution.failures)} of {len(plan.jobs)} jobs failed, so nothing was written; {first}"
        )
    failed = {job.cell for job in execution.failures if isinstance(job, CellJob)}
    return replace(plan.scope, cells=plan.scope.cells - failed)
