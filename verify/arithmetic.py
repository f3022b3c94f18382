"""Exact arithmetic on integers and on polynomials with integer coefficients."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest
from typing import TypeVar

from limits import MATRIX_BITS, work


class Polynomial:
    """Coefficients from the constant up. The last is not zero, so the zero polynomial has none."""

    def __init__(self, coefficients: Iterable[int]) -> None:
        self.coefficients = list(coefficients)
        while self.coefficients and not self.coefficients[-1]:
            self.coefficients.pop()

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: Value) -> Polynomial:
        return Polynomial([a + b for a, b in zip_longest(self.coefficients, coefficients(other), fillvalue=0)])

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Value) -> Polynomial:
        return self + -other

    def __rsub__(self, other: int) -> Polynomial:
        return -self + other

    def __mul__(self, other: Value) -> Polynomial:
        if isinstance(other, int):
            return Polynomial([a * other for a in self.coefficients])
        product = [0] * (len(self.coefficients) + len(other.coefficients))
        for i, a in enumerate(self.coefficients):
            if a:
                for j, b in enumerate(other.coefficients, i):
                    product[j] += a * b
        return Polynomial(product)

    __radd__ = __add__
    __rmul__ = __mul__


Value = int | Polynomial
V = TypeVar("V", int, Value)  # integers in, integers out


def coefficients(value: Value) -> list[int]:
    return [value] if isinstance(value, int) else value.coefficients


def size(value: Value) -> int:
    """About the number of 256-bit words."""
    if isinstance(value, int):
        return 1 + value.bit_length() // 256
    return 5 + len(value.coefficients) + sum(map(int.bit_length, value.coefficients)) // 256


def times(a: V, b: V) -> V:
    """The product, paid for in advance."""
    work.spend((3 + size(a)) * (3 + size(b)))
    return a * b


def dot(first: Iterable[V], second: Iterable[V]) -> V:
    """The shorter vector is padded with zeros."""
    return sum(times(a, b) for a, b in zip(first, second, strict=False) if a and b)


def power(base: V, exponent: int) -> V:
    return times(base, power(base, exponent - 1)) if exponent else 1


def monomials(top: V, bottom: V, degree: int) -> list[V]:
    """The powers 0, ..., degree of top/bottom, each multiplied by bottom^degree."""
    return [times(power(top, i), power(bottom, degree - i)) for i in range(degree + 1)]


def gcd(a: Value, b: Value) -> list[int]:
    """The coefficients of a greatest common divisor over the rationals, by Euclid's algorithm."""
    while b:
        divisor = coefficients(b)
        while a and (shift := len(coefficients(a)) - len(divisor)) >= 0:
            a = times(a, divisor[-1]) - times(b, Polynomial([0] * shift + coefficients(a)[-1:]))
        work.spend(size(a) ** 2)
        content = math.gcd(*coefficients(a)) or 1
        a, b = b, Polynomial(c // content for c in coefficients(a))
    return coefficients(a)


def taylor(polynomial: Sequence[V], point: V) -> list[V]:
    """The coefficients of p(point + t), given those of p(t)."""
    shifted = list(polynomial)
    for done in range(len(shifted)):
        for i in reversed(range(done, len(shifted) - 1)):
            shifted[i] += times(shifted[i + 1], point)
    return shifted


def is_definite(triangle: list[list[int]]) -> bool:
    """True only if the symmetric matrix with this lower triangle is positive definite. Few bits usually show it."""
    length = max(map(int.bit_length, chain(*triangle)))
    return any(has_positive_pivots([[x << bits >> length for x in row] for row in triangle]) for bits in MATRIX_BITS)


def has_positive_pivots(triangle: list[list[int]]) -> bool:
    """Gaussian elimination in integers, from a matrix whose entries are each off by less than 1.

    Such errors move an eigenvalue by less than the order of the matrix. Each step takes that off the diagonal, so
    rounding can only count against the matrix.
    """
    while triangle:
        work.spend(len(triangle) ** 2 * (2 + size(max(map(abs, chain(*triangle))))) ** 2)
        *rest, last = lowered(triangle, len(triangle))
        if last[-1] <= 0:
            return False
        triangle = [[x - last[i] * last[j] // last[-1] for j, x in enumerate(row)] for i, row in enumerate(rest)]
    return True


def lowered(triangle: list[list[int]], margin: int) -> list[list[int]]:
    """The matrix less `margin` times the identity."""
    return [[*row[:-1], row[-1] - margin] for row in triangle]
