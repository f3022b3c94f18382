"""`reproduce all` with an empty cache: one worker against two, and where its time goes."""

import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

import psutil
from threadpoolctl import threadpool_limits

import artifact
from artifact.tabular import as_markdown
from benchmarks.timing import measured

_PARTS = {
    "SDPA-GMP": ["sdp.gmp._run_worker"],
    "Starting points": ["hierarchy.solving.central_point"],
    "The checks of the claims and constructions": ["pipeline.jobs.CheckJob.run", "pipeline.jobs.FixturesJob.run"],
    "Finding algebraic certificates": ["pipeline.jobs.ExactJob.run"],
    "Rounding to rational certificates": ["pipeline.jobs.enclose"],
    "Checking certificates and dual points": ["audit.results.check_proofs"],
    "solves": ["certificates.enclosure.solve_program"],
}


def _command(*arguments: str, cache: str) -> tuple[float, float]:
    """Return the seconds, and the peak megabytes of all its processes together."""
    began, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", "artifact", *arguments],
        env=os.environ | {"XDG_CACHE_HOME": cache},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"artifact {' '.join(arguments)} failed")
    return time.perf_counter() - began, peak / 2**20


def _seconds_by_part(folder: str) -> dict[str, float]:
    """Run everything in this process, with a stopwatch around each part. Parts may lie within each other."""
    seconds: dict[str, float] = defaultdict(float)

    def timed(part: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            began = time.perf_counter()
            result = function(*arguments)
            seconds[part] += time.perf_counter() - began
            return result

        return call

    def run_here(workers: object, tasks: Sequence[Callable[[], Any]]) -> Iterator[tuple[int, Any]]:
        return enumerate(task() for task in tasks)

    with ExitStack() as stack:
        stack.enter_context(patch.dict(os.environ, XDG_CACHE_HOME=folder))
        stack.enter_context(patch("artifact.workers.LocalWorkers.run", run_here))
        for part, names in _PARTS.items():
            for name in (f"artifact.{name}" for name in names):
                stack.enter_context(patch(name, timed(part, resolve_name(name))))
        stack.enter_context(threadpool_limits(1))
        artifact.reproduce("all", f"{folder}/parts", jobs=1, use_cache=False)
    seconds["Rounding to rational certificates"] -= seconds.pop("solves")
    return seconds


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        commands = {
            f"reproduce all --jobs {jobs}": [
                "reproduce",
                "all",
                "--no-cache",
                "--jobs",
                jobs,
                "--out",
                f"{folder}/{jobs}",
            ]
            for jobs in "21"
        }
        commands["verify"] = ["verify", "--catalogue", f"{folder}/1"]
        commands["query"] = ["query", "SELECT count(*) FROM hierarchy", "--catalogue", f"{folder}/1"]
        costs = {name: _command(*arguments, cache=folder) for name, arguments in commands.items()}
        baseline = next(iter(costs.values()))[0]
        rows = [[name, f"{s:.1f}", f"{s / baseline:.3g}", f"{megabytes:.0f}"] for name, (s, megabytes) in costs.items()]
        print(as_markdown(["Command", "Seconds", "Ratio", "Peak MB, all processes"], rows))

        whole = measured(_seconds_by_part, folder)
        rows = [[part, f"{whole.result[part] / whole.seconds:.0%}"] for part in _PARTS if part in whole.result]
        print(as_markdown([f"Part of reproduce all in one process ({whole.seconds:.0f} s)", "Share"], rows))


if __name__ == "__main__":
    run()
