"""The process that unpacks a .mat file, since the readers of SciPy and HDF5 can crash on a damaged one.

It reads the file on stdin, and writes a .npz file on stdout. That holds numeric arrays and `index`, a JSON list of
[name, description, value]. A value is the name of an array, {"shape": ..., "cells": [values]}, or null.
"""

import io
import json
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import h5py
import numpy as np
import psutil
from scipy import sparse
from scipy.io import matlab

from artifact.errors import InputError
from artifact.povms.limits import MAX_ENTRIES
from artifact.povms.reading.damage import REFUSED, STARTED, parsing

_MAX_CELLS = 2**15
_MAX_DEPTH = 4
_MEMORY = 2**30
_NUMERIC = {"double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}

_Found = tuple[str, tuple[int, ...], str, Callable[[], Any]]
"""A variable's name, shape and MATLAB class, and a function that loads it."""


class _UnusableError(Exception):
    """The variable cannot be a tuple. The message is added to its description."""


class _Budget:
    """What one variable may still unpack."""

    def __init__(self, entries: int) -> None:
        self.limit, self.entries, self.cells = entries, 0, 0

    def spend(self, shape: tuple[int, ...], is_cell: bool = False) -> None:
        self.entries += math.prod(map(int, shape))
        self.cells += math.prod(map(int, shape)) * is_cell
        if self.entries > self.limit or self.cells > _MAX_CELLS:
            raise _UnusableError(f"that is too large: the limit is {self.limit:,} entries in {_MAX_CELLS:,} cells")


def main() -> None:
    print(STARTED, file=sys.stderr, flush=True)
    try:
        with parsing(".mat"):
            index, arrays = _unpack(io.BytesIO(sys.stdin.buffer.read()))
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(REFUSED)
    np.savez(sys.stdout.buffer, index=json.dumps(index), **arrays)


def _unpack(file: io.BytesIO) -> tuple[list[Any], dict[str, Any]]:
    version = matlab.matfile_version(file)[0]
    found = list(_hdf5_variables(file) if version == 2 else _scipy_variables(file, version))
    _limit_memory()
    # Arrays of four axes come first and plain matrices last, so that a large workspace cannot use up their room.
    found.sort(key=lambda variable: (len(variable[1]) != 4, len(variable[1]) == 2 and variable[2] != "cell"))
    index, arrays = [], dict[str, Any]()
    for name, shape, kind, load in found:
        noun = "an array" if kind in _NUMERIC else f"a MATLAB {kind} array"
        description, value = f"{noun} of shape {shape}" if shape else f"of class {kind}", None
        if kind == "cell" or (kind in _NUMERIC and _may_hold_tables(shape)):
            try:
                room = min(MAX_ENTRIES, 2 * MAX_ENTRIES - sum(array.size for array in arrays.values()))
                _Budget(room).spend(shape, kind == "cell")
                value = _packed(load(), arrays, _Budget(room))
            except _UnusableError as reason:
                description += f" {reason}"
            except MemoryError:
                description += " that is too large"
        index.append([name[:64], description, value])
    return index, arrays


def _may_hold_tables(shape: tuple[int, ...]) -> bool:
    return min(shape) > 1 if len(shape) == 2 else len(shape) in (3, 4) and len(set(shape)) < len(shape)


def _limit_memory() -> None:
    """A compressed cell array does not say how much it holds."""
    with suppress(ImportError, ValueError, OSError):  # not every system has this limit
        import resource

        limit = psutil.Process().memory_info().vms + _MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _packed(value: Any, arrays: dict[str, Any], budget: _Budget, depth: int = 0) -> Any:
    """Move the numbers into `arrays`, and return the value for the index."""
    if depth > _MAX_DEPTH or not hasattr(value, "dtype") or value.dtype.kind not in "biufcO":
        raise _UnusableError("that holds more than numbers")
    budget.spend(value.shape, value.dtype == object)
    if 0 in value.shape:
        return None
    if value.dtype == object:
        return {"shape": value.shape, "cells": [_packed(cell, arrays, budget, depth + 1) for cell in value.flat]}
    name = f"array{len(arrays)}"
    arrays[name] = value.toarray() if hasattr(value, "toarray") else value
    return name


def _scipy_variables(file: io.BytesIO, version: int) -> Iterator[_Found]:
    """Read each variable as a file of its own, since `whosmat` fails on a whole file that has an object in it."""

    def load(part: io.BytesIO, name: str) -> Any:
        return matlab.loadmat(part, variable_names=[name])[name]

    for stored_name, part in matlab.varmats_from_mat(file) if version else [("all", file)]:
        if not stored_name:  # where MATLAB keeps the insides of objects
            continue
        try:
            listing = matlab.whosmat(part)
        except TypeError:
            listing = [("a variable", (), "object")]
        for name, shape, kind in listing:
            yield name, tuple(map(int, shape)), kind, partial(load, part, name)


def _hdf5_variables(file: io.BytesIO) -> Iterator[_Found]:
    root = h5py.File(file)
    for name in root:
        if not name.startswith("#") and isinstance(root.get(name, getlink=True), h5py.HardLink):
            node = root[name]
            yield name, _hdf5_shape(node), _hdf5_class(node), partial(_hdf5_value, node, _Budget(MAX_ENTRIES))


def _hdf5_class(node: Any) -> str:
    kind = node.attrs.get("MATLAB_class", "double" if hasattr(node, "shape") else "struct")
    return (kind.decode(errors="replace") if isinstance(kind, bytes) else str(kind))[:40]


def _hdf5_shape(node: Any) -> tuple[int, ...]:
    """HDF5 lists the axes in the reverse of MATLAB's order."""
    if "MATLAB_empty" in node.attrs:
        return (0, 0)
    if "MATLAB_sparse" in node.attrs:
        return int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1
    return () if "MATLAB_object_decode" in node.attrs else getattr(node, "shape", ())[::-1]


def _hdf5_value(node: Any, budget: _Budget, depth: int = 0) -> Any:
    """Return what `loadmat` would for an older file."""
    kind, shape = _hdf5_class(node), _hdf5_shape(node)
    if 0 in shape:
        return np.empty(shape)
    if depth > _MAX_DEPTH or not (kind == "cell" or kind in _NUMERIC):
        raise _UnusableError("that holds more than numbers")
    budget.spend(shape, kind == "cell")
    if "MATLAB_sparse" in node.attrs:
        if "data" not in node:
            return np.zeros(shape)
        matrix = sparse.csc_array(tuple(_hdf5_entries(node[part]).ravel() for part in ("data", "ir", "jc")), shape)
        matrix.check_format()
        return matrix
    entries = _hdf5_entries(node)
    if kind != "cell":
        return entries
    cells = np.empty(entries.shape, object)
    for place in np.ndindex(entries.shape):
        cells[place] = _hdf5_value(node.file[entries[place]], budget, depth + 1)
    return cells


def _hdf5_entries(dataset: Any) -> Any:
    if dataset.external or dataset.is_virtual:
        raise _UnusableError("that is stored in another file")
    entries = np.asarray(dataset[()]).T
    return entries["real"] + 1j * entries["imag"] if entries.dtype.names else entries


if __name__ == "__main__":
    main()
