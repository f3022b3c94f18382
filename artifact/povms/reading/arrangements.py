"""The ways in which the numbers of an array, a list or a cell array can be divided into settings.

Every array here has one more axis than was saved, the last, which holds the real and the imaginary part. Rows always
come before columns: exchanging them would only conjugate the effects.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from artifact.povms.operators import Array

_NUMPY_ORDERS = ("kndd", "kdd")
_MATLAB_ORDERS = ("ddnk", "ddk")


@dataclass(frozen=True)
class Arrangement:
    order: str
    """For the user, such as "axes (k, n, d, d)"."""
    settings: Sequence[Array] | Array
    """Each is n effects (n, d, d, 2), n kets (n, d, 1, 2), or one matrix (d, d, 2), which the layout interprets."""
    is_standard: bool = False
    """Whether this is the format's own order, which is taken whenever it gives a valid tuple."""


@dataclass(frozen=True)
class Variable:
    name: str
    """Empty unless the file can hold several."""
    description: str
    """What was found, such as "an array of shape (2, 3)"."""
    values: Sequence[Array | list[Array]] = ()
    """An array, a list of them or a cell array. There are two where a pair of numbers can be a row or one entry."""
    is_matlab: bool = False

    def __str__(self) -> str:
        return f"{self.name}, {self.description}" if self.name else self.description

    @cached_property
    def arrangements(self) -> list[Arrangement]:
        return [arrangement for value in self.values for arrangement in _arrange(value, self.is_matlab)]


def split_parts(array: Array) -> Array:
    """Add a last axis that holds the real and the imaginary part."""
    with np.errstate(all="ignore"):
        return np.stack([np.real(array), np.imag(array)], axis=-1).astype(float)


def _arrange(value: Array | list[Array], is_matlab: bool) -> list[Arrangement]:
    if not isinstance(value, list):
        return _arrange_cells(value) if is_matlab and value.dtype == object else _arrange_array(value, is_matlab)
    if len({item.shape for item in value}) == 1:
        return _arrange_array(np.array(value), is_matlab)
    return _arrange_settings(value, "a list of settings", is_standard=True)


def _arrange_array(array: Array, is_matlab: bool) -> list[Arrangement]:
    """Return every order of the axes that the shape allows, the format's own first."""
    letters = {4: "kndd", 3: "kdd"}.get(array.ndim - 1)
    if not letters or not array.size:
        return []
    usual = _MATLAB_ORDERS if is_matlab else _NUMPY_ORDERS
    orders = sorted({"".join(order) for order in permutations(letters)}, key=lambda order: (order not in usual, order))
    arrangements = []
    for order in orders:
        axes = sorted(range(len(order)), key=lambda axis: "knd".index(order[axis]))
        settings = array.transpose(*axes, -1)
        if _is_square(settings[0]):
            is_standard = order in (("ddnk",) if is_matlab else _NUMPY_ORDERS)
            arrangements.append(Arrangement(f"axes ({', '.join(order)})", settings, is_standard))
        elif order == "kndd" and _holds_kets(settings[0]):
            arrangements.append(Arrangement("axes (k, n, d, 1)", settings, is_standard=True))
    return arrangements


def _arrange_cells(cells: Array) -> list[Arrangement]:
    """Arrange a MATLAB cell array, each of whose cells is an array, a cell array or None for an empty one."""
    if sum(length > 1 for length in cells.shape) <= 1:
        items = [cell for cell in cells.flat if cell is not None]
        if not any(item.dtype == object for item in items):
            return _arrange_settings(items, "cells {k}", is_standard=False)
        if not all(item.dtype == object for item in items):
            return []
        table = np.empty((len(items), max(item.size for item in items)), object)
        for row, item in zip(table, items, strict=True):
            row[: item.size] = item.ravel()
        return _arrange_table(table, "cells {k}{n}") + _arrange_table(table.T, "cells {n}{k}")
    table = cells.squeeze()
    if table.ndim > 2:
        return []
    return _arrange_table(table, "cells {k, n}") + _arrange_table(table.T, "cells {n, k}")


def _arrange_settings(items: Sequence[Array], order: str, is_standard: bool) -> list[Arrangement]:
    """Take each item for one setting, with its outcomes on the first axis or on the last."""
    arrangements = []
    if items and all(_is_square(item) or _holds_kets(item) for item in items):
        arrangements.append(Arrangement(order, items, is_standard))
    if items and all(item.ndim == 4 for item in items):
        settings = [np.moveaxis(item, 2, 0) for item in items]
        if all(map(_is_square, settings)):
            arrangements.append(Arrangement(f"{order} with axes (d, d, n)", settings))
    return arrangements


def _arrange_table(table: Array, order: str) -> list[Arrangement]:
    """Take each row for one setting, and each cell that is not empty for one outcome."""
    settings = []
    for row in table:
        cells = [cell for cell in row if cell is not None]
        if len({cell.shape for cell in cells}) != 1 or any(cell.dtype == object for cell in cells):
            return []
        settings.append(np.array(cells))
    if settings and all(setting.ndim == 4 and (_is_square(setting) or _holds_kets(setting)) for setting in settings):
        return [Arrangement(order, settings)]
    return []


def _is_square(setting: Array) -> bool:
    return setting.size > 0 and setting.ndim in (3, 4) and setting.shape[-3] == setting.shape[-2]


def _holds_kets(setting: Array) -> bool:
    return setting.size > 0 and setting.ndim == 4 and setting.shape[-3] > setting.shape[-2] == 1
