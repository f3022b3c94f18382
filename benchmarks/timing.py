"""The time and the peak memory of one call."""

import multiprocessing
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Cost:
    seconds: float
    """On the clock, without the start of the process."""
    megabytes: float
    """The peak of the largest process."""
    result: Any


def measured(function: Callable[..., Any], *arguments: Any) -> Cost:
    """Call a module-level function in a fresh process, so that no cache or peak carries over."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, function, arguments).result()


def _measure(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Cost:
    start = time.perf_counter()
    result = function(*arguments)
    seconds = time.perf_counter() - start
    kilobytes = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Cost(seconds, kilobytes / 1024, result)


def best_of(repeats: int, function: Callable[..., Any], *arguments: Any) -> Cost:
    return min((measured(function, *arguments) for _ in range(repeats)), key=lambda cost: cost.seconds)
