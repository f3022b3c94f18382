import pytest
from flint import fmpq, fmpq_poly

from artifact.algebra.noncommutative import monomial
from artifact.algebra.symbolic import (
    FORMAL_N,
    LAMBDA,
    K,
    L,
    N,
    T,
    applied,
    count_zeros,
    factored,
    is_positive_from,
    mu_term,
    ratio,
    vanishes,
    vanishes_at_zeros,
)


def test_vanishing():
    assert vanishes(1 / (N - 1) - 1 / N - 1 / (N**2 - N))
    assert not vanishes(1 / (N - 1) - 1 / N)


def test_vanishing_modulo_a_polynomial():
    assert vanishes_at_zeros(LAMBDA - N / LAMBDA, T**2 - N)
    assert not vanishes_at_zeros(LAMBDA - 1, T**2 - 1)
    assert not vanishes_at_zeros((LAMBDA**2 - 1) / (LAMBDA - 1) ** 3, T**2 - 1)


def test_zeros_are_counted_once_and_from_the_start_on():
    polynomial = fmpq_poly([-1, 1]) ** 2 * fmpq_poly([-2, 0, 1]) * fmpq_poly([1, 0, 1])
    assert [count_zeros(polynomial, start) for start in (-2, 1, fmpq(7, 5), fmpq(3, 2))] == [3, 2, 1, 0]


@pytest.mark.parametrize(
    ("expression", "positive"),
    [(1 / (N - 1), True), (N - 2, False), ((N - 9) ** 2, False), (1 / (99 - N), False), (-1 / N, False)],
)
def test_positivity_from_two_on(expression, positive):
    assert is_positive_from(expression, N, 2) is positive


def test_factored():
    assert factored(fmpq_poly([0, fmpq(1, 4), -1, 1])) == "t*(2*t - 1)^2"


def test_a_ratio_with_a_symbolic_index_holds_where_the_numerator_vanishes():
    step = ratio(mu_term(L + 1, K, N), mu_term(L, K, N))
    assert step.is_rational_function(K, L, N)
    for index in range(4):
        assert step.subs({L: index, K: 3, N: 5}) == mu_term(index + 1, 3, 5) / mu_term(index, 3, 5)


def test_a_polynomial_applied_to_letters_keeps_their_order():
    a, b = monomial("A"), monomial("B")
    assert applied(T**2 - 1 / N, a + b) == a * a + a * b + b * a + b * b - 1 / FORMAL_N
