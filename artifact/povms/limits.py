"""The limits on any tuple, whatever is done with it."""

from artifact.errors import InputError

MAX_ENTRIES = 2**23
MAX_OUTCOMES = 1024
MAX_SETTINGS = 30
"""A parent has an axis for each setting, and NumPy broadcasts over at most 32."""


def require_size(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise InputError(f"too large: over the limit of {MAX_ENTRIES:,} matrix entries")


def require_settings(k: int) -> None:
    if not 1 <= k <= MAX_SETTINGS:
        raise InputError(f"{k} settings; there must be from 1 to the limit of {MAX_SETTINGS}")
