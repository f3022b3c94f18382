"""The polynomial μ_{k,n} and its largest zero λ_{k,n}."""

from functools import cache
from itertools import pairwise
from math import comb, perm

from flint import fmpq, fmpq_poly, fmpz_poly

from artifact.rounding import round_decimal


def mu(k: int, n: int) -> fmpq_poly:
    """Return μ_{k,n}(t) = Σ_l (−1)^l l! C(k,l) C(n,l) t^(n−l) / n^l."""
    return fmpq_poly([fmpq((-1) ** j * perm(k, j) * comb(n, j), n**j) for j in range(min(k, n), -1, -1)]).left_shift(
        max(n - k, 0)
    )


@cache
def lambda_enclosure(k: int, n: int, digits: int) -> tuple[fmpq, fmpq]:
    """Return rationals lower < λ_{k,n} ≤ upper, at most 10^−digits apart, by bisection."""
    steps = (k * 10**digits).bit_length()
    below, above = 0, k << steps
    while above - below > k:
        middle = (below + above) // 2
        if _is_at_least_lambda(k, n, middle, 1 << steps):
            above = middle
        else:
            below = middle
    return fmpq(below, 1 << steps), fmpq(above, 1 << steps)


def _is_at_least_lambda(k: int, n: int, numerator: int, denominator: int) -> bool:
    """Decide t ≥ λ by Sturm's sequence.

    Up to a power of t, μ is a Laguerre polynomial in nt of degree min(k, n) and parameter |k − n|. A point is at or
    above all its zeros exactly when the monic ones of lower degree are positive there, and it is not negative itself.
    """
    excess = abs(k - n)
    previous, current = 0, 1
    for degree in range(min(k, n)):
        if current <= 0:
            return False
        shifted = n * numerator - (2 * degree + 1 + excess) * denominator
        previous, current = current, shifted * current - degree * (degree + excess) * denominator**2 * previous
    return current >= 0


def conjectured_value(k: int, n: int, digits: int) -> fmpq:
    """Return λ_{k,n}/k to within 10^−digits."""
    return round_decimal(lambda_enclosure(k, n, digits + 1)[1] / k, digits)


@cache
def lambda_minimal_polynomial(k: int, n: int) -> fmpz_poly:
    """Return the primitive irreducible factor of μ_{k,n} that vanishes at λ_{k,n}. It can be linear."""
    factors = [factor for factor, _ in mu(k, n).numer().factor()[1]]
    digits = 1
    while len(factors) > 1:
        # Once λ is the only zero above `lower`, its factor is the only one that is negative there.
        lower, _ = lambda_enclosure(k, n, digits)
        if _zeros_above(mu(k, n), lower) == 1:
            factors = [factor for factor in factors if factor(lower) < 0]
        digits *= 2
    return factors[0]


def _zeros_above(polynomial: fmpq_poly, point: fmpq) -> int:
    """Descartes' rule of signs, which is exact when all zeros are real."""
    signs = [c > 0 for c in polynomial(fmpq_poly([point, 1])).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))
