"""The files and arrays that hold measurements. Sizes are checked before anything is unpacked; nothing is unpickled."""

import io
import json
import math
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from signal import SIGABRT, SIGFPE, SIGSEGV
from typing import IO, Any

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import require_settings, require_size
from artifact.povms.operators import Array
from artifact.povms.reading.arrangements import Variable, split_parts
from artifact.povms.reading.damage import REFUSED, STARTED, parsing, reader_failure
from artifact.povms.reading.nested import parse_json, parse_nested, plain

Source = Array | Sequence[Any] | str | os.PathLike[str]

_MAX_BINARY_BYTES = 2**28
_MAX_TEXT_BYTES = 2**25


def read_variables(source: Source) -> list[Variable]:
    """Return everything in the source that may be a tuple, and for a file of several variables the rest too."""
    if isinstance(source, str | os.PathLike):
        return _read_file(Path(source))
    value = plain(source)
    if isinstance(value, np.ndarray):
        return [_array_variable(value)]
    if isinstance(value, Iterable) and not isinstance(value, dict):
        value = plain(list(value))
    try:
        arrays = [np.asarray(item) for item in value]
    except (TypeError, ValueError):
        arrays = []
    if not arrays or any(array.dtype.kind not in "iufc" or array.ndim > 3 for array in arrays):
        return [_nested_variable(value)]
    require_size(sum(array.size for array in arrays))
    shapes = ", ".join(dict.fromkeys(str(array.shape) for array in arrays))
    return [Variable("", f"a list of {len(arrays)} arrays of shape {shapes[:200]}", [list(map(split_parts, arrays))])]


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Put the name of the file before a refusal."""
    try:
        yield
    except InputError as error:
        if isinstance(source, str | os.PathLike):
            raise InputError(f"{source}: {error}") from None
        raise


def read_content(path: Path) -> bytes:
    limit = _MAX_BINARY_BYTES if path.suffix.lower() in BINARY_SUFFIXES else _MAX_TEXT_BYTES
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise InputError(f"too large: the limit for a {path.suffix.lower()} file is {limit >> 20} MiB")
    return content


def _read_file(path: Path) -> list[Variable]:
    suffix = path.suffix.lower()
    if suffix == ".json":
        return [_nested_variable(parse_json(read_content(path)))]
    if suffix not in BINARY_SUFFIXES:
        raise InputError("the name must end in .npy, .npz, .json or .mat")
    return _BINARY_READERS[suffix](read_content(path))


def _read_npy(content: bytes) -> list[Variable]:
    with parsing(".npy"):
        array = _load_array(io.BytesIO(content))
    return [_array_variable(array)]


def _read_npz(content: bytes) -> list[Variable]:
    with parsing(".npz"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        require_settings(len(members))
        if sum(member.file_size for member in members) > _MAX_BINARY_BYTES:
            raise InputError(f"too large: it unpacks to more than the limit of {_MAX_BINARY_BYTES >> 20} MiB")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError("compressed by a method that NumPy does not use")  # zipfile unpacks those without bound
        arrays = [_load_array(archive.open(member)) for member in members]
    require_size(sum(array.size for array in arrays))
    if len(arrays) == 1:
        return [_array_variable(arrays[0])]
    names = [member.filename.removesuffix(".npy")[:40] for member in members]
    found = ", ".join(f"{name} of shape {array.shape}" for name, array in zip(names, arrays, strict=True))
    return [Variable("", f"the arrays {found}", [[split_parts(array) for array in arrays]])]


def _read_mat(content: bytes) -> list[Variable]:
    if content.startswith(b"# Created by Octave"):
        raise InputError("Octave's text format is not read; save with -v7")
    command = [sys.executable, "-P", "-m", f"{__package__}.matlab"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONUTF8": "1"}
    try:
        run = subprocess.run(command, input=content, capture_output=True, env=environment)
    except OSError as error:
        raise reader_failure(".mat", str(error)) from error
    said = run.stderr.decode(errors="replace").strip().splitlines()
    if run.returncode == REFUSED:
        raise InputError(said[-1])
    if STARTED in said and -run.returncode in (SIGABRT, SIGFPE, SIGSEGV):
        raise InputError("damaged, or not a .mat file (the parser of SciPy or HDF5 crashed on it)")
    if run.returncode:
        raise reader_failure(".mat", said[-1] if run.returncode > 0 and said else f"status {run.returncode}")
    variables = []
    with np.load(io.BytesIO(run.stdout), allow_pickle=False) as archive:
        for name, description, packed in json.loads(archive["index"].item()):
            value = _unpacked(packed, archive)
            variables.append(Variable(name, description, [] if value is None else [value], is_matlab=True))
    return variables


def _unpacked(packed: Any, archive: Any) -> Array | None:
    """Rebuild one value from the output of `matlab.main`."""
    if packed is None:
        return None
    if isinstance(packed, str):
        return split_parts(archive[packed])
    cells = np.empty(len(packed["cells"]), object)
    for place, cell in enumerate(packed["cells"]):
        cells[place] = _unpacked(cell, archive)
    return cells.reshape(packed["shape"])


_BINARY_READERS = {".npy": _read_npy, ".npz": _read_npz, ".mat": _read_mat}
BINARY_SUFFIXES = tuple(_BINARY_READERS)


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


def _array_variable(array: Array) -> Variable:
    _require_numbers(array.dtype)
    require_size(array.size)
    return Variable("", f"an array of shape {array.shape}", [split_parts(array)])


def _nested_variable(value: object) -> Variable:
    values = parse_nested(value)
    return Variable("", f"nested lists of lengths {(len(values[0]), *values[0][0].shape[:-1])}", values)
