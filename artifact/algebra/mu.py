"""The polynomial μ_{k,n} and its largest zero λ_{k,n}."""

from functools import cache
from math import comb, perm

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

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
    lower, upper = fmpq(0), fmpq(k)
    with ctx.workprec(steps + 64):
        for _ in range(steps):
            middle = (lower + upper) / 2
            is_below = _is_below_lambda(k, n, arb(middle))
            if is_below is None:
                is_below = _is_below_lambda(k, n, middle)
            lower, upper = (middle, upper) if is_below else (lower, middle)
    return lower, upper


def _is_below_lambda(k: int, n: int, t: fmpq | arb) -> bool | None:
    """Decide t < λ by Sturm's sequence, or return None if t is a ball that leaves a sign open.

    Up to a power of t, μ is a Laguerre polynomial in nt of degree min(k, n) and parameter |k − n|. A point is at or
    above all its zeros exactly when the monic ones of lower degree are positive there, and it is not negative itself.
    """
    excess = abs(k - n)
    x = n * t - excess - 1
    ratio: fmpq | arb = x  # of the monic polynomials of two successive degrees
    for degree in range(1, min(k, n)):
        if not ratio > 0:
            return True if ratio <= 0 else None
        ratio = x - 2 * degree - degree * (degree + excess) / ratio
    return True if ratio < 0 else False if ratio >= 0 else None


def conjectured_value(k: int, n: int, digits: int) -> fmpq:
    """Return λ_{k,n}/k to within 10^−digits."""
    return round_decimal(lambda_enclosure(k, n, digits + 1)[1] / k, digits)


def conjectured_rounded_down(k: int, n: int, places: int) -> fmpq:
    """Return λ_{k,n}/k, rounded down to so many places. One that has no more, such as 3/4, comes out exactly."""
    k, n = sorted((k, n))  # λ/k is symmetric
    lower, upper = (round_decimal(end / k, places, "down") for end in lambda_enclosure(k, n, places + 3))
    return upper if lower == upper or mu(k, n)(k * upper) == 0 else lower


@cache
def lambda_minimal_polynomial(k: int, n: int) -> fmpz_poly:
    """Return the primitive irreducible factor of μ_{k,n} that vanishes at λ_{k,n}. It can be linear."""
    factors = [factor for factor, _ in mu(k, n).numer().factor()[1]]
    digits = 1
    while len(factors) > 1:
        # All zeros are real. So a factor has one above `lower` just if, shifted there, it has a negative coefficient.
        lower, _ = lambda_enclosure(k, n, digits)
        shift = fmpq_poly([lower, 1])
        factors = [factor for factor in factors if min(fmpq_poly(factor)(shift).coeffs()) < 0]
        digits *= 2
    return factors[0]
