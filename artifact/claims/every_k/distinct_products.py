"""The right side of (6) in docs/every-k.md, on all strings of an exact tuple, as a polynomial in one letter t."""

from collections.abc import Sequence
from itertools import permutations
from math import prod

from flint import fmpq_poly

from artifact.algebra.cyclotomic import ExactMatrix
from artifact.algebra.mu import mu
from artifact.algebra.noncommutative import Polynomial
from artifact.claims.robustness.eigenspaces import in_variable


def distinct_products(projectors: Sequence[ExactMatrix], length: int) -> ExactMatrix | int:
    """Return W_m."""
    return sum(prod(order) for order in permutations(projectors, length))


def denominator(size: int, n: int) -> fmpq_poly:
    """Return t^(l+1) μ_l."""
    return mu(size, n).left_shift(size + 1)


def numerator(projectors: Sequence[ExactMatrix], n: int) -> Polynomial:
    """Return Σ_m t^(l−m) μ_{l−m} W_m, for l projectors."""
    total = Polynomial()
    for length in range(len(projectors) + 1):
        rest = len(projectors) - length
        total += in_variable(mu(rest, n).left_shift(rest)) * distinct_products(projectors, length)
    return total
