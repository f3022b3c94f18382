import numpy as np
import pytest

from artifact.constructions.definitions import is_pairwise_unbiased, is_projective
from artifact.constructions.sampling import haar_tuples, perturbed, rational_tuple


@pytest.mark.parametrize(("k", "n", "rank"), [(2, 2, 1), (3, 4, 1), (2, 3, 2)])
def test_rational_tuples_are_generic_pvms(k, n, rank):
    sample = rational_tuple(k, n, rank)
    assert is_projective(sample) and not is_pairwise_unbiased(sample)
    assert sample.frames[0] != sample.frames[1]
    assert sample.frames == rational_tuple(k, n, rank).frames


@pytest.mark.parametrize(("d", "ranks"), [(6, {2}), (5, {1, 2, 3})])
def test_haar_tuples_are_pvms(d, ranks):
    effects = haar_tuples(2, 3, d)
    assert np.allclose(effects @ effects, effects) and np.allclose(effects.sum(axis=2), np.eye(d))
    assert set(np.trace(effects, axis1=-2, axis2=-1).real.round().ravel()) == ranks
    assert np.array_equal(effects, haar_tuples(2, 3, d))


def test_haar_vectors_have_the_known_fourth_moment():
    weights = haar_tuples(1, 3, 3, count=5000)[..., 0, 0].real
    assert (weights**2).mean() == pytest.approx(2 / (3 * 4), abs=0.005)


def test_a_perturbation_moves_only_the_last_setting_and_only_a_little():
    (effects,) = haar_tuples(3, 2, 4, count=1)
    moved = perturbed(effects)
    assert np.array_equal(moved[:2], effects[:2]) and np.allclose(moved @ moved, moved)
    assert 1e-4 < abs(moved - effects).max() < 0.02
