"""Writing a file so that it is either whole or as it was."""

import os
import uuid
from pathlib import Path

from artifact.errors import InputError


def require_writable(path: Path) -> None:
    """Refuse, before any long work, an output that cannot be written."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(path if _is_stream(path) else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path`, or the file that it links to, in one step."""
    require_writable(path)
    if _is_stream(path):
        path.write_bytes(content)
        return
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    return path.is_fifo() or path.is_char_device()
