import numpy as np
import pytest
from flint import fmpq, fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from artifact.algebra.cyclotomic import ExactMatrix, block, gaussian, identity, roots_of_unity, stack


@pytest.mark.parametrize("order", [2, 3, 4, 7, 8, 12, 15])
def test_arithmetic_agrees_with_complex_numbers(order):
    exponents, weights = np.random.default_rng(order).integers(-20, 20, (2, 2, 5, 3, 3))
    a, b = (roots_of_unity(order, e, w) for e, w in zip(exponents, weights, strict=True))
    x, y = weights * np.exp(2j * np.pi * exponents / order)
    assert np.allclose((a * b.adjoint() / 3 - b + 2).to_complex(), x @ y.conj().mT / 3 - y + 2 * np.eye(3))
    assert np.allclose((a[:, None] * b[None, :]).mean(1).to_complex()[:, 0], x @ y.mean(axis=0))
    assert np.allclose((a**3).trace().to_complex().ravel(), np.trace(x @ x @ x, axis1=1, axis2=2))
    assert np.allclose(block([[a, b[0] / 2]]).to_complex()[4], np.hstack([x[4], y[0] / 2]))


@pytest.mark.parametrize("bits", [10, 11, 12, 20, 23, 24, 25, 26, 27, 51, 52, 53, 54, 64, 200])
@settings(max_examples=25)
@given(offsets=st.lists(st.integers(1, 999), min_size=8, max_size=8))
def test_no_digit_is_lost_around_the_precision_of_floats(bits, offsets):
    parts = np.array([2**bits - offset for offset in offsets], dtype=object).reshape(2, 2, 2)
    matrix, (real, imaginary) = ExactMatrix(4, parts), (fmpz_mat(part.tolist()) for part in parts)
    square = matrix * matrix
    assert (square + square.adjoint()).trace().rationals() == [2 * sum((real**2 - imaginary**2).entries()[::3])]
    total = stack([matrix, matrix, matrix]).sum(0) * 5 + matrix.adjoint() * 15 + fmpq(1, 7)
    assert total.trace().rationals() == [30 * sum(real.entries()[::3]) + fmpq(2, 7)]


def test_complex_entries_have_double_precision():
    assert ((identity(1) * identity(1)) / 3).to_complex() == 1 / 3


def test_a_tiny_difference_is_a_difference():
    assert identity(2) + fmpq(1, 10**40) != identity(2)
    assert identity(2) * 10**40 + 1 - 10**40 == 1
    assert stack([identity(2), 2 * identity(2)]) != 1


def test_roots_of_unity_add_up_to_zero():
    assert not roots_of_unity(7, np.arange(7).reshape(7, 1, 1)).sum(0)


def test_equal_matrices_have_one_text():
    assert repr(gaussian([[2, 4j]]) / 6) == repr(gaussian([[1, 2j]]) / 3) == "ExactMatrix(4, [[[1, 0]], [[0, 2]]], 3)"


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: identity(2, 3) * identity(2, 4), "different fields"),
        (lambda: identity(2, 3) + identity(2, 4), "different fields"),
        (lambda: identity(2) + identity(1), "shapes"),
        (lambda: gaussian([[0.5]]), "Gaussian integer"),
        (lambda: gaussian([[1j]]).rationals(), "not rational"),
    ],
)
def test_refusals(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_doubles_are_not_scalars():
    with pytest.raises(TypeError):
        identity(2) * 0.5


def test_a_negative_power_is_an_error():
    with pytest.raises(ValueError, match="negative power"):
        gaussian([[2]]) ** -1
