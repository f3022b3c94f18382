"""The three kinds of certificate. They differ only in the ring that holds the entries of X."""

from decimal import Decimal
from fractions import Fraction
from math import comb, floor, prod
from typing import Any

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

Entries = list[list[list[int]]]  # a matrix whose entries are lists of coefficients

W = Polynomial([0, 1])
INVERSE_N: Value = W * W * (2 * W + 3)
LAMBDA: Value = (W + 1) * (2 * W + 1)


class Rational:
    """Integers. The other kinds override what differs."""

    # Each of these is a numerator and a denominator.
    n: tuple[Value, Value]
    eta: tuple[Value, int]
    q: tuple[Value, int] = (1, 1)

    def __init__(self, n: int, eta: Fraction) -> None:
        self.n, self.eta = (n, 1), (eta.numerator, eta.denominator)
        self.bound = f"{eta} >= {rounded_down(eta)}"

    def read_face(self, entry: Any) -> list[Fraction]:
        return [number(entry, "an entry")]

    def read_gram(self, entry: Any) -> list[Fraction]:
        return self.read_face(entry)

    def gram_value(self, entry: list[int]) -> Value:
        return in_powers(entry)

    def is_positive(self, gram: Entries) -> bool:
        """Whether each matrix of coefficients is definite. For numbers there is just one."""
        return all(is_definite([[entry[i] for entry in row] for row in gram]) for i in range(len(gram[0][0])))

    def is_zero(self, value: Value) -> bool:
        return not value


class Algebraic(Rational):
    """Polynomials in lambda."""

    def __init__(self, k: int, n: int) -> None:
        require(min(k, n) <= MAX_ZEROS, f"lambda/k needs k or n to be at most {MAX_ZEROS}")
        self.k, self.n, self.eta = k, (n, 1), (Polynomial([0, 1]), k)
        self.mu = mu(k, min(k, n), n, 1)
        self.intervals: dict[int, int] = {}
        lower = rounded_down(Fraction(self.isolate(LAMBDA_BITS[0]), k << LAMBDA_BITS[0]))
        self.bound = f"lambda/{k} >= {lower}, where lambda is the largest zero of {monic(self.mu)}"

    def isolate(self, bits: int) -> int:
        """The a for which the interval [a, a + 1] / 2^bits holds lambda and no other zero of mu."""
        if bits not in self.intervals:
            scaled = [c << bits * (len(self.mu) - 1 - i) for i, c in enumerate(self.mu)]
            a = 0
            for bit in reversed(range(bits + self.k.bit_length())):
                if min(taylor(scaled, a + 2**bit)) <= 0:
                    a += 2**bit
            value, *rest = taylor(scaled, a)
            require(min(rest) > 0 and value <= 0 < value + sum(rest), "lambda cannot be isolated")
            self.intervals[bits] = a
        return self.intervals[bits]

    def ends(self, bits: int, degree: int) -> list[list[int]]:
        return [monomials(self.isolate(bits) + step, 1 << bits, degree) for step in (0, 1)]

    def read_face(self, entry: Any) -> list[Fraction]:
        return read_polynomial(entry)

    def is_positive(self, gram: Entries) -> bool:
        """Whether W at the left end of an interval is definite by more than W can move within it."""
        for bits in LAMBDA_BITS:
            low, high = self.ends(bits, max(len(entry) for row in gram for entry in row) - 1)
            widths = [b - a for a, b in zip(low, high, strict=True)]
            drift = len(gram) * max(dot([abs(c) for c in entry], widths) for row in gram for entry in row)
            if is_definite(lowered([[dot(entry, low) for entry in row] for row in gram], drift)):
                return True
        return False

    def is_zero(self, value: Value) -> bool:
        """Whether gcd(value, mu) changes sign across the interval, in which it can vanish only at lambda."""
        factor = gcd(value, Polynomial(self.mu))
        low, high = self.ends(LAMBDA_BITS[0], len(factor) - 1)
        return dot(factor, low) * dot(factor, high) <= 0


class AllN(Rational):
    """Polynomials in w, where 1/n = w^2 (3 + 2w)."""

    bound = "lambda/3, where lambda is the largest zero of t^3 - 3 t^2 + 3(n-1)/n t - (n-1)(n-2)/n^2"

    def __init__(self, least_n: int, interval: Any, denominator: Any) -> None:
        self.n, self.eta = (1, INVERSE_N), (LAMBDA, 3)
        value, *rest = taylor(mu(3, 3, *self.n), LAMBDA)
        require(not value and all(c and min(coefficients(c)) >= 0 for c in rest), "lambda(w) is not the largest zero")

        b = number(interval, "interval")
        require(b > 0, "interval must be positive")
        inverse_n_at_b = sum(c * b**i for i, c in enumerate(coefficients(INVERSE_N)))
        require(least_n * inverse_n_at_b >= 1, "the interval does not hold the w of the least n")

        [[q]], q_denominator = cleared([[read_numbers(denominator, "denominator", 1, MAX_COEFFICIENTS)]])
        require(min(q) > 0, "a coefficient of the denominator is not positive")
        # The Bernstein basis up to one positive factor, which cancels between W and q.
        terms = monomials(b.denominator * W, b.numerator - b.denominator * W, len(q) - 1)
        self.basis = [comb(len(q) - 1, i) * term for i, term in enumerate(terms)]
        self.q = (self.gram_value(q), q_denominator)

    def read_face(self, entry: Any) -> list[Fraction]:
        return read_polynomial(entry)

    def read_gram(self, entry: Any) -> list[Fraction]:
        return read_numbers(entry, "an entry", len(self.basis), len(self.basis))

    def gram_value(self, entry: list[int]) -> Value:
        return dot(entry, self.basis)


def mu(k: int, degree: int, top: V, bottom: V) -> list[V]:
    """The coefficients of top^degree t^(degree - n) mu_{k,n}(t), for n = top/bottom and degree >= min(k, n)."""
    return [
        (-1) ** j * comb(k, j) * prod(top - i * bottom for i in range(j)) * power(top, degree - j)
        for j in reversed(range(degree + 1))
    ]


def read_numbers(value: Any, what: str, least: int, most: int) -> list[Fraction]:
    return [number(item, "a coefficient") for item in items(value, what, least, most)]


def read_polynomial(entry: Any) -> list[Fraction]:
    return read_numbers(entry if isinstance(entry, list) else [entry], "an entry", 1, MAX_COEFFICIENTS)


def cleared(matrix: list[list[list[Fraction]]]) -> tuple[Entries, int]:
    """Numerators over one positive denominator."""
    common = common_multiple(c.denominator for row in matrix for entry in row for c in entry)
    return [[[times(c.numerator, common // c.denominator) for c in x] for x in row] for row in matrix], common


def in_powers(entry: list[int]) -> Value:
    return entry[0] if len(entry) == 1 else Polynomial(entry)


def rounded_down(value: Fraction) -> str:
    return format(Decimal(f"{floor(value * 10**15)}e-15"), "f")


def monic(polynomial: list[int]) -> str:
    terms = [f"{Fraction(c, polynomial[-1])} t^{i}" for i, c in enumerate(polynomial)]
    return " + ".join(reversed(terms)).removeprefix("1 ").removesuffix(" t^0").replace("^1 ", " ").replace("+ -", "- ")
