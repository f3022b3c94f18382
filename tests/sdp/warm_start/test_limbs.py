import numpy as np
import pytest
from flint import fmpq, fmpq_mat

from artifact.sdp.warm_start.limbs import MAX_TERMS, LimbMatrix


def exact(matrix):
    return fmpq_mat(*matrix.limbs.shape[1:], matrix.to_exact())


def test_a_sparse_matrix_keeps_the_places_asked_for():
    entries = {(0, 1): fmpq(-1, 3), (1, 0): fmpq(10**20, 7)}
    kept = exact(LimbMatrix.from_exact(entries, (2, 2), 200))
    assert all(0 <= value - kept[at] < fmpq(1, 2**200) for at, value in entries.items())
    assert kept[0, 0] == 0


@pytest.mark.parametrize("seed", range(3))
def test_products_are_exact_or_good_to_the_places_asked_for(seed):
    generator = np.random.default_rng(seed)
    short = LimbMatrix.from_doubles(generator.normal(size=(4, 30)) * 1e6)
    entries = {(i, j): fmpq(int(generator.integers(-99, 99)), 97) for i in range(30) for j in range(3)}
    long = LimbMatrix.from_exact(entries, (30, 3), 300)
    product = exact(short) * exact(long)
    assert exact(short.times(long)) == product
    assert max(map(abs, (exact(short.times(long, 100)) - product).entries())) < fmpq(1, 2**100)


def test_the_longest_sum_of_the_largest_limbs_is_exact():
    limbs = np.full((2, 1, MAX_TERMS), 2.0**20 - 1)
    row, column = LimbMatrix(limbs, 0), LimbMatrix(limbs.swapaxes(1, 2), 0)
    assert exact(row.times(column)) == exact(row) * exact(column)
