from artifact.algebra.noncommutative import monomial
from artifact.algebra.symbolic import FORMAL_N, N, T
from artifact.claims.calculus.functional_calculus import applied


def test_the_order_of_letters_is_kept():
    a, b = monomial("A"), monomial("B")
    assert applied(T**2 - 1 / N, a + b) == a * a + a * b + b * a + b * b - 1 / FORMAL_N
