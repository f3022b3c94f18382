"""Finished jobs in the user's cache folder, so that a run which was stopped goes on from there."""

import contextlib
import json
import os
from pathlib import Path

from artifact.catalogue.contents import Contents
from artifact.catalogue.folder import sha256
from artifact.errors import InputError
from artifact.files import write_atomically
from artifact.pipeline.environment import environment
from artifact.pipeline.jobs import Job


def cache_folder() -> Path:
    chosen = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (chosen if chosen.is_absolute() else Path(os.path.expanduser("~/.cache"))) / "kfold-artifact"  # noqa: PTH111


def load(job: Job) -> Contents | None:
    """Return None for an entry that is absent or damaged."""
    path = _entry(job)
    with contextlib.suppress(OSError):
        checksum, _, body = path.read_bytes().partition(b"\n")
        if checksum == _checksum(path, body):
            fields = json.loads(body)
            return Contents(fields["tables"], {name: text.encode("latin-1") for name, text in fields["files"].items()})
    return None


def store(job: Job, contents: Contents) -> bool:
    """Return whether the entry could be written. A run does not depend on that."""
    path = _entry(job)
    files = {name: content.decode("latin-1") for name, content in contents.files.items()}
    body = json.dumps({"tables": contents.tables, "files": files}).encode()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, _checksum(path, body) + b"\n" + body)
    except (OSError, InputError):
        return False
    return True


def _entry(job: Job) -> Path:
    return cache_folder() / sha256(repr((job, environment())).encode())


def _checksum(path: Path, body: bytes) -> bytes:
    """It covers the name too, so that one job's entry cannot pass for another's."""
    return sha256(path.name.encode() + body).encode()
