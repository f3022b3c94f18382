from itertools import product
from math import sqrt

import numpy as np
import pytest

from artifact.errors import InputError
from artifact.povms.robustness import robustness
from artifact.povms.solving.assemblage import steering_bounds
from artifact.povms.solving.bracket import BoundsApartError
from tests.povms.methods import METHODS, force
from tests.povms.samples import XYZ, ZX, least_eigenvalue, random_assemblage


def certified(assemblage):
    bounds = steering_bounds(assemblage)
    assert 0 <= bounds.upper - bounds.lower < 4e-6
    assert least_eigenvalue(np.concatenate(bounds.witness)) >= 0
    selected = np.array([sum(choice) for choice in product(*bounds.witness)])
    assert least_eigenvalue(np.eye(selected.shape[-1]) - selected) >= 0
    value = sum(np.vdot(f, states).real for f, states in zip(bounds.witness, assemblage, strict=True))
    assert value - 1 == pytest.approx(bounds.lower, abs=1e-13)
    return bounds


def test_pauli_settings_on_a_maximally_entangled_pair():
    for settings, value in (ZX, 3 - 2 * sqrt(2)), (XYZ, 2 - sqrt(3)):
        bounds = certified(list(settings / 2))
        assert bounds.lower <= value <= bounds.upper < bounds.lower + 1e-9


def test_less_entanglement_steers_less_than_the_measurements_allow():
    root = np.diag(np.sqrt([0.9, 0.1]))
    assert 0.01 < certified(list(root @ XYZ @ root)).upper < 1 / robustness(XYZ).eta - 1.05


@pytest.mark.parametrize(
    ("assemblage", "value"),
    [
        (list(ZX / 4 + np.eye(2) / 8), 0),
        ([ZX[0] / 2], 0),
        ([0.9 * ZX[0] / 2, ZX[0] / 2], 0),
        ([ZX[0] / 2, 0 * ZX[1]], 0),
        ([np.diag([0.5, 0.5])[None], np.diag([0.51, 0.49])[None]], 0.01),
        ([np.insert(ZX[0], 0, 0, axis=0) / 2, ZX[1] / 2], 3 - 2 * sqrt(2)),
        (list(ZX), 7 - 4 * sqrt(2)),
    ],
    ids=["unsteerable", "one setting", "unequal traces", "zero setting", "signalling", "zero outcome", "trace 2"],
)
def test_awkward_assemblages(assemblage, value):
    bounds = certified(assemblage)
    assert bounds.lower - 1e-15 <= value <= bounds.upper


@pytest.mark.parametrize(
    ("k", "method"),
    METHODS.values(),
    ids=METHODS,
)
def test_each_method_agrees_with_the_solve_on_all_strings(k, method, monkeypatch):
    assemblage = random_assemblage(k, 2, 2)
    expected = certified(assemblage)
    force(method, monkeypatch)
    bounds = certified(assemblage)
    assert 0.01 < bounds.lower <= expected.upper and expected.lower <= bounds.upper


def test_bounds_that_do_not_meet_come_with_the_error(monkeypatch):
    assemblage = random_assemblage(3, 3, 3)
    expected = steering_bounds(assemblage)
    monkeypatch.setattr("artifact.povms.solving.interior.steps._MAX_STEPS", 3)
    with pytest.raises(BoundsApartError, match="The value lies between 0") as raised:
        steering_bounds(assemblage)
    assert raised.value.lower < expected.lower < expected.upper < raised.value.upper


def test_refusals():
    with pytest.raises(InputError, match="too large"):
        steering_bounds(list(ZX[[0, 1] * 15] / 2))
    with pytest.raises(InputError, match="is zero"):
        steering_bounds(list(0 * ZX))
