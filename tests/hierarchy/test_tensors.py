import pytest

from artifact.hierarchy.tensors import outcome_tensors


def test_one_letter_is_the_standard_representation():
    assert outcome_tensors(1, 5) == (((1,), ((1, (1,)), (-1, (2,)))),)


def test_two_letters():
    tensors = dict(outcome_tensors(2, 4))
    assert tensors[()] == ((1, (-1, -1)),)
    assert tensors[1,] == ((1, (1, 1)), (-1, (2, 2)))
    products = {(a * b, (i, j)) for a, i in ((1, 1), (-1, 3)) for b, j in ((1, 2), (-1, 4))}
    assert set(tensors[2,]) == products | {(sign, outcomes[::-1]) for sign, outcomes in products}
    cycle = (1, 2), (2, 3), (3, 1)
    assert set(tensors[1, 1]) == {(1, pair) for pair in cycle} | {(-1, pair[::-1]) for pair in cycle}


@pytest.mark.parametrize(("n", "tails"), [(2, [()]), (3, [(), (1,), (1, 1)]), (9, [(), (1,), (1, 1), (2,)])])
def test_few_outcomes_lose_representations(n, tails):
    assert [tail for tail, _ in outcome_tensors(2, n)] == tails
