"""The time and the peak memory of one call, with the code of the working tree or of another commit."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

import artifact
from benchmarks.commits import WORKING_TREE, Code


@dataclass(frozen=True)
class Cost:
    seconds: float
    """On the clock, without the start of the process."""
    processor_seconds: float
    """Of the process and of those that it waited for."""
    megabytes: float
    """The peak of the largest process."""
    result: Any

    def cells(self) -> list[str]:
        return [f"{self.processor_seconds:.2f}", f"{self.megabytes:.0f}"]


def measured(function: Callable[..., Any], *arguments: Any, code: Code = WORKING_TREE) -> Cost:
    """Call a module-level function in a fresh process, so that no cache or peak carries over.

    That process takes `artifact` from `code`, so the function's module may import only what both sides have.
    """
    with (
        patch.object(sys, "path", [str(code.folder), *sys.path]),  # a spawned process starts with its parent's path
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
    ):
        return pool.submit(_measure, function, arguments, code).result()


def _measure(function: Callable[..., Any], arguments: tuple[Any, ...], code: Code) -> Cost:
    if not Path(artifact.__file__).resolve().is_relative_to(code.folder):
        raise RuntimeError(f"{artifact.__file__} was imported in place of the code in {code.folder}")
    clock, processor = time.perf_counter(), processor_seconds()
    result = function(*arguments)
    seconds, used = time.perf_counter() - clock, processor_seconds() - processor
    return Cost(seconds, used, _peak_kilobytes() / 1024, result)


def _peak_kilobytes() -> int:
    """For this process itself, `getrusage` would report at least the size of the one that started it."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return max(int(status["VmHWM"].split()[0]), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)


def processor_seconds() -> float:
    """Return the time so far of this process and of those that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best_of(repeats: int, function: Callable[..., Any], *arguments: Any, code: Code = WORKING_TREE) -> Cost:
    return min((measured(function, *arguments, code=code) for _ in range(repeats)), key=lambda cost: cost.seconds)
