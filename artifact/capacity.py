"""How much memory and how many file descriptors this process may use."""

import contextlib
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import psutil

_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")

_share: ContextVar[int] = ContextVar("share", default=sys.maxsize)


@dataclass(frozen=True)
class _CgroupFiles:
    limits: tuple[str, ...]
    usage: str
    cache_key: str
    """The line of memory.stat for cached files, which count as used, but which the kernel gives back on demand."""


_VERSION_1 = _CgroupFiles(("memory.limit_in_bytes",), "memory.usage_in_bytes", "total_inactive_file")
_VERSION_2 = _CgroupFiles(("memory.max", "memory.high"), "memory.current", "inactive_file")


def usable_memory() -> int:
    """Return the bytes that are free: on the machine, in a container or batch job, and in a worker's share."""
    free = [psutil.virtual_memory().available, _share.get()]
    for group, files in _cgroups():
        for name in files.limits:
            with contextlib.suppress(OSError, ValueError):  # no such file, or the word "max"
                free.append(int((group / name).read_text()) - _used(group, files))
    return max(0, min(free))


@contextlib.contextmanager
def memory_share(size: int) -> Iterator[None]:
    """Workers that start their tasks together all see the same free memory, so each must keep to its part of it."""
    token = _share.set(size)
    try:
        yield
    finally:
        _share.reset(token)


def _cgroups() -> Iterator[tuple[Path, _CgroupFiles]]:
    """The limits of all groups above ours hold too. A container sees its own group as the topmost."""
    for line in _OWN_CGROUPS.read_text().splitlines() if _OWN_CGROUPS.exists() else []:
        _, controllers, path = line.split(":", 2)
        own = PurePosixPath(path.lstrip("/"))
        for group in own, *own.parents:
            if not controllers:
                yield _CGROUP_ROOT / group, _VERSION_2
            elif "memory" in controllers.split(","):
                yield _CGROUP_ROOT / "memory" / group, _VERSION_1


def _used(group: Path, files: _CgroupFiles) -> int:
    used = 0
    with contextlib.suppress(OSError, ValueError):  # a sandbox may show the limit alone
        used = int((group / files.usage).read_text())
        statistics = dict(map(str.split, (group / "memory.stat").read_text().splitlines()))
        used -= int(statistics.get(files.cache_key, 0))
    return used


def free_descriptors() -> int:
    """Return how many more files this process may open."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    return sys.maxsize if limit == resource.RLIM_INFINITY else limit - psutil.Process().num_fds()
