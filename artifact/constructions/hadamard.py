"""Real Hadamard matrices: Sylvester's, both of Paley's, and their tensor products."""

from collections.abc import Callable
from functools import cache, partial, reduce
from itertools import product
from typing import Any

import numpy as np
from flint import fmpz, fq_default_ctx

from artifact.algebra.cyclotomic import Array
from artifact.errors import InputError

_ORDER_TWO = np.array([[1, 1], [1, -1]])


def is_prime_power(number: int) -> bool:
    return number > 1 and len(fmpz(number).factor()) == 1


def finite_field(size: int) -> tuple[Array, list[Any]]:
    """Return the vectors of Z_p^m as rows, and the elements of the field of size p^m that have these coordinates."""
    ((prime, degree),) = fmpz(size).factor()
    vectors = list(product(range(int(prime)), repeat=degree))
    field = fq_default_ctx(prime, degree)
    return np.array(vectors), [field(list(vector)) for vector in vectors]


def sylvester(doublings: int) -> Array:
    """Return the tensor power of [[1, 1], [1, −1]] of order 2^doublings."""
    return reduce(np.kron, [_ORDER_TWO] * doublings, np.array([[1]]))


def paley(q: int) -> Array:
    """Return Paley's matrix for an odd prime power q: of order q + 1 if q ≡ 3 (mod 4), else of order 2(q + 1)."""
    _, elements = finite_field(q)
    conference = np.ones((q + 1, q + 1), dtype=int)
    for row, x in enumerate(elements, start=1):
        conference[row, 1:] = [1 if (x - y).is_square() else -1 for y in elements]
    np.fill_diagonal(conference, 0)
    diagonal = np.eye(q + 1, dtype=int)
    if q % 4 == 3:
        conference[1:, 0] = -1
        return conference + diagonal
    return np.kron(conference, _ORDER_TWO) + np.kron(diagonal, [[1, -1], [-1, -1]])


def require_hadamard(order: int) -> None:
    """Refuse an order that `hadamard` cannot build."""
    if order < 1 or (order > 2 and order % 4):
        raise InputError(f"there is no real Hadamard matrix of order {order}: an order is 1, 2 or a multiple of 4")
    if not _recipe(order):
        raise InputError(
            f"the constructions of Sylvester and Paley and their products give no Hadamard matrix of order {order}"
        )


def hadamard(order: int) -> Array:
    """Return a matrix H of signs with H Hᵀ = order · 1; Sylvester's for a power of two."""
    require_hadamard(order)
    return reduce(np.kron, [factor() for factor in _recipe(order)])


@cache
def _recipe(order: int) -> tuple[Callable[[], Array], ...]:
    """Return what builds each tensor factor, or nothing if the order is out of reach."""
    if order.bit_count() == 1:
        return (partial(sylvester, order.bit_length() - 1),)
    if order % 4:
        return ()
    if is_prime_power(order - 1):
        return (partial(paley, order - 1),)
    if order % 8 == 4 and is_prime_power(order // 2 - 1):
        return (partial(paley, order // 2 - 1),)
    splits = ((_recipe(size), _recipe(order // size)) for size in range(2, order) if order % size == 0)
    return next((left + right for left, right in splits if left and right), ())
