"""Fixed-point arrays of any precision, held as small integers in doubles so that BLAS multiplies them exactly.

FLINT's matrices do the same products, but moving their entries to and from NumPy costs more than the whole solve.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

Array = NDArray[Any]
"""Of doubles."""

LIMB_BITS = 20
GAIN_BITS = 33
"""A limb, which is about 2^19 at most, may be multiplied by 2^33 and still leave a double room for a carry."""

_BASE = 1 << LIMB_BITS
_ENTRIES_AT_ONCE = 1 << 16
"""Few enough to stay in the processor's cache."""
_FEW_ENTRIES = 1000
"""Up to here, the calls of NumPy cost more than their work."""


@dataclass(frozen=True)
class ShortArray:
    """The array integers · 2^exponent."""

    integers: Array
    exponent: int

    @classmethod
    def rounded(cls, array: Array, exponent: int) -> "ShortArray":
        return cls(np.rint(np.ldexp(array, -exponent)), exponent)

    def to_doubles(self) -> Array:
        return np.ldexp(self.integers, self.exponent)


def finest_exponent(norm: float, bits: int) -> int:
    """Return the exponent at which numbers whose sizes add up to `norm` become integers that add up to under 2^bits."""
    return math.frexp(1.01 * norm)[1] - bits  # the hundredth is for the entries that are rounded up


@dataclass(frozen=True)
class LongArray:
    """The array Σ_l limbs[l] · 2^(exponent + 20 l), with integer limbs of at most 2^19 + 1 in size."""

    limbs: Array
    exponent: int

    @classmethod
    def from_exact(cls, values: Sequence[fmpq], places: int) -> "LongArray":
        """Keep `places` binary places of a vector."""
        unit = fmpq(2) ** places
        integers = np.array([int((value * unit).floor()) for value in values], dtype=object)
        all_bits = int(np.bitwise_or.reduce(integers, initial=0))
        unused = max(0, (all_bits & -all_bits).bit_length() - 1) // LIMB_BITS  # short binary fractions end early
        integers >>= LIMB_BITS * unused
        count = (int(abs(integers).max(initial=0)).bit_length() + 1) // LIMB_BITS + 1
        limbs = np.empty((count, len(integers)))
        for limb in limbs:
            carries = (integers + _BASE // 2) >> LIMB_BITS
            limb[:] = integers - (carries << LIMB_BITS)
            integers = carries
        return cls(limbs, LIMB_BITS * unused - places)

    @classmethod
    def from_doubles(cls, array: Array) -> "LongArray":
        """Keep 52 bits of the largest entry."""
        return cls.from_short(ShortArray.rounded(array, finest_exponent(abs(array).max(), 52)))

    @classmethod
    def from_short(cls, array: ShortArray) -> "LongArray":
        limbs = np.zeros((3, *array.integers.shape))
        limbs[0] = array.integers
        return _carried(limbs, array.exponent)

    def to_doubles(self) -> Array:
        first = max(0, len(self.limbs) - 5)
        units = np.ldexp(1.0, self.exponent + LIMB_BITS * np.arange(first, len(self.limbs)))
        return (units @ self.limbs[first:].reshape(len(units), -1)).reshape(self.limbs.shape[1:])

    def size_in_bits(self) -> int:
        """Return about log2 of the largest entry, which may lie outside the range of doubles."""
        return self.exponent + LIMB_BITS * (len(self.limbs) - 1) + math.frexp(abs(self.limbs[-1]).max())[1]

    def to_exact(self) -> list[fmpq]:
        """Return the entries of a vector."""
        integers = np.zeros(self.limbs.shape[1], dtype=object)
        for limb in self.limbs[::-1].astype(int).astype(object):
            integers = (integers << LIMB_BITS) + limb
        unit = fmpq(2) ** self.exponent
        return [integer * unit for integer in integers]

    def shifted(self, bits: int) -> "LongArray":
        """Return this times 2^bits."""
        return LongArray(self.limbs, self.exponent + bits)

    def truncated(self, places: int) -> "LongArray":
        """Drop the limbs that lie wholly beyond so many binary places."""
        dropped = min(max(0, (-places - self.exponent) // LIMB_BITS), len(self.limbs) - 1)
        return LongArray(self.limbs[dropped:], self.exponent + LIMB_BITS * dropped)

    def mapped(self, linear_map: Callable[[Array], Array], exponent: int) -> "LongArray":
        """Return the exact image under 2^exponent times a map that is given a stack of limbs.

        The map must have integer coefficients, whose sizes add up to at most 2^GAIN_BITS for each entry of the image.
        """
        count, step = len(self.limbs), max(1, _ENTRIES_AT_ONCE // self.limbs[0].size)
        for start in range(0, count, step):
            image = linear_map(self.limbs[start : start + step])
            if start == 0:
                limbs = np.zeros((count + 2, *image.shape[1:]))
            limbs[start : start + len(image)] = image
        return _carried(limbs, self.exponent + exponent)

    def __sub__(self, other: "LongArray") -> "LongArray":
        return self + LongArray(-other.limbs, other.exponent)

    def __add__(self, other: "LongArray") -> "LongArray":
        fine, coarse = sorted((self, other), key=lambda array: array.exponent)
        offset, bits = divmod(coarse.exponent - fine.exponent, LIMB_BITS)
        end = offset + len(coarse.limbs)
        limbs = np.zeros((max(len(fine.limbs), end) + 2, *fine.limbs.shape[1:]))
        limbs[: len(fine.limbs)] = fine.limbs
        limbs[offset:end] += np.ldexp(coarse.limbs, bits)
        return _carried(limbs, fine.exponent)


def product(
    multiply: Callable[[Any, Array], Array], limbs: Sequence[Any] | Array, exponent: int, other: LongArray
) -> LongArray:
    """Return the product of Σ_l limbs[l] · 2^(exponent + 20 l) with `other`.

    `multiply` takes one of these limbs and all those of `other`. The result is exact while the sums stay under 2^53:
    always up to 2^15 terms, counted over all limbs, and with mixed signs far beyond.
    """
    for place, limb in enumerate(limbs):
        image = multiply(limb, other.limbs)
        if place == 0:
            total = np.zeros((len(limbs) + len(image) + 1, *image.shape[1:]))
        total[place : place + len(image)] += image
    return _carried(total, exponent + other.exponent)


def _carried(limbs: Array, exponent: int) -> LongArray:
    """Make the limbs small again, in place. The last two must be zero, to take what is carried."""
    rows = limbs.reshape(len(limbs), -1)
    if rows.shape[1] <= _FEW_ENTRIES:
        for _ in range(3):  # each pass takes 20 bits off all limbs at once, and the third leaves at most 2^19 + 1
            _carry(rows[:-1], rows[1:])
    else:
        for start in range(0, rows.shape[1], _ENTRIES_AT_ONCE // 4):
            for low, high in pairwise(rows[:, start : start + _ENTRIES_AT_ONCE // 4]):
                _carry(low, high)
    count = len(limbs)
    while count > 1 and not limbs[count - 1].any():
        count -= 1
    return LongArray(limbs[:count], exponent)


def _carry(low: Array, high: Array) -> None:
    carries = np.rint(low * (1 / _BASE))
    low -= carries * _BASE
    high += carries
