"""Replacing a catalogue so that, whenever the process dies, the folder holds the old one or the new one, whole.

The folder itself may be a mount point, so it cannot be swapped. The new files are written beside the old ones, one
rename commits them all, and then they are moved into place. Readers see a committed file wherever it is.
"""

import contextlib
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from artifact.catalogue.contents import RESULT_FOLDERS
from artifact.catalogue.folder import COMMITTED, MANIFEST, Folder, read_manifest, require_inside
from artifact.errors import ComputationError, InputError
from artifact.files import write_atomically

_DRAFT = ".kfold-draft"
_LEFT_BY_THE_SYSTEM = {"lost+found", ".DS_Store", "Thumbs.db"}


class Destination:
    """A folder that this process alone may write to."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.old: Folder | None = None
        for name in _DRAFT, COMMITTED:
            if (path / name).is_symlink():
                raise InputError(f"{path / name} is a link, which no run leaves behind; remove it")
        if {entry.name for entry in path.iterdir()} - _LEFT_BY_THE_SYSTEM - {_DRAFT}:
            try:
                self.old = Folder(path)
            except InputError as error:
                raise InputError(f"{error}. Nothing was overwritten; choose a new or empty folder") from error
        self._move_into_place()
        shutil.rmtree(path / _DRAFT, ignore_errors=True)

    def publish(self, files: Mapping[str, bytes]) -> None:
        """Replace the catalogue by these files. Files of the user's that lie in the folder stay."""
        ours = {MANIFEST, *self.old.manifest.hashes} if self.old else set()
        for name in files:
            require_inside(self.path, self.path / name)
            if name not in ours and os.path.lexists(self.path / name):
                raise InputError(f"{self.path / name} is not part of the catalogue, and would be overwritten; move it")
        draft = self.path / _DRAFT
        try:
            for name, content in files.items():
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                write_atomically(draft / name, content)
            draft.rename(self.path / COMMITTED)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        self._move_into_place()

    def _move_into_place(self) -> None:
        """Finish a commit, perhaps that of a run that died. Each step may be repeated."""
        committed = self.path / COMMITTED
        if (committed / MANIFEST).is_file():
            new = read_manifest(committed / MANIFEST).hashes
            old = read_manifest(self.path / MANIFEST).hashes if (self.path / MANIFEST).exists() else {}
            for name in (name for name in old.keys() - new.keys() if name.startswith(RESULT_FOLDERS)):
                require_inside(self.path, (self.path / name).parent)
                (self.path / name).unlink(missing_ok=True)
            for name in (*new, MANIFEST):
                if (committed / name).exists():
                    require_inside(self.path, committed / name)
                    require_inside(self.path, self.path / name)
                    (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                    (committed / name).replace(self.path / name)
        shutil.rmtree(committed, ignore_errors=True)


@contextlib.contextmanager
def open_destination(path: Path) -> Iterator[Destination]:
    """Lock a folder that is new, empty or a catalogue. A folder made here is removed again if it stays empty."""
    try:
        import fcntl
    except ImportError:
        raise ComputationError(
            "catalogues cannot be written on Windows. Use the Docker image; see the README"
        ) from None
    is_new = not path.exists()
    if not is_new and not path.is_dir():
        raise InputError(f"{path} is a file, not a folder. Nothing was overwritten")
    path.mkdir(parents=True, exist_ok=True)
    if not os.access(path, os.W_OK):
        raise InputError(f"cannot write to {path}: permission denied")
    handle = os.open(path, os.O_RDONLY)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(handle)
        raise InputError(f"another run is writing to {path}; wait for it, or choose another folder") from None
    try:
        yield Destination(path)
    finally:
        if is_new and not any(path.iterdir()):
            path.rmdir()
        os.close(handle)
