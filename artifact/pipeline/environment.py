"""All that shapes a result besides the job itself."""

import hashlib
import platform
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from artifact.resources import DATA, PACKAGE

_LIBRARIES = ("kfold-artifact", "sdpa-multiprecision", "python-flint", "numpy", "scipy", "scs", "sympy", "pyarrow")


@cache
def source_hash() -> str:
    """Return one hash of the package's code and of `data/`."""
    digest = hashlib.sha256()
    code = [path for path in PACKAGE.rglob("*.py") if "bundled" not in path.relative_to(PACKAGE).parts]
    for root, paths in (PACKAGE, code), (DATA, [*DATA.rglob("*.csv"), *DATA.rglob("*.toml")]):
        for path in sorted(paths):
            digest.update(f"{path.relative_to(root).as_posix()}\0".encode() + path.read_bytes() + b"\0")
    return digest.hexdigest()


@cache
def environment() -> dict[str, str]:
    system = {"source_sha256": source_hash(), "python": platform.python_version(), "machine": platform.machine()}
    return system | {name: _version(name) for name in _LIBRARIES}


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "absent"
