"""Fixed-point matrices of any precision, held as small integers in doubles so that BLAS multiplies them exactly.

FLINT's matrices do the same products, but moving their entries to and from NumPy costs more than the whole solve.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

Array = NDArray[np.float64]

LIMB_BITS = 21
MAX_TERMS = 4000
"""The longest sum of products of two limbs, taken twice, that stays below 2^53."""

_BASE = 1 << LIMB_BITS


@dataclass(frozen=True)
class LimbMatrix:
    """The matrix Σ_l limbs[l] · 2^(exponent − 21 l), with integer limbs of at most 2^20 in size."""

    limbs: Array
    exponent: int

    @classmethod
    def from_exact(cls, entries: Mapping[tuple[int, int], fmpq], shape: tuple[int, int], bits: int) -> "LimbMatrix":
        """Keep `bits` binary places of a sparse matrix."""
        integers = np.array([int((value * 2**bits).floor()) for value in entries.values()], dtype=object)
        count = (int(abs(integers).max(initial=0)).bit_length() + 1) // LIMB_BITS + 1
        limbs = np.zeros((count, *shape))
        rows, columns = np.array(list(entries), dtype=int).reshape(-1, 2).T
        for limb in limbs[::-1]:
            carries = (integers + _BASE // 2) >> LIMB_BITS
            limb[rows, columns] = integers - (carries << LIMB_BITS)
            integers = carries
        return cls(limbs, LIMB_BITS * (count - 1) - bits)

    @classmethod
    def from_doubles(cls, matrix: Array, count: int = 2) -> "LimbMatrix":
        """Round to 21·count − 1 bits of the largest entry."""
        exponent = int(np.frexp(abs(matrix).max())[1]) - (LIMB_BITS - 1)
        limbs = np.empty((count, *matrix.shape))
        rest = np.ldexp(matrix, -exponent)
        for limb in limbs:
            np.rint(rest, out=limb)
            rest = (rest - limb) * _BASE
        return cls(limbs, exponent)

    def to_doubles(self) -> Array:
        leading = self.limbs[:5]
        return np.tensordot(np.ldexp(1.0, self.exponent - LIMB_BITS * np.arange(len(leading))), leading, 1)

    def to_exact(self) -> list[fmpq]:
        """Return the entries, row by row."""
        integers = np.zeros(self.limbs[0].size, dtype=object)
        for limb in self.limbs:
            integers = integers * _BASE + limb.ravel().astype(int).astype(object)
        unit = fmpq(2) ** (self.exponent - LIMB_BITS * (len(self.limbs) - 1))
        return [integer * unit for integer in integers]

    def times(self, other: "LimbMatrix", bits: int | None = None) -> "LimbMatrix":
        """Return the product, exactly or to about `bits` binary places. One factor must have at most two limbs."""
        exponent = self.exponent + other.exponent
        count = len(self.limbs) + len(other.limbs) - 1
        if bits is not None:
            count = max(1, min(count, (exponent + bits) // LIMB_BITS + 3))
        carry_room = 2
        limbs = np.zeros((carry_room + count, self.limbs.shape[1], other.limbs.shape[2]))
        for i, left in enumerate(self.limbs[:count]):
            for j, right in enumerate(other.limbs[: count - i]):
                limbs[carry_room + i + j] += left @ right
        for place in range(len(limbs) - 1, 0, -1):
            carries = np.rint(limbs[place] / _BASE)
            limbs[place - 1] += carries
            limbs[place] -= carries * _BASE
        first = next((place for place, limb in enumerate(limbs) if limb.any()), 0)
        exponent += LIMB_BITS * (carry_room - first)
        last = len(limbs) if bits is None else first + max(1, (exponent + bits) // LIMB_BITS + 2)
        return LimbMatrix(limbs[first:last].copy(), exponent)
