import numpy as np
import pytest
from flint import fmpq_poly

from artifact.claims.robustness.eigenspaces import TopEigenspaces, largest_zero
from artifact.claims.selected_sums.spectra import lambda_value, selected_sums
from artifact.constructions.fixtures import fixture


@pytest.mark.parametrize("name", ["HC4", "FOU(4)", "CL(5)", "MUB4"])
def test_exact_projectors_agree_with_a_numerical_diagonalisation(name):
    measurements = fixture(name)
    top = lambda_value(measurements.k, measurements.n)
    values, vectors = np.linalg.eigh(selected_sums(measurements.to_complex()))
    expected = vectors * np.isclose(values, top)[:, None] @ vectors.conj().mT
    terms = TopEigenspaces(measurements).projectors.terms.items()
    assert np.allclose(
        sum(top ** len(word) * part.to_complex().reshape(expected.shape) for word, part in terms), expected
    )


def test_the_largest_zero_comes_with_its_own_factor():
    t = fmpq_poly([0, 1])
    zero, minimal = largest_zero((t * t - 2) * (5 * t - 7) * (t + 9))
    assert minimal == t * t - 2 and abs(float(zero) - 2**0.5) < 1e-15


def test_three_product_mubs_attain_the_bound_at_2_and_not_at_lambda():
    mubs = fixture("MUB4")
    assert TopEigenspaces(mubs, minimal=fmpq_poly([-2, 1])).attain_bound()
    assert not TopEigenspaces(mubs).attain_bound()
