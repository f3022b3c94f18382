import numpy as np
import pytest

from artifact.constructions.hadamard import hadamard, paley
from artifact.errors import InputError

# Up to 200 these are the orders that need other methods, such as Williamson's.
BEYOND_PALEY = [92, 116, 156, 172, 184, 188]


def is_hadamard(signs, order):
    return set(np.unique(signs)) <= {-1, 1} and np.array_equal(signs @ signs.T, order * np.eye(order))


def test_all_other_orders_up_to_200():
    orders = [1, 2, *(order for order in range(4, 201, 4) if order not in BEYOND_PALEY)]
    assert [order for order in orders if not is_hadamard(hadamard(order), order)] == []


@pytest.mark.parametrize(("q", "order"), [(3, 4), (5, 12), (9, 20), (25, 52), (27, 28)])
def test_both_of_paleys_constructions(q, order):
    assert is_hadamard(paley(q), order)


@pytest.mark.parametrize("order", BEYOND_PALEY)
def test_orders_out_of_reach(order):
    with pytest.raises(InputError, match="Sylvester and Paley"):
        hadamard(order)


@pytest.mark.parametrize("order", [-4, 0, 3, 6, 10])
def test_impossible_orders(order):
    with pytest.raises(InputError, match="there is no real Hadamard matrix"):
        hadamard(order)
