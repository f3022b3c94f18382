"""The three kinds of certificate: steps 8 to 10 of docs/soundness.md.

They differ only in the ring that holds the entries of X: numbers, polynomials in lambda, or polynomials in w. Each
says what n and eta are in its ring, and decides there whether W is positive definite and whether a total is zero.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from math import comb, floor, prod
from operator import itemgetter
from typing import Any, TypeVar

from arithmetic import (
    Polynomial,
    V,
    Value,
    coefficients,
    dot,
    gcd,
    is_definite,
    lowered,
    monomials,
    power,
    taylor,
    times,
)
from limits import LAMBDA_BITS, MAX_COEFFICIENTS, MAX_ZEROS, common_multiple, require
from syntax import items, number

Entries = list[list[list[int]]]
"""A matrix, or its lower triangle, whose entries are lists of coefficients."""

Old = TypeVar("Old")
New = TypeVar("New")

# In a certificate for all n: the variable w, and 1/n and lambda as polynomials in it.
W = Polynomial([0, 1])
INVERSE_N: Value = W * W * (2 * W + 3)
LAMBDA: Value = (W + 1) * (2 * W + 1)


class Rational:
    """Entries are numbers. The other kinds override what differs."""

    # Each of these is a numerator and a denominator. X is U W U^T / q.
    n: tuple[Value, Value]
    eta: tuple[Value, int]
    q: tuple[Value, int] = (1, 1)

    bound: str
    """eta, as the verdict states it."""

    def __init__(self, n: int, eta: Fraction) -> None:
        self.n = (n, 1)
        self.eta = (eta.numerator, eta.denominator)
        self.bound = f"{eta} >= {rounded_down(eta)}"

    def read_face(self, entry: Any) -> list[Fraction]:
        """The coefficients of an entry of U."""
        return [number(entry, "an entry")]

    def read_gram(self, entry: Any) -> list[Fraction]:
        """The coefficients of an entry of W."""
        return self.read_face(entry)

    def gram_value(self, entry: list[int]) -> Value:
        """The entry of W that has these coefficients."""
        return in_powers(entry)

    def is_positive(self, gram: Entries) -> bool:
        """Whether each matrix of coefficients is positive definite. For numbers there is just one."""
        coefficient_count = len(gram[0][0])
        return all(is_definite(entrywise(itemgetter(i), gram)) for i in range(coefficient_count))

    def is_zero(self, value: Value) -> bool:
        return not value


class Algebraic(Rational):
    """Entries are polynomials in lambda, the largest zero of mu, which is known through intervals [a, b] around it."""

    def __init__(self, k: int, n: int) -> None:
        require(min(k, n) <= MAX_ZEROS, f"lambda/k needs k or n to be at most {MAX_ZEROS}")
        self.k = k
        self.n = (n, 1)
        self.eta = (Polynomial([0, 1]), k)
        self.mu = mu(k, min(k, n), n, 1)
        self.intervals: dict[int, int] = {}
        self.powers: dict[tuple[int, int], tuple[list[int], list[int]]] = {}
        a = Fraction(self.isolate(LAMBDA_BITS[0]), 2 ** LAMBDA_BITS[0])
        self.bound = f"lambda/{k} >= {rounded_down(a / k)}, where lambda is the largest zero of {monic(self.mu)}"

    def isolate(self, bits: int) -> int:
        """The integer i for which [a, b] = [i, i + 1] / 2^bits holds lambda and no other zero of mu.

        The search need not be trusted, since its result is checked: mu(a) <= 0 < mu(b), and mu increases from a on.
        """
        if bits not in self.intervals:
            degree = len(self.mu) - 1
            scaled_mu = [c << bits * (degree - j) for j, c in enumerate(self.mu)]  # a multiple of mu(t / 2^bits)

            # Bisection: a point lies above lambda just if all Taylor coefficients of mu are positive there.
            i = 0
            for bit in reversed(range(bits + self.k.bit_length())):
                if min(taylor(scaled_mu, i + 2**bit)) <= 0:
                    i += 2**bit

            at_a, *higher_coefficients = taylor(scaled_mu, i)
            at_b = at_a + sum(higher_coefficients)
            require(min(higher_coefficients) > 0 and at_a <= 0 < at_b, "lambda cannot be isolated")
            self.intervals[bits] = i
        return self.intervals[bits]

    def powers_of_ends(self, bits: int, degree: int) -> tuple[list[int], list[int]]:
        """1, a, ..., a^degree and 1, b, ..., b^degree, all times the same positive number."""
        if (bits, degree) not in self.powers:
            i = self.isolate(bits)
            self.powers[bits, degree] = monomials(i, 2**bits, degree), monomials(i + 1, 2**bits, degree)
        return self.powers[bits, degree]

    def read_face(self, entry: Any) -> list[Fraction]:
        return read_polynomial(entry)

    def is_positive(self, gram: Entries) -> bool:
        """True only if W(lambda) is positive definite. Narrower and narrower intervals are tried."""
        return any(self.is_positive_on_interval(gram, bits) for bits in LAMBDA_BITS)

    def is_positive_on_interval(self, gram: Entries, bits: int) -> bool:
        """Whether W(a) is positive definite by more than W can move within [a, b].

        As a >= 0, an entry with the coefficients c_j moves by at most the sum of |c_j| (b^j - a^j). An eigenvalue moves
        by at most the largest of these sums, times the order of W.
        """
        entries = list(chain(*gram))
        powers_of_a, powers_of_b = self.powers_of_ends(bits, degree=max(map(len, entries)) - 1)
        growths = [b - a for a, b in zip(powers_of_a, powers_of_b, strict=True)]
        largest_move = max(dot(map(abs, entry), growths) for entry in entries)
        gram_at_a = entrywise(lambda entry: dot(entry, powers_of_a), gram)
        return is_definite(lowered(gram_at_a, len(gram) * largest_move))

    def is_zero(self, value: Value) -> bool:
        """Whether the polynomial vanishes at lambda.

        Its greatest common divisor with mu has no zero in [a, b] but possibly lambda. It has one there if it does not
        have the same strict sign at both ends.
        """
        divisor = gcd(value, Polynomial(self.mu))
        powers_of_a, powers_of_b = self.powers_of_ends(LAMBDA_BITS[0], degree=len(divisor) - 1)
        return dot(divisor, powers_of_a) * dot(divisor, powers_of_b) <= 0


class AllN(Rational):
    """Entries are polynomials in w, where 1/n = w^2 (3 + 2w). Those of W, and q, are in the Bernstein basis of [0, b].

    That basis is non-negative on [0, b] and sums to 1. So W is positive definite there if each of its matrices of
    coefficients is, which `is_positive` checks.
    """

    bound = "lambda/3, where lambda is the largest zero of t^3 - 3 t^2 + 3(n-1)/n t - (n-1)(n-2)/n^2"

    def __init__(self, least_n: int, interval: Any, denominator: Any) -> None:
        self.n = (1, INVERSE_N)
        self.eta = (LAMBDA, 3)

        # For w > 0, mu vanishes at lambda(w) and is positive beyond.
        at_lambda, *higher_coefficients = taylor(mu(3, 3, *self.n), LAMBDA)
        is_largest_zero = not at_lambda and all(map(is_positive_for_positive_w, higher_coefficients))
        require(is_largest_zero, "lambda(w) is not the largest zero")

        # 1/n increases with w. So if its value at b is at least 1/least_n, every n of the range has its w in (0, b].
        b = number(interval, "interval")
        require(b > 0, "interval must be positive")
        inverse_n_at_b = sum(c * b**i for i, c in enumerate(coefficients(INVERSE_N)))
        require(least_n * inverse_n_at_b >= 1, "the interval does not hold the w of the least n")

        # q is positive on [0, b].
        [[q]], q_denominator = cleared([[read_numbers(denominator, "denominator", 1, MAX_COEFFICIENTS)]])
        require(min(q) > 0, "a coefficient of the denominator is not positive")
        self.basis = bernstein_basis(b, degree=len(q) - 1)
        self.q = (self.gram_value(q), q_denominator)

    def read_face(self, entry: Any) -> list[Fraction]:
        return read_polynomial(entry)

    def read_gram(self, entry: Any) -> list[Fraction]:
        return read_numbers(entry, "an entry", len(self.basis), len(self.basis))

    def gram_value(self, entry: list[int]) -> Value:
        return dot(entry, self.basis)


def is_positive_for_positive_w(polynomial: Value) -> bool:
    """True only if it is: the polynomial is not zero, and has no negative coefficient."""
    return bool(polynomial) and min(coefficients(polynomial)) >= 0


def bernstein_basis(b: Fraction, degree: int) -> list[Value]:
    """C(degree, i) (w/b)^i (1 - w/b)^(degree - i), up to one positive factor, which cancels between W and q."""
    products = monomials(b.denominator * W, b.numerator - b.denominator * W, degree)
    return [comb(degree, i) * product for i, product in enumerate(products)]


def mu(k: int, degree: int, top: V, bottom: V) -> list[V]:
    """The coefficients of top^degree t^(degree - n) mu_{k,n}(t), for n = top/bottom and degree >= min(k, n).

    By the paper's Eq. (5), mu is the sum over l of (-1)^l C(k, l) n (n - 1) ... (n - l + 1) t^(n - l) / n^l.
    """
    result = []
    for ell in reversed(range(degree + 1)):
        falling_factorial = prod(top - i * bottom for i in range(ell))
        result.append((-1) ** ell * comb(k, ell) * falling_factorial * power(top, degree - ell))
    return result


def read_numbers(value: Any, what: str, least: int, most: int) -> list[Fraction]:
    return [number(item, "a coefficient") for item in items(value, what, least, most)]


def read_polynomial(entry: Any) -> list[Fraction]:
    """Its coefficients from the constant up. A constant need not be in a list."""
    return read_numbers(entry if isinstance(entry, list) else [entry], "an entry", 1, MAX_COEFFICIENTS)


def entrywise(function: Callable[[Old], New], matrix: list[list[Old]]) -> list[list[New]]:
    return [list(map(function, row)) for row in matrix]


def cleared(matrix: list[list[list[Fraction]]]) -> tuple[Entries, int]:
    """The numerators of all coefficients over one positive denominator, and that denominator."""
    entries = chain(*matrix)
    common = common_multiple(c.denominator for c in chain(*entries))

    def numerators(entry: list[Fraction]) -> list[int]:
        return [times(c.numerator, common // c.denominator) for c in entry]

    return entrywise(numerators, matrix), common


def in_powers(entry: list[int]) -> Value:
    """The number or polynomial with these coefficients."""
    return entry[0] if len(entry) == 1 else Polynomial(entry)


def rounded_down(value: Fraction) -> str:
    """To 15 decimals."""
    return format(Decimal(f"{floor(value * 10**15)}e-15"), "f")


def monic(polynomial: list[int]) -> str:
    """The polynomial over its leading coefficient, written like t^2 - 2 t + 3/4."""
    terms = [f"{Fraction(c, polynomial[-1])} t^{i}" for i, c in enumerate(polynomial)]
    written = " + ".join(reversed(terms))
    return written.removeprefix("1 ").removesuffix(" t^0").replace("^1 ", " ").replace("+ -", "- ")
