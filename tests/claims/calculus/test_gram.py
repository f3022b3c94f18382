import pytest
import sympy as sp

from artifact.algebra.noncommutative import monomial
from artifact.algebra.symbolic import N
from artifact.claims.calculus.gram import gamma, generic_overlap, is_schur_complement, ket_bra, multiple_of_ket_bra


def test_gamma_vanishes_beyond_the_dimension():
    assert [gamma(size).subs(N, 3) for size in range(5)] == [1, 1, sp.Rational(2, 3), sp.Rational(2, 9), 0]


def test_bras_meet_kets_in_order():
    product = ket_bra("a", "b") * ket_bra("c", "d")
    assert multiple_of_ket_bra(product, "a", "d", generic_overlap) == generic_overlap("b", "c")
    with pytest.raises(ValueError, match="no multiple"):
        multiple_of_ket_bra(product, "d", "a", generic_overlap)


def test_a_schur_complement_needs_the_right_order_and_a_true_inverse():
    a, b, c, d = map(monomial, "ABCD")
    assert is_schur_complement(d - c * b, [[1, b], [c, d]], 1)
    assert not is_schur_complement(d - b * c, [[1, b], [c, d]], 1)
    assert not is_schur_complement(d - c * b, [[a, b], [c, d]], 1)
