import pytest
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from artifact.algebra.mu import conjectured_value, lambda_enclosure, lambda_minimal_polynomial, mu
from artifact.rounding import decimal_text


def test_mu_of_four_settings_and_four_outcomes():
    assert mu(4, 4) == fmpq_poly([fmpq(3, 32), fmpq(-3, 2), fmpq(9, 2), -4, 1])


@pytest.mark.parametrize("k", range(1, 10))
def test_enclosure_holds_the_largest_zero_that_flint_finds(k):
    for n in range(1, 10):
        lower, upper = lambda_enclosure(k, n, 20)
        assert upper - lower <= fmpq(1, 10**20)
        with ctx.workprec(200):
            largest = max((root.real for root, _ in mu(k, n).complex_roots()), key=float)
            assert arb(lower) < largest and not largest > arb(upper)
        minimal = lambda_minimal_polynomial(k, n)
        assert minimal(lower) < 0 <= minimal(upper)


def test_minimal_polynomials():
    assert lambda_minimal_polynomial(3, 4) == fmpz_poly([-3, 18, -24, 8])
    assert lambda_minimal_polynomial(2, 4) == fmpz_poly([-3, 2])


def test_conjectured_value():
    assert decimal_text(conjectured_value(3, 4, 30), 30) == "0.646564206928636128018036425775"
    assert conjectured_value(2, 10_000, 30) == fmpq(101, 200)


def test_a_thousand_settings_and_outcomes():
    lower, upper = lambda_enclosure(1000, 1000, 30)
    assert mu(1000, 1000)(lower) < 0 < mu(1000, 1000)(upper)
    assert 3.94 < float(upper) < 3.95
