"""How much memory and how many file descriptors this process may use."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import psutil

_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")


def usable_memory() -> int:
    """Return the bytes that the machine has free, or the limit of a container or batch job if that is less."""
    limits = [psutil.virtual_memory().available]
    for file in _cgroup_limit_files():
        with contextlib.suppress(OSError, ValueError):  # no such file, or the word "max"
            limits.append(int(file.read_text()))
    return min(limits)


def _cgroup_limit_files() -> Iterator[Path]:
    """The limits of all groups above ours hold too. A container sees its own group as the topmost."""
    for line in _OWN_CGROUPS.read_text().splitlines() if _OWN_CGROUPS.exists() else []:
        _, controllers, path = line.split(":", 2)
        own = PurePosixPath(path.lstrip("/"))
        for group in own, *own.parents:
            if not controllers:  # version 2
                yield _CGROUP_ROOT / group / "memory.max"
                yield _CGROUP_ROOT / group / "memory.high"
            elif "memory" in controllers.split(","):
                yield _CGROUP_ROOT / "memory" / group / "memory.limit_in_bytes"


def free_descriptors() -> int:
    """Return how many more files this process may open."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    return sys.maxsize if limit == resource.RLIM_INFINITY else limit - psutil.Process().num_fds()
