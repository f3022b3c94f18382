"""Making `robustness` use one of its methods, and checking its answer."""

from itertools import product

import numpy as np
import pytest

from tests.povms.samples import least_eigenvalue, marginals

METHODS = {
    "working set": (8, {"search._ALL_STRINGS_PER_UNKNOWN": 0, "search._STRINGS_PER_UNKNOWN": 1}),
    "conjugate gradients": (3, {"search.MAX_UNKNOWNS": 0, "turns.scs_iterates": lambda _: ()}),
    "SCS": (3, {"search.MAX_UNKNOWNS": 0, "interior.iterative._MAX_VARIABLES": 0}),
}
"""A number of binary settings that suits each method, and the values that leave no other."""


def force(values, monkeypatch):
    monkeypatch.setattr("artifact.povms.robustness.enclose", None)
    for name, value in values.items():
        monkeypatch.setattr(f"artifact.povms.solving.{name}", value)


def assert_certified(result, settings):
    """Check the parent and the witness against the definitions alone, as docs/measurements.md states them."""
    d = len(settings[0][0])
    one = np.eye(d)
    assert 0 <= result.upper - result.lower < 1e-6
    assert result.lower <= result.eta <= result.upper <= 1

    assert least_eigenvalue(result.parent) >= 0
    assert np.abs(marginals(result.parent)[0].sum(axis=0) - one).max() < 1e-13
    *flat, y = result.witness
    rows = iter(flat)
    witness = [np.array([next(rows) for _ in setting]) for setting in settings]
    selected = np.array([sum(choice) for choice in product(*witness)])
    assert least_eigenvalue(y - selected) >= 0
    value = sum(np.vdot(w, setting).real for w, setting in zip(witness, settings, strict=True))
    assert np.trace(y).real / value == pytest.approx(result.upper, abs=1e-13)

    overlap = 0
    for x, (setting, w, marginal) in enumerate(zip(settings, witness, marginals(result.parent), strict=True)):
        rest = marginal - result.lower * setting
        weights, traces = np.einsum("aii->a", rest).real / d, np.einsum("aii->a", w).real
        if result.noise == "generalised":
            assert least_eigenvalue(rest) >= -1e-13 and least_eigenvalue(w) >= 0
        elif result.noise == "jointly-measurable":
            assert least_eigenvalue(result.noise_parent) >= 0 and least_eigenvalue(selected) >= 0
            assert np.abs(rest - marginals(result.noise_parent)[x]).max() < 1e-13
        elif result.noise == "probabilistic":
            assert weights.min() >= -1e-13 and traces.min() >= 0
            assert np.abs(rest - np.multiply.outer(weights, one)).max() < 1e-13
        else:
            uniform = np.full(len(setting), 1 / len(setting))
            p = uniform if result.noise == "random" else np.einsum("aii->a", setting).real / d
            assert np.abs(rest - (1 - result.lower) * np.multiply.outer(p, one)).max() < 1e-13
            overlap += p @ traces
    assert overlap >= 0
