"""Running jobs, longest first and through the cache."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from artifact.catalogue.contents import Contents
from artifact.errors import ComputationError, InputError
from artifact.pipeline import cache
from artifact.pipeline.environment import environment, source_hash
from artifact.pipeline.jobs import Job
from artifact.sdp.gmp import SolverUnavailableError, temporary_root
from artifact.workers import Cluster, LocalWorkers, OtherVersionError

Progress = Callable[[int, int, str], None]
"""Hears how many jobs have ended, how many there are, and what just happened."""


@dataclass
class Execution:
    contents: Contents = field(default_factory=Contents)
    cached: int = 0
    failures: dict[Job, str] = field(default_factory=dict)


def execute(jobs: Sequence[Job], workers: LocalWorkers | Cluster, use_cache: bool, progress: Progress) -> Execution:
    execution = Execution()
    pending = []
    for job in jobs:
        if use_cache and (part := cache.load(job)):
            part.tables["provenance"][0]["cached"] = True
            execution.contents.update(part)
            execution.cached += 1
        else:
            pending.append(job)
    progress(execution.cached, len(jobs), f"{execution.cached} from the cache, {len(pending)} to compute")

    if pending:
        _require_ready(workers)
    pending.sort(key=lambda job: -job.cost)
    outcomes = workers.run([partial(_run, job, source_hash()) for job in pending])
    for done, (index, outcome) in enumerate(outcomes, execution.cached + 1):
        job = pending[index]
        if isinstance(outcome, SolverUnavailableError | OtherVersionError):
            raise outcome
        if isinstance(outcome, BaseException):
            reason = str(outcome) if isinstance(outcome, ComputationError | InputError) else repr(outcome)
            message = execution.failures[job] = f"{job.name} failed: {reason}"
        else:
            execution.contents.update(outcome)
            message = job.name if cache.store(job, outcome) else f"{job.name} (the cache cannot be written)"
        progress(done, len(jobs), message)
    return execution


def _require_ready(workers: LocalWorkers | Cluster) -> None:
    """Say once what would make every job fail."""
    if isinstance(workers, Cluster):
        workers.require_same(source_hash)
    else:
        temporary_root()


def _run(job: Job, expected_source: str) -> Contents:
    if source_hash() != expected_source:
        raise OtherVersionError("a worker")
    start = time.perf_counter()
    contents = job.run()
    (how_solved,) = contents.rows("provenance") or [{"solved_from": None, "iterations": None}]
    contents.tables["provenance"] = [
        {
            **how_solved,
            "job": job.name,
            "seconds": round(time.perf_counter() - start, 3),
            "cached": False,
            "environment": ", ".join(f"{name} {version}" for name, version in environment().items()),
        }
    ]
    return contents
