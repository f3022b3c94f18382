"""Telling a damaged file from a failure of our own."""

import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from artifact.errors import ComputationError, InputError

STARTED, REFUSED = "the libraries are loaded", 65
"""What the process that reads a .mat file says before it parses, and its status if the file is to blame."""


@contextmanager
def parsing(suffix: str) -> Iterator[None]:
    """Blame the file only for what a working library raises on it, which can be any of a dozen unrelated types."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
        is_ours = frames[-1].f_globals.get("__package__") == __package__
        is_import = any(frame.f_code.co_name == "<module>" for frame in frames)
        reason = str(error).partition("\n")[0][:100]
        if is_ours or is_import or isinstance(error, ImportError | MemoryError):
            raise reader_failure(suffix, f"{type(error).__name__}: {reason}") from error
        raise InputError(f"damaged, or not a {suffix} file ({reason})") from None


def reader_failure(suffix: str, reason: str) -> ComputationError:
    return ComputationError(f"our reader of {suffix} files failed, and your file may well be sound ({reason})")
