"""Running independent tasks on this machine's cores or on a Dask cluster. One that fails does not stop the others."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from typing import Any, TypeVar

import loky

from artifact.errors import ComputationError, InputError

Result = TypeVar("Result")
Outcomes = Iterator[tuple[int, Result | BaseException]]
"""The index of each task as it ends, with what it returned or raised."""

MAX_WORKERS = 1024

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class LocalWorkers:
    """Processes that start when they are first needed. Each is a pool of its own, so a crash costs only its task."""

    def __init__(self, count: int | None = None) -> None:
        if count is not None and not 1 <= count <= MAX_WORKERS:
            raise InputError(f"the number of jobs must be from 1 to {MAX_WORKERS}, not {count}")
        self.count = count or loky.cpu_count()
        self._pools: dict[int, Any] = {}

    def run(self, tasks: Sequence[Callable[[], Result]]) -> Outcomes[Result]:
        """Start the tasks in their order."""
        waiting = list(enumerate(tasks))[::-1]
        idle = list(range(self.count))[::-1]
        running: dict[Future[Result], tuple[int, int]] = {}
        ended: list[tuple[int, Result | BaseException]] = []
        while True:
            while waiting and idle:
                (index, task), slot = waiting.pop(), idle.pop()
                running[self._submit(slot, task)] = index, slot
            yield from ended
            if not running:
                return
            ended = []
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, slot = running.pop(future)
                idle.append(slot)
                error = future.exception()
                if isinstance(error, BrokenExecutor):
                    error = ComputationError("its worker process died, perhaps for want of memory")
                ended.append((index, error or future.result()))

    def _submit(self, slot: int, task: Callable[[], Result]) -> Future[Result]:
        if slot in self._pools:
            try:
                return self._pools[slot].submit(task)
            except BrokenExecutor:
                self._pools[slot].shutdown()
        self._pools[slot] = loky.ProcessPoolExecutor(
            1, initializer=_follow_parent, initargs=(os.getpid(),), env=_ONE_THREAD
        )
        return self._pools[slot].submit(task)

    def close(self) -> None:
        for pool in self._pools.values():
            pool.shutdown(kill_workers=True)


def _follow_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class Cluster:
    """An existing Dask cluster. Tasks and results travel whole, so it needs no shared disk."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("a scheduler needs Dask: install this package with its extra `cluster`") from None
        try:
            self._client = distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
        self._as_completed = distributed.as_completed

    def run(self, tasks: Sequence[Callable[[], Result]]) -> Outcomes[Result]:
        """Dask itself hands the tasks of a worker that dies to the others."""
        futures = {self._client.submit(task, pure=False, priority=-index): index for index, task in enumerate(tasks)}
        for future in self._as_completed(futures, loop=self._client.loop):
            try:
                outcome = future.result()
            except Exception as error:
                outcome = error
            yield futures.pop(future), outcome

    def close(self) -> None:
        self._client.close()
