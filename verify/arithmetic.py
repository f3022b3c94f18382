"""Exact arithmetic on integers, on polynomials with integer coefficients, and on symmetric matrices."""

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

Triangle = list[list[int]]
"""A symmetric matrix, as the rows of its lower triangle."""


def coefficients(value: Value) -> list[int]:
    """From the constant up."""
    return [value] if isinstance(value, int) else value.coefficients


def value_at(polynomial: Value, point: int) -> int:
    """By Horner's rule."""
    total = 0
    for coefficient in reversed(coefficients(polynomial)):
        total = total * point + coefficient
    return total


def size(value: Value) -> int:
    """About the number of 256-bit words."""
    if isinstance(value, int):
        return 1 + value.bit_length() // 256
    return 5 + len(value.coefficients) + sum(map(int.bit_length, value.coefficients)) // 256


def times(a: V, b: V) -> V:
    """a b, counted as work before it is computed."""
    work.spend((3 + size(a)) * (3 + size(b)))
    return a * b


def dot(first: Iterable[V], second: Iterable[V]) -> V:
    """The sum of first[i] second[i]. The shorter vector is padded with zeros."""
    return sum(times(a, b) for a, b in zip(first, second, strict=False) if a and b)


def power(base: V, exponent: int) -> V:
    return times(base, power(base, exponent - 1)) if exponent else 1


def monomials(top: V, bottom: V, degree: int) -> list[V]:
    """top^i bottom^(degree - i) for i = 0, ..., degree: the powers of top/bottom, over one denominator."""
    return [times(power(top, i), power(bottom, degree - i)) for i in range(degree + 1)]


def gcd(a: Value, b: Value) -> list[int]:
    """The coefficients of a greatest common divisor over the rationals, by Euclid's algorithm."""
    while b:
        a, b = b, without_content(remainder(a, b))
    return coefficients(a)


def remainder(a: Value, b: Value) -> Value:
    """A non-zero multiple of a, less a multiple of b, that has a lower degree than b."""
    divisor = coefficients(b)
    while a and len(coefficients(a)) >= len(divisor):
        shift = len(coefficients(a)) - len(divisor)
        leading_term = Polynomial([0] * shift + coefficients(a)[-1:])
        a = times(a, divisor[-1]) - times(b, leading_term)
    return a


def without_content(a: Value) -> Polynomial:
    """The polynomial over the common factor of its coefficients, which keeps them short."""
    work.spend(size(a) ** 2)
    content = math.gcd(*coefficients(a)) or 1
    return Polynomial(c // content for c in coefficients(a))


def taylor(polynomial: Sequence[V], point: V) -> list[V]:
    """The coefficients of p(point + t), given those of p(t). Each round of Horner's rule settles one more."""
    shifted = list(polynomial)
    for settled in range(len(shifted)):
        for i in reversed(range(settled, len(shifted) - 1)):
            shifted[i] += times(shifted[i + 1], point)
    return shifted


def is_definite(triangle: Triangle) -> bool:
    """True only if the matrix is positive definite: step 8 of docs/soundness.md. Few bits usually show it."""
    return any(has_positive_pivots(rounded(triangle, bits)) for bits in MATRIX_BITS)


def rounded(triangle: Triangle, bits: int) -> Triangle:
    """The matrix times the power of two that gives its longest entry this many bits, rounded down."""
    longest = max(map(int.bit_length, chain(*triangle)))
    result = []
    for row in triangle:
        result.append([x << bits >> longest for x in row])
    return result


def has_positive_pivots(triangle: Triangle) -> bool:
    """True only if every symmetric matrix whose entries are within less than 1 of these is positive definite.

    Such errors move an eigenvalue by less than the order of the matrix, so that is taken off the diagonal. What is
    left is positive definite if its last entry is positive and its Schur complement is positive definite. That is
    again known to within less than 1, and the argument repeats.
    """
    while triangle:
        order = len(triangle)
        largest_entry = max(map(abs, chain(*triangle)))
        work.spend(order**2 * (2 + size(largest_entry)) ** 2)
        triangle = lowered(triangle, order)
        if triangle[-1][-1] <= 0:
            return False
        triangle = schur_complement(triangle)
    return True


def schur_complement(triangle: Triangle) -> Triangle:
    """A_ij - A_li A_lj / A_ll for i, j < l, where l is the last row. The quotient is rounded down."""
    *rows, last = triangle
    pivot = last[-1]
    complement = []
    for i, row in enumerate(rows):
        complement.append([entry - last[i] * last[j] // pivot for j, entry in enumerate(row)])
    return complement


def lowered(triangle: Triangle, margin: int) -> Triangle:
    """The matrix less `margin` times the identity."""
    return [[*row[:-1], row[-1] - margin] for row in triangle]
