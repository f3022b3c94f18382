from math import cos, pi

import numpy as np
import pytest

from artifact.constructions.named import construct
from artifact.errors import ComputationError, InputError
from artifact.povms.universal import parent
from tests.povms.samples import LOPSIDED, ZX, least_eigenvalue, marginals, random_povms


@pytest.mark.parametrize(
    ("settings", "level"), [(random_povms(3, 3, 2), 3), (random_povms(4, 2, 3), 2), (LOPSIDED, 2), (ZX, 1)]
)
def test_it_is_a_joint_measurement_at_the_certified_visibility(settings, level):
    result = parent(settings, level)
    n, d = max(map(len, settings)), len(settings[0][0])
    assert result.parent.shape == (n,) * len(settings) + (d, d)
    assert least_eigenvalue(result.parent) > -1e-12
    for marginal, setting in zip(marginals(result.parent), settings, strict=True):
        assert np.abs(marginal.sum(axis=0) - np.eye(d)).max() < 1e-12
        assert least_eigenvalue(marginal[: len(setting)] - result.eta * setting) > -1e-12


def test_it_has_no_slack_on_the_four_outcome_3um():
    effects = construct("hadamard-clifford", 4)
    result = parent(effects, 3)
    assert result.eta == pytest.approx((1 + cos(pi / 9)) / 3, abs=1e-15)
    assert abs(least_eigenvalue(np.array(marginals(result.parent)) - result.eta * effects)) < 1e-12
    assert len(result.notes) == 1


def test_a_wrong_polynomial_is_an_error(monkeypatch):
    monkeypatch.setattr("artifact.povms.universal.parent_polynomial", lambda _: {(): 1.0, (0,): 0.1})
    with pytest.raises(ComputationError, match="misses its constraints"):
        parent(ZX, 1)


@pytest.mark.parametrize(
    ("settings", "level", "message"),
    [(ZX, 0, "the level must be"), (ZX[[0] * 25], 1, "too large for the parent"), (ZX[[0] * 10], 5, "too large")],
)
def test_refusals(settings, level, message):
    with pytest.raises(InputError, match=message):
        parent(settings, level)
