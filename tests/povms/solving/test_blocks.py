from math import cos, sin, sqrt

import numpy as np
import pytest
from scipy.linalg import block_diag

from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.povms.robustness import robustness
from artifact.povms.solving.blocks import invariant_subspaces
from artifact.povms.solving.noise_models import NOISE_MODELS
from tests.povms.methods import assert_certified, force
from tests.povms.samples import LOPSIDED, XYZ, ZX, random_povms, rotated, turned_pair

ONLY_BLOCKS = {"search.solve_in_turns": None}
SCALAR = np.array([[1, 0], [0, 1], [0.3, 0.7]])[..., None, None]


def direct_sum(*tuples):
    k, n = tuples[0].shape[:2]
    sums = [block_diag(*(each[place] for each in tuples)) for place in np.ndindex(k, n)]
    return np.reshape(sums, (k, n, *sums[0].shape))


@pytest.mark.parametrize(
    ("effects", "sizes"),
    [
        (direct_sum(XYZ, XYZ, XYZ.conj(), random_povms(3, 2, 3), SCALAR, SCALAR), [1, 1, 2, 2, 2, 3]),
        (direct_sum(*[construct("clifford", settings=6)] * 3), [8, 8, 8]),
        (turned_pair(64, 1e-3), [2] * 32),
        (turned_pair(64, 1e-5), [2] * 32),
        (turned_pair(8, 0), [1] * 8),
        (0.9999 * direct_sum(XYZ, XYZ) + 0.0001 * random_povms(3, 2, 4), [4]),
    ],
    ids=["mixed", "repeated", "nearly commuting", "more nearly", "commuting", "nearly reducible"],
)
def test_the_irreducible_subspaces_are_found_in_any_basis(effects, sizes):
    effects = np.concatenate(rotated(effects, seed=1))
    subspaces = invariant_subspaces(effects)
    assert sorted(subspace.shape[1] for subspace in subspaces) == sizes
    basis = np.hstack(subspaces)
    assert np.abs(basis.conj().T @ basis - np.eye(len(basis))).max() < 1e-13
    outside = 1 - block_diag(*(np.ones((subspace.shape[1],) * 2) for subspace in subspaces))
    assert np.abs(basis.conj().T @ effects @ basis * outside).max() < 1e-8


def test_a_nearly_commuting_pair_has_the_value_of_its_worst_block(monkeypatch):
    force(ONLY_BLOCKS, monkeypatch)
    settings = turned_pair(40, 1e-3)
    assert robustness(settings).eta == pytest.approx(0.99958616, abs=1e-8)
    result = robustness(settings, "depolarising")
    assert result.lower <= 1 / (cos(1e-3) + sin(1e-3)) <= result.upper
    assert_certified(result, settings)


@pytest.mark.parametrize("noise", NOISE_MODELS)
@pytest.mark.parametrize("is_real", [False, True])
def test_blocks_with_unlike_traces_agree_with_the_whole(is_real, noise, monkeypatch):
    """Each block's own traces would give another depolarising value, and its own q another probabilistic one."""
    lopsided = np.array([np.pad(LOPSIDED[0], [(0, 1), (0, 0), (0, 0)]), LOPSIDED[1]])
    settings = direct_sum(lopsided, np.roll(lopsided, 1, axis=1), np.eye(3)[[0, 0]][..., None, None])
    settings = settings if is_real else rotated(settings)
    expected = robustness(settings, noise)
    force({"search._SMALL_UNKNOWNS": 100}, monkeypatch)
    reports = []
    result = robustness(settings, noise, progress=lambda *report: reports.append(report[2]))
    assert result.lower <= expected.upper and expected.lower <= result.upper
    assert_certified(result, settings)
    assert np.iscomplexobj(result.parent) != is_real
    activities = [report for report in reports if not report.startswith("testing")]
    assert activities[-1].startswith("block 3 of 3") == (noise != "probabilistic")


def test_blocks_join_on_a_working_set_of_strings(monkeypatch):
    settings = rotated(direct_sum(*haar_tuples(8, 2, 2, count=2)))
    expected = robustness(settings, "jointly-measurable")
    force({"search._SMALL_UNKNOWNS": 100, "search.MAX_FULL_PARENT": 0, "search._STRINGS_PER_UNKNOWN": 1}, monkeypatch)
    reports = []
    result = robustness(settings, "jointly-measurable", progress=lambda *report: reports.append(report[2]))
    assert result.lower <= expected.upper and expected.lower <= result.upper
    assert not any(report.startswith("solving") for report in reports)


def test_a_block_that_is_more_incompatible_decides(monkeypatch):
    force(ONLY_BLOCKS, monkeypatch)
    result = robustness(rotated(direct_sum(turned_pair(30, 0), ZX)))
    assert result.lower <= (1 + 1 / sqrt(2)) / 2 <= result.upper
