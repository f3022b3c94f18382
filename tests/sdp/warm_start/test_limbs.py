import numpy as np
import pytest
from flint import fmpq, fmpq_mat

from artifact.sdp.warm_start.limbs import GAIN_BITS, LongArray, ShortArray, finest_exponent, product


def random_vector(generator, length, places=300):
    values = [fmpq(int(numerator), 97) for numerator in generator.integers(-(10**9), 10**9, length)]
    return LongArray.from_exact(values, places)


def times(integers, vector):
    return (fmpq_mat(integers.astype(int).tolist()) * fmpq_mat([[value] for value in vector.to_exact()])).entries()


def test_a_vector_keeps_the_places_asked_for():
    values = [fmpq(-1, 3), fmpq(10**20, 7), fmpq(0)]
    vector = LongArray.from_exact(values, 200)
    assert all(0 <= value - kept < fmpq(1, 2**200) for value, kept in zip(values, vector.to_exact(), strict=True))
    shorter = vector.truncated(90)
    assert len(shorter.limbs) < len(vector.limbs)
    assert all(abs(value - kept) < fmpq(1, 2**90) for value, kept in zip(values, shorter.to_exact(), strict=True))
    assert vector.shifted(-5000).size_in_bits() == (10**20 // 7).bit_length() - 5000


@pytest.mark.parametrize("seed", range(3))
def test_sums_and_products_are_exact(seed):
    generator = np.random.default_rng(seed)
    first, second = random_vector(generator, 30), random_vector(generator, 30, 137).shifted(-11 * seed)
    pairs = list(zip(first.to_exact(), second.to_exact(), strict=True))
    assert (first - second).to_exact() == [a - b for a, b in pairs]
    assert product(np.multiply, first.limbs, first.exponent, second).to_exact() == [a * b for a, b in pairs]

    matrix = generator.normal(size=(4, 30)) * 1e6
    short = ShortArray.rounded(matrix, finest_exponent(abs(matrix).sum(axis=1).max(), GAIN_BITS))
    assert first.mapped(lambda limbs: limbs @ short.integers.T, 0).to_exact() == times(short.integers, first)


@pytest.mark.parametrize("entries", [1, 1001])
def test_the_largest_gain_on_the_largest_limbs_is_exact(entries):
    vector = LongArray(np.full((4, 2), 2.0**19 + 1), 0)
    integers = np.array(entries * [[2.0**GAIN_BITS - 3, 2]])
    image = vector.mapped(lambda limbs: limbs @ integers.T, 0)
    assert image.to_exact() == times(integers, vector) and abs(image.limbs).max() <= 2**19 + 1
