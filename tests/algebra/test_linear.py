from flint import fmpq

from artifact.algebra.linear import independent_rows, is_positive_definite


def test_independent_rows_are_the_first_that_span():
    assert independent_rows([{}, {"a": fmpq(1, 2)}, {"a": fmpq(3)}, {"a": fmpq(1), "b": fmpq(1)}]) == [1, 3]


def test_definiteness_is_decided_far_below_double_precision():
    def nearly_singular(excess):
        return [[1, 1, 0], [1, 2, 1], [0, 1, 1 + excess]]

    assert [is_positive_definite(nearly_singular(fmpq(sign, 10**80))) for sign in (1, 0, -1)] == [True, False, False]
    assert not is_positive_definite([[-1, 0], [0, -1]])
    assert not is_positive_definite([[3, 1], [1, fmpq(1, 3)]])  # no ball can tell that the second pivot is 0
