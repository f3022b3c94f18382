"""The files and arrays that hold measurements. Sizes are checked before anything is unpacked; nothing is unpickled."""

import io
import math
import os
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np

from artifact.errors import InputError
from artifact.measurements import matlab
from artifact.measurements.nested import parse_json, parse_nested
from artifact.measurements.operators import Array

Source = Array | Sequence[Any] | str | os.PathLike[str]

MAX_ENTRIES = 2**23
MAX_SETTINGS = 30
"""A parent has an axis for each setting, and NumPy broadcasts over at most 32."""

_MAX_BINARY_BYTES = 2**28
_MAX_JSON_BYTES = 2**25
_LAYOUTS = "expected effects of shape (k, n, d, d), or bases of shape (k, d, d) with the vectors in columns"


def read_settings(source: Source) -> list[Array]:
    """Return each setting as given: effects (n, d, d, 2) or a basis (d, d, 2), with real and imaginary parts last."""
    if isinstance(source, str | os.PathLike):
        return _read_file(Path(source))
    if isinstance(source, np.ndarray) and source.dtype != object:
        return _split_array(source)
    try:
        settings = [np.asarray(setting) for setting in source]
    except (TypeError, ValueError):
        return parse_nested(source)
    if settings and all(s.dtype.kind in "iufc" and s.ndim in (2, 3) and _is_square(s) for s in settings):
        return [split_parts(setting) for setting in settings]
    return parse_nested(source)


def require_size(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise InputError(f"too large: over the limit of {MAX_ENTRIES:,} matrix entries")


def require_settings(k: int) -> None:
    if not 1 <= k <= MAX_SETTINGS:
        raise InputError(f"{k} settings; there must be from 1 to the limit of {MAX_SETTINGS}")


def _read_file(path: Path) -> list[Array]:
    suffix = path.suffix.lower()
    if suffix not in (".json", *_BINARY_READERS):
        raise InputError("the name must end in .npy, .npz, .json or .mat")
    limit = _MAX_JSON_BYTES if suffix == ".json" else _MAX_BINARY_BYTES
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise InputError(f"too large: the limit for a {suffix} file is {limit >> 20} MiB")
    if suffix == ".json":
        return parse_json(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            return _BINARY_READERS[suffix](io.BytesIO(content))
    except InputError:
        raise
    except Exception as error:  # on damaged files, NumPy and zipfile raise a dozen unrelated types
        reason = str(error).partition("\n")[0][:100]
        raise InputError(f"damaged, or not a {suffix} file ({reason})") from None


def _read_npy(file: IO[bytes]) -> list[Array]:
    return _split_array(_load_array(file))


def _read_npz(file: IO[bytes]) -> list[Array]:
    with zipfile.ZipFile(file) as archive:
        members = archive.infolist()
        require_settings(len(members))
        if sum(member.file_size for member in members) > _MAX_BINARY_BYTES:
            raise InputError(f"too large: it unpacks to more than the limit of {_MAX_BINARY_BYTES >> 20} MiB")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError("compressed by a method that NumPy does not use")  # zipfile unpacks those without bound
        arrays = [_load_array(archive.open(member)) for member in members]
    require_size(sum(array.size for array in arrays))
    if len(arrays) == 1:
        return _split_array(arrays[0])
    for member, array in zip(members, arrays, strict=True):
        if array.ndim != 3 or not _is_square(array):
            raise InputError(
                f"ambiguous layout: {member.filename[:40]!r} has shape {array.shape}; "
                "save a single array, or one of shape (n, d, d) for each setting"
            )
    return [split_parts(array) for array in arrays]


def _read_mat(file: IO[bytes]) -> list[Array]:
    command = [sys.executable, "-P", "-W", "ignore", matlab.__file__, str(MAX_ENTRIES)]
    run = subprocess.run(command, input=file.read(), capture_output=True)
    last_words = run.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    if run.returncode == matlab.REFUSED:
        raise InputError(last_words)
    if run.returncode:
        raise ValueError(last_words or "SciPy's reader crashed on it")
    return _read_npy(io.BytesIO(run.stdout))


_BINARY_READERS = {".npy": _read_npy, ".npz": _read_npz, ".mat": _read_mat}


def _load_array(file: IO[bytes]) -> Array:
    npy = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError("holds a pickled array, which is never loaded; save numbers, with one array for each setting")
    _require_numbers(dtype)
    require_size(abs(math.prod(shape)))
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _require_numbers(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "biufc":
        raise InputError(f"the entries have type {str(dtype)[:40]}, and are not numbers")


def _is_square(array: Array) -> bool:
    return array.size > 0 and array.shape[-1] == array.shape[-2]


def _split_array(array: Array) -> list[Array]:
    _require_numbers(array.dtype)
    if array.ndim not in (3, 4) or not _is_square(array):
        raise InputError(f"the array has shape {array.shape}; {_LAYOUTS}")
    require_settings(len(array))
    require_size(array.size)
    return list(split_parts(array))


def split_parts(array: Array) -> Array:
    """Add a last axis that holds the real and the imaginary part."""
    with np.errstate(all="ignore"):
        return np.stack([np.real(array), np.imag(array)], axis=-1).astype(float)
