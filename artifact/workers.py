"""Running independent tasks on this machine's cores or on a Dask cluster. One that fails does not stop the others."""

import logging
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from functools import partial
from typing import Any, TypeVar

import loky

from artifact.capacity import free_descriptors, memory_share, usable_memory
from artifact.errors import ComputationError, InputError

Result = TypeVar("Result")
Outcomes = Iterator[tuple[int, Result | BaseException]]
"""The index of each task as it ends, with what it returned or raised."""

MAX_WORKERS = 1024

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_OWN_BYTES, _WORKER_BYTES = 400 * 2**20, 500 * 2**20
"""What the main process and each worker may need, for cells up to level 4."""
_OWN_DESCRIPTORS, _WORKER_DESCRIPTORS = 24, 7

_ONE_TASK_AT_A_TIME = threading.Lock()
_CLIENT_LOG = logging.getLogger("distributed.client")


class OtherVersionError(ComputationError):
    def __str__(self) -> str:
        return f"{self.args[0]} does not have this version of the package; install the same one on every machine"


class LocalWorkers:
    """Processes that start when they are first needed. Each is a pool of its own, so a crash costs only its task."""

    def __init__(self, count: int | None = None) -> None:
        if count is not None and not 1 <= count <= MAX_WORKERS:
            raise InputError(f"the number of jobs must be from 1 to {MAX_WORKERS}, not {count}")
        self.count = _affordable(count)
        self._pools: dict[int, Any] = {}

    def run(self, tasks: Sequence[Callable[[], Result]]) -> Outcomes[Result]:
        """Start the tasks in their order."""
        share = usable_memory() // max(1, min(self.count, len(tasks)))
        waiting = list(enumerate(tasks))[::-1]
        idle = list(range(self.count))[::-1]
        running: dict[Future[Result], tuple[int, int]] = {}
        ended: list[tuple[int, Result | BaseException]] = []
        while True:
            while waiting and idle:
                (index, task), slot = waiting.pop(), idle.pop()
                running[self._submit(slot, partial(_within, share, task))] = index, slot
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


def _within(share: int, task: Callable[[], Result]) -> Result:
    with memory_share(share):
        return task()


def _affordable(wanted: int | None) -> int:
    """By default one worker for each core, as far as memory allows. Never more than there are descriptors for."""
    by_descriptors = max(1, (free_descriptors() - _OWN_DESCRIPTORS) // _WORKER_DESCRIPTORS)
    if wanted is None:
        by_memory = max(1, (usable_memory() - _OWN_BYTES) // _WORKER_BYTES)
        return min(loky.cpu_count(), by_memory, by_descriptors)
    if wanted > by_descriptors:
        warnings.warn(f"the limit on open files (`ulimit -n`) allows only {by_descriptors} jobs at once", stacklevel=2)
    return min(wanted, by_descriptors)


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

        class Client(distributed.Client):  # type: ignore[misc]
            def __del__(self) -> None:
                """Dask's own would wait, and then print a traceback, if the scheduler had turned the client away."""

        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except TypeError as error:
            raise InputError(
                f"the scheduler at {address} does not understand Dask {distributed.__version__}; "
                f"install the same version on every machine. It said: {error}"
            ) from error
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
        self._address = address
        self._as_completed = distributed.as_completed
        _CLIENT_LOG.addFilter(_is_critical)  # it would add tracebacks of its attempts to reconnect to our error

    def require_same(self, fingerprint: Callable[[], str]) -> None:
        """Refuse a scheduler or a worker on which this function is missing, or gives another result than here."""
        try:
            answers = {f"the Dask scheduler at {self._address}": self._client.run_on_scheduler(fingerprint)}
        except (ImportError, AttributeError) as error:
            raise OtherVersionError(f"the Dask scheduler at {self._address}") from error
        except OSError as error:
            raise self._lost(error) from error
        for worker, answer in self._client.run(fingerprint, on_error="return").items():
            if not isinstance(answer, OSError):  # one that has just died will get no task
                answers[f"the Dask worker at {worker}"] = answer
        for machine, answer in answers.items():
            if answer != fingerprint():
                raise OtherVersionError(machine)

    def run(self, tasks: Sequence[Callable[[], Result]]) -> Outcomes[Result]:
        """Dask itself hands the tasks of a worker that dies to the others."""
        futures = {
            self._client.submit(_alone, task, pure=False, priority=-index): index for index, task in enumerate(tasks)
        }
        for future in self._as_completed(futures, loop=self._client.loop):
            try:
                outcome = future.result()
            except CancelledError as error:
                raise self._lost(error) from error
            except Exception as error:
                outcome = error
            yield futures.pop(future), outcome

    def _lost(self, error: Exception) -> ComputationError:
        reason = getattr(error, "reason", error)
        return ComputationError(
            f"the Dask scheduler at {self._address} dropped the run ({reason}). See that it is up, with the same "
            "versions of Python and Dask as here, and run again; finished jobs are in the cache"
        )

    def close(self) -> None:
        self._client.close()
        _CLIENT_LOG.removeFilter(_is_critical)


def _is_critical(record: logging.LogRecord) -> bool:
    return record.levelno >= logging.CRITICAL


def _alone(task: Callable[[], Result]) -> Result:
    """FLINT's working precision belongs to the whole process, so the threads of a Dask worker must take turns."""
    from distributed import get_worker

    with _ONE_TASK_AT_A_TIME:
        return _within(get_worker().memory_manager.memory_limit or usable_memory(), task)
