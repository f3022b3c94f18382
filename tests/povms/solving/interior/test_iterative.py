import numpy as np
import pytest

from artifact.povms.robustness import robustness
from artifact.povms.solving.assemblage import steering_bounds
from artifact.povms.solving.noise_models import NOISE_MODELS
from tests.povms.methods import METHODS, assert_certified, force
from tests.povms.samples import random_povms, turned_pair

ONLY_CONJUGATE_GRADIENTS = {**METHODS["conjugate gradients"][1], "search._SMALL_UNKNOWNS": 10**9}


@pytest.mark.parametrize("noise", NOISE_MODELS)
def test_a_tuple_that_nearly_has_blocks_takes_few_iterations(noise, monkeypatch):
    force(ONLY_CONJUGATE_GRADIENTS, monkeypatch)
    monkeypatch.setattr("artifact.povms.solving.interior.iterative._MAX_ITERATIONS", 50)
    settings = (1 - 1e-5) * turned_pair(32, 1e-3) + 1e-5 * random_povms(2, 2, 32)
    result = robustness(settings, noise)
    assert 0.999 < result.eta < 0.9996
    assert_certified(result, settings)


@pytest.mark.parametrize("is_real", [False, True])
def test_a_generic_tuple_in_an_odd_dimension_agrees_with_factorising(is_real, monkeypatch):
    settings = random_povms(2, 2, 11).real if is_real else random_povms(2, 2, 11)
    settings = [sharpened(setting) for setting in settings]
    expected = robustness(settings, "depolarising")
    force(ONLY_CONJUGATE_GRADIENTS, monkeypatch)
    result = robustness(settings, "depolarising")
    assert result.lower <= expected.upper < 0.99 and expected.lower <= result.upper


def sharpened(setting):
    values, vectors = np.linalg.eigh(setting[0])
    first = vectors * np.linspace(0, 1, len(values)) @ vectors.conj().T
    return np.array([first, np.eye(len(values)) - first])


def test_an_assemblage_agrees_with_factorising(monkeypatch):
    assemblage = list(turned_pair(12, 0.7) / 12)
    expected = steering_bounds(assemblage)
    force(ONLY_CONJUGATE_GRADIENTS, monkeypatch)
    bounds = steering_bounds(assemblage)
    assert 0.01 < bounds.lower <= expected.upper and expected.lower <= bounds.upper
