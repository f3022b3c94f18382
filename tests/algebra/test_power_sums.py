import numpy as np
from flint import fmpq_mat

from artifact.algebra.cyclotomic import gaussian
from artifact.algebra.power_sums import characteristic_polynomials, determinant, inverse, power_sums

ENTRIES = np.random.default_rng(0).integers(-9, 10, (3, 5, 5))


def test_power_sums_of_one_two_three():
    assert power_sums([-6, 11, -6, 0]) == [6, 14, 36, 98]


def test_against_flint():
    ours, theirs = gaussian(ENTRIES) / 7, [fmpq_mat(matrix.tolist()) / 7 for matrix in ENTRIES]
    assert characteristic_polynomials(ours) == [matrix.charpoly() for matrix in theirs]
    assert determinant(ours).rationals() == [matrix.det() for matrix in theirs]
    assert inverse(ours[0]).rationals() == theirs[0].inv().entries()


def test_complex_determinant():
    assert determinant(gaussian([[1j, 2], [3, 4]])) == gaussian([[-6 + 4j]])
