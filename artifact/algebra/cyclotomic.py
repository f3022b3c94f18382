"""Exact matrices over the cyclotomic field Q(ζ), with ζ = exp(2πi/order); order 4 gives Q(i).

Like a NumPy array, one object can hold a whole stack of matrices, and stacks broadcast. So a single expression tests
an identity on every string of outcomes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from math import gcd, lcm, prod
from typing import Any

import numpy as np
from flint import acb, fmpq, fmpz, fmpz_poly
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

_RATIONAL = (int, fmpz, fmpq)


class ExactMatrix:
    """Σ_e parts[..., e, :, :] ζ^e / denominator, with integer parts and e below the degree of the field.

    `*` is the matrix product, and a rational stands for that multiple of the identity. Elements of the field are 1×1
    matrices. Indices, `sum` and `mean` refer to the axes of the stack.
    """

    def __init__(self, order: int, parts: Array, denominator: int = 1) -> None:
        self.order, self._parts, self._denominator = order, parts, denominator
        self._height = max(int(parts.max()), -int(parts.min()), 1)
        self.stack_shape, self.shape = parts.shape[:-3], parts.shape[-2:]

    def _integers(self, growth: int) -> Array:
        """Return the parts in a type that stays exact while they grow by this factor.

        Single precision adds and multiplies integers below 2^24 without error, and double precision those below 2^53.
        Both are far faster than Python's integers.
        """
        bound = self._height * max(growth, 1)
        if bound < 2**53:
            return self._parts.astype(np.float32 if bound < 2**24 else np.float64, copy=False)
        return self._unbounded()

    def _unbounded(self) -> Array:
        return self._parts if self._parts.dtype == object else self._parts.astype(np.int64).astype(object)

    def _mapped(self, function: Callable[[Array], Array], growth: int = 1) -> ExactMatrix:
        return ExactMatrix(self.order, function(self._integers(growth)), self._denominator)

    def __add__(self, other: Any) -> ExactMatrix:
        if isinstance(other, _RATIONAL):
            return self + identity(self.shape[0], self.order) * other if other else self
        if not isinstance(other, ExactMatrix):
            return NotImplemented
        if self.shape != other.shape:
            raise ValueError(f"cannot add matrices of shapes {self.shape} and {other.shape}")
        return _combined([self, other], lambda parts: parts[0] + parts[1])

    __radd__ = __add__

    def __neg__(self) -> ExactMatrix:
        return self._mapped(np.negative)

    def __sub__(self, other: Any) -> ExactMatrix:
        return self + -other

    def __rsub__(self, other: Any) -> ExactMatrix:
        return -self + other

    def __mul__(self, other: Any) -> ExactMatrix:
        if isinstance(other, _RATIONAL):
            numerator, denominator = int(fmpq(other).p), int(fmpq(other).q)
            parts = self._parts if numerator == 1 else self._integers(abs(numerator)) * numerator
            return ExactMatrix(self.order, parts, self._denominator * denominator)
        if not isinstance(other, ExactMatrix):
            return NotImplemented
        table = _product_table(_common_order([self, other]))
        terms = self.shape[1] * _growth(table)
        left, right = self._integers(terms * other._height), other._integers(terms * self._height)
        products = left[..., :, None, :, :] @ right[..., None, :, :, :]
        products = products.reshape(*products.shape[:-4], -1, *products.shape[-2:])
        return ExactMatrix(self.order, _recombined(table, products), self._denominator * other._denominator)

    def __rmul__(self, other: Any) -> ExactMatrix:
        return self * other if isinstance(other, _RATIONAL) else NotImplemented

    def __truediv__(self, rational: int | fmpq) -> ExactMatrix:
        return self * (1 / fmpq(rational))

    def __pow__(self, exponent: int) -> ExactMatrix:
        if exponent < 0:
            raise ValueError("an exact matrix has no negative power")
        return prod([self] * exponent, start=0 * self + 1)

    def __bool__(self) -> bool:
        return bool(np.any(self._parts != 0))

    def __eq__(self, other: Any) -> bool:
        """Decide whether all matrices of the two stacks agree."""
        return not self - other

    def __getitem__(self, index: Any) -> ExactMatrix:
        return self._mapped(lambda parts: parts[*np.index_exp[index], ..., :, :, :])

    def __iter__(self) -> Iterator[ExactMatrix]:
        return (self[index] for index in range(self.stack_shape[0]))

    def adjoint(self) -> ExactMatrix:
        conjugates = _powers_of_zeta(self.order)[-np.arange(self._parts.shape[-3])].T
        return self._mapped(lambda parts: _recombined(conjugates, parts).swapaxes(-1, -2), _growth(conjugates))

    def trace(self) -> ExactMatrix:
        return self._mapped(lambda parts: parts.trace(axis1=-2, axis2=-1)[..., None, None], self.shape[0])

    def sum(self, *axes: int) -> ExactMatrix:
        """Add along these axes, which stay with length one."""
        return self._mapped(lambda parts: parts.sum(axes, keepdims=True), prod(self.stack_shape))

    def mean(self, *axes: int) -> ExactMatrix:
        return self.sum(*axes) / prod(self.stack_shape[axis] for axis in axes)

    def split_columns(self, count: int) -> ExactMatrix:
        """Cut one matrix into a stack of `count` groups of neighbouring columns."""
        return self._mapped(lambda parts: np.stack(np.split(parts, count, axis=-1)))

    def rationals(self) -> list[fmpq]:
        """Return all entries in one list, or raise ValueError if one is irrational."""
        parts = self._unbounded()
        if np.any(parts[..., 1:, :, :] != 0):
            raise ValueError("an entry is not rational")
        return [fmpq(numerator, self._denominator) for numerator in parts[..., 0, :, :].flat]

    def to_complex(self) -> Array:
        roots = [complex(acb(fmpq(2 * power, self.order)).exp_pi_i()) for power in range(self._parts.shape[-3])]
        parts = self._parts if self._parts.dtype == object else self._parts.astype(np.float64)
        return np.einsum("e,...eij->...ij", roots, (parts / self._denominator).astype(float))

    def __repr__(self) -> str:
        """Write the entries in lowest terms, so that equal stacks have equal texts."""
        parts = self._unbounded()
        common = gcd(self._denominator, *parts.flat)
        return f"ExactMatrix({self.order}, {(parts // common).tolist()}, {self._denominator // common})"


def roots_of_unity(order: int, exponents: ArrayLike, weights: ArrayLike = 1) -> ExactMatrix:
    """Return the matrix with entries weight · ζ^exponent, for small integer weights."""
    entries = _powers_of_zeta(order)[np.mod(exponents, order)] * np.asarray(weights)[..., None]
    return ExactMatrix(order, np.moveaxis(entries, -1, -3))


def identity(size: int, order: int = 4) -> ExactMatrix:
    return roots_of_unity(order, 0, np.eye(size, dtype=int))


def kronecker_delta(count: int, size: int, order: int = 4) -> ExactMatrix:
    """Return the stack δ_ab · 1, for a and b below `count`."""
    return roots_of_unity(order, 0, np.multiply.outer(np.eye(count), np.eye(size)))


def gaussian(entries: ArrayLike) -> ExactMatrix:
    """Return the matrix over Q(i) with these entries, whose real and imaginary parts are small integers."""
    parts = np.stack([np.real(entries), np.imag(entries)], axis=-3)
    if np.any(parts != parts.astype(np.int32)):
        raise ValueError("an entry is not a small Gaussian integer")
    return ExactMatrix(4, parts)


def stack(matrices: Sequence[ExactMatrix]) -> ExactMatrix:
    return _combined(matrices, np.stack)


def block(rows: Sequence[Sequence[ExactMatrix]]) -> ExactMatrix:
    """Assemble a matrix from its blocks, or a stack of matrices from stacks of blocks."""

    def assemble(parts: list[Array]) -> Array:
        leading = np.broadcast_shapes(*(part.shape[:-2] for part in parts))
        blocks = (np.broadcast_to(part, leading + part.shape[-2:]) for part in parts)
        return np.block([list(islice(blocks, len(row))) for row in rows])

    return _combined([matrix for row in rows for matrix in row], assemble)


def _combined(matrices: Sequence[ExactMatrix], function: Callable[[list[Array]], Array]) -> ExactMatrix:
    """Bring matrices to one denominator, and add or arrange their parts by `function`."""
    denominator = lcm(*(matrix._denominator for matrix in matrices))
    factors = [denominator // matrix._denominator for matrix in matrices]
    parts = [m._integers(factor * len(matrices)) for m, factor in zip(matrices, factors, strict=True)]
    if any(part.dtype == object for part in parts):
        parts = [matrix._unbounded() for matrix in matrices]
    parts = [part if factor == 1 else part * factor for part, factor in zip(parts, factors, strict=True)]
    return ExactMatrix(_common_order(matrices), function(parts), denominator)


def _common_order(matrices: Sequence[ExactMatrix]) -> int:
    if len({matrix.order for matrix in matrices}) > 1:
        raise ValueError("the matrices are over different fields")
    return matrices[0].order


def _recombined(weights: Array, parts: Array) -> Array:
    """Return the parts Σ_f weights[e, f] parts[..., f, :, :]."""
    flat = weights.astype(parts.dtype) @ parts.reshape(*parts.shape[:-2], -1)
    return flat.reshape(*flat.shape[:-1], *parts.shape[-2:])


def _growth(weights: Array) -> int:
    return int(np.abs(weights).sum(axis=1).max())


@cache
def _powers_of_zeta(order: int) -> Array:
    """Row e writes ζ^e in the basis 1, ζ, ζ², … of the field."""
    modulus = fmpz_poly.cyclotomic(order)
    powers = [fmpz_poly([0, 1]) ** exponent % modulus for exponent in range(order)]
    entries = [int(power[index]) for power in powers for index in range(modulus.degree())]
    return np.reshape(entries, (order, -1))


@cache
def _product_table(order: int) -> Array:
    """Column (e, f) writes ζ^e ζ^f in the basis of the field."""
    powers = _powers_of_zeta(order)
    exponents = np.arange(powers.shape[1])
    return powers[np.add.outer(exponents, exponents).ravel() % order].T
