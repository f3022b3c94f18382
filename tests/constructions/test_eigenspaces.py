import numpy as np
import pytest

from artifact.constructions.eigenspaces import TopEigenspaces
from artifact.constructions.fixtures import fixture
from artifact.constructions.spectra import lambda_value, selected_sums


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
