import pytest
from flint import fmpq

from artifact.algebra.cyclotomic import gaussian
from artifact.algebra.noncommutative import monomial, subword_rule

X, Y = monomial("x"), monomial("y")


def test_letters_do_not_commute():
    assert ((X + Y) * (X - Y)).terms == {("x", "x"): 1, ("x", "y"): -1, ("y", "x"): 1, ("y", "y"): -1}
    assert X * Y != Y * X
    assert not (1 - X) + (X - 1)


def test_division_stays_exact():
    assert (X / 3).terms == {("x",): fmpq(1, 3)}


def test_normal_ordering_in_the_weyl_algebra():
    commutation = subword_rule(2, lambda *pair: X * Y + 1 if pair == ("y", "x") else None)
    assert (Y**2 * X**2).rewritten(commutation) == X**2 * Y**2 + 4 * X * Y + 2


def test_a_word_can_be_rewritten_to_zero():
    assert (Y * X * X + Y).rewritten(subword_rule(2, lambda a, b: 0 if a == b else None)) == Y


def test_trace_forgets_rotations_but_not_reflections():
    assert not (monomial(*"xyz") - monomial(*"zxy")).traced()
    assert (monomial(*"xyz") - monomial(*"zyx")).traced()
    assert (X * Y * X).traced(subword_rule(2, lambda a, b: 1 if a == b else None)) == Y


def test_adjoint_reverses_words():
    assert (2 * X * Y + 1).adjoint(str.upper) == 2 * monomial("Y", "X") + 1


def test_evaluation_keeps_the_order():
    values = {"x": gaussian([[0, 1], [0, 0]]), "y": gaussian([[0, 0], [1, 0]])}
    assert (2 * X * Y + 1).evaluated(values) == gaussian([[3, 0], [0, 1]])


def test_a_negative_power_and_an_inexact_coefficient_are_errors():
    with pytest.raises(ValueError, match="negative power"):
        X**-1
    for inexact in lambda: X * 0.5, lambda: X / 2.0, lambda: 1j * X, lambda: X + 0.1:
        with pytest.raises(TypeError, match="not exact"):
            inexact()
