import numpy as np
import pytest
from scipy.optimize import check_grad

from artifact.claims.selected_sums.norm_search import _objective, minimised, smooth_norm
from artifact.claims.selected_sums.spectra import largest_norm, selected_sums
from artifact.constructions.sampling import haar_tuples

(START,) = haar_tuples(3, 2, 4, count=1)


@pytest.mark.parametrize("squarings", [1, 5])
def test_the_smooth_norm_is_a_mean_of_powers_of_eigenvalues(squarings):
    p = 2**squarings + 1
    eigenvalues = np.linalg.eigvalsh(selected_sums(START))
    assert smooth_norm(START, squarings)[0] == pytest.approx(np.log((eigenvalues**p).sum()) / p)


def test_the_gradient_is_that_of_the_value():
    point = np.random.default_rng(0).normal(scale=0.2, size=3 * 4 * 4)
    assert check_grad(lambda x: _objective(x, START, 3)[0], lambda x: _objective(x, START, 3)[1], point) < 1e-5


def test_the_search_keeps_pvms_and_finds_anticommuting_observables():
    found = minimised(START)
    assert np.allclose(found @ found, found) and np.allclose(found.sum(axis=1), np.eye(4))
    assert largest_norm(found) == pytest.approx((3 + 3**0.5) / 2, abs=1e-6)
