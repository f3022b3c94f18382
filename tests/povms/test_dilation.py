import numpy as np
import pytest

from artifact.povms.dilation import naimark_dilation
from tests.povms.samples import ZX, random_povms


@pytest.mark.parametrize("effects", [random_povms(3, 4, 3), np.pad(ZX, [(0, 0), (0, 1), (0, 0), (0, 0)])])
def test_one_isometry_takes_projective_measurements_to_the_tuple(effects):
    projectors, isometry = naimark_dilation(effects)
    assert np.abs(projectors @ projectors.conj().mT - projectors).max() < 1e-13
    assert np.abs(projectors.sum(axis=1) - np.eye(len(isometry))).max() < 1e-13
    assert np.abs(isometry.T @ projectors @ isometry - effects).max() < 1e-13
