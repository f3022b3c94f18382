import json
import pickle
from decimal import Decimal, localcontext
from math import cos, pi, sqrt

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import unitary_group

from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.errors import ComputationError, InputError
from artifact.povms.robustness import robustness
from artifact.povms.solving.noise_models import NOISE_MODELS
from tests.povms.methods import METHODS, assert_certified, force
from tests.povms.samples import (
    LOPSIDED,
    XYZ,
    ZX,
    least_eigenvalue,
    projectors,
    random_povms,
    rotated,
    turned_pair,
)

KNOWN = {
    "depolarising": (1 / sqrt(3), 0.6913189),
    "random": (1 / sqrt(3), 0.6965787),
    "probabilistic": (1 / sqrt(3), 0.7020659),
    "jointly-measurable": (sqrt(3) - 1, 0.8295871),
    "generalised": ((1 + 1 / sqrt(3)) / 2, 0.8545733),
}


@pytest.mark.parametrize("noise", NOISE_MODELS)
def test_the_table_of_noise_models(noise):
    for settings, value, rounding in zip((XYZ, LOPSIDED), KNOWN[noise], (0, 1e-7), strict=True):
        result = robustness(settings, noise)
        assert result.lower - rounding <= value <= result.upper + rounding
        assert_certified(result, settings)


@pytest.mark.parametrize(
    ("settings", "noise", "value"),
    [
        (ZX, "depolarizing", 1 / sqrt(2)),
        (ZX, "general", (1 + 1 / sqrt(2)) / 2),
        (ZX, "Generalized", (1 + 1 / sqrt(2)) / 2),
        (construct("hadamard-clifford", 4), "generalised", (1 + cos(pi / 9)) / 3),
    ],
)
def test_closed_forms(settings, noise, value):
    result = robustness(settings, noise)
    assert result.lower <= value <= result.upper < result.lower + 1e-6


@pytest.mark.parametrize("noise", NOISE_MODELS)
@pytest.mark.parametrize(
    "settings",
    [random_povms(3, 3, 2), ZX[[0, 0]], ZX[:1], [np.insert(XYZ[0], 0, 0, axis=0), XYZ[1]], [np.eye(2)[None], ZX[1]]],
    ids=["not projective", "compatible", "one setting", "zero effect", "one outcome"],
)
def test_bounds_are_certified_in_awkward_cases(settings, noise):
    assert_certified(robustness(settings, noise), settings)


def test_a_zero_effect_matters_only_to_random_noise():
    padded = np.pad(ZX, [(0, 0), (0, 1), (0, 0), (0, 0)])
    assert robustness(padded, "depolarising").eta == pytest.approx(1 / sqrt(2), abs=1e-6)
    assert robustness(padded, "random").upper < 1 / sqrt(2)


NEARLY_COMMUTING = [projectors(np.eye(3)), projectors(expm(1e-4 * np.cross(np.eye(3), [1, 2, 3])))]


@pytest.mark.parametrize("noise", NOISE_MODELS)
@pytest.mark.parametrize(("k", "method"), METHODS.values(), ids=METHODS)
def test_each_method_agrees_with_the_solve_on_all_strings(k, method, noise, monkeypatch):
    settings = haar_tuples(k, 2, 2, count=1)[0]
    expected = robustness(settings, noise)
    force(method, monkeypatch)
    result = robustness(settings, noise)
    assert result.lower <= expected.upper and expected.lower <= result.upper
    assert_certified(result, settings)


def test_a_complete_set_of_mubs_needs_no_solver(monkeypatch):
    monkeypatch.delattr("artifact.povms.solving.search.interior_iterates")
    generator = np.random.default_rng(0)
    settings = [generator.permutation(setting) for setting in generator.permutation(rotated(construct("mub", 5, 6)))]
    result = robustness(settings, "depolarising")
    assert result.eta == pytest.approx(0.38628965, abs=5e-9) and result.parent.shape == (5,) * 8


def test_many_strings_give_the_parent_on_its_support():
    settings = np.pad(haar_tuples(12, 2, 2, count=1)[0], [(0, 0), (1, 0), (0, 0), (0, 0)])
    reports = []
    result = robustness(settings, "depolarising", progress=lambda *report: reports.append(report))
    strings, effects = result.parent["string"], result.parent["effect"]
    assert len(strings) < 1000 and least_eigenvalue(effects) >= 0
    for x, a in np.ndindex(12, 3):
        noisy = result.lower * settings[x, a] + (1 - result.lower) * np.trace(settings[x, a]) / 2 * np.eye(2)
        assert np.abs(effects[strings[:, x] == a].sum(axis=0) - noisy).max() < 1e-13
    assert all(lower <= result.eta <= upper for lower, upper, _ in reports)
    assert reports[-1][1] - reports[-1][0] < 1e-3 and "of 4,096 strings" in reports[-1][2]


def test_factorising_takes_over_where_conjugate_gradients_and_scs_stall(monkeypatch):
    monkeypatch.setattr("artifact.povms.solving.search._FACTORISING_RATIO", 0)
    monkeypatch.setattr("artifact.povms.solving.interior.iterative._MAX_ITERATIONS", 1)
    monkeypatch.setattr("artifact.povms.solving.first_order._ROUNDS", 1)
    monkeypatch.delattr("artifact.povms.robustness.enclose")
    assert_certified(robustness(NEARLY_COMMUTING, "depolarising"), NEARLY_COMMUTING)


def test_sdpa_takes_over_where_doubles_stall(monkeypatch):
    monkeypatch.setattr("artifact.povms.solving.interior.steps._MAX_STEPS", 1)
    result = robustness(NEARLY_COMMUTING, "depolarising")
    assert result.eta < 1 - 1e-5 and result.eta_text is None
    assert_certified(result, NEARLY_COMMUTING)


@pytest.mark.parametrize(("k", "cause"), [(13, "too large for SDPA-GMP"), (3, "it failed too")])
def test_a_failed_solve_is_an_error_with_the_bounds_that_it_reached(k, cause, monkeypatch):
    def fail(*_):
        raise ComputationError("it failed too")

    settings = haar_tuples(k, 2, 2, count=1)[0]
    eta = robustness(settings).eta
    monkeypatch.setattr("artifact.povms.solving.interior.steps._MAX_STEPS", 3)
    monkeypatch.setattr("artifact.povms.robustness.enclose", fail)
    with pytest.raises(ComputationError, match=f"did not bring the bounds within .*{cause}") as raised:
        robustness(settings)
    error = pickle.loads(pickle.dumps(raised.value))
    assert 0.5 < error.lower < eta < error.upper < 1 and f"between {error.lower:.9f}"[:-2] in str(error)


@pytest.mark.parametrize("noise", NOISE_MODELS)
def test_compatible_is_said_only_if_no_witness_is_found(noise):
    assert robustness(rotated(ZX[[0, 0]]), noise).compatible
    assert robustness(0.7 * ZX + 0.15 * np.eye(2), noise).compatible
    assert not robustness(turned_pair(2, 1e-7), noise).compatible


def test_digits_decide_compatibility_in_exact_arithmetic():
    assert robustness(ZX[[0, 0]], digits=20).compatible
    assert not robustness(turned_pair(2, 1e-13), digits=20).compatible


def test_an_incompatibility_that_rounding_may_have_made_gets_a_note():
    commuting = rotated(np.array([[np.diag(p), np.eye(3) - np.diag(p)] for p in ([1, 0, 0], [1, 1, 0])]))
    result = robustness(commuting.round(6))
    assert not result.compatible and any("errors of the entries" in note for note in result.notes)
    assert not any("errors of the entries" in note for note in robustness(rotated(ZX).round(6)).notes)


def test_no_tuple_is_below_the_bound_for_its_dimension():
    """Theorem D, on bases, and on POVMs with up to twice as many outcomes as dimensions."""
    generator = np.random.default_rng(0)
    margins = []
    for seed in range(200):
        k, d = [(2, 2), (2, 3), (3, 2), (2, 2), (2, 3), (3, 2), (4, 2)][seed % 7]
        outcomes = generator.choice([d, d, d + 1, 2 * d if k == 2 else d], size=k)
        frames = [unitary_group.rvs(n, random_state=generator)[:d] for n in outcomes]
        result = robustness(random_povms(k, d + 1, d, seed) if seed % 10 == 0 else list(map(projectors, frames)))
        margins.append(result.upper - result.dimension_lower_bound)
    assert 0 <= min(margins) < 1e-3


@pytest.mark.parametrize("settings", [XYZ, ZX, construct("fourier", 3), construct("fourier", 5), ZX[:1]])
def test_two_mubs_and_the_pauli_triple_meet_the_bound_for_their_dimension(settings):
    result = robustness(settings)
    assert 0 <= result.upper - result.dimension_lower_bound < 1e-9
    assert robustness(settings, "depolarising").dimension_lower_bound is None


@pytest.mark.parametrize("noise", NOISE_MODELS)
def test_digits_enclose_the_closed_form(noise):
    result = robustness(XYZ, noise, digits=40)
    with localcontext(prec=60):
        root = Decimal(3).sqrt()
        value = {"generalised": (1 + 1 / root) / 2, "jointly-measurable": root - 1}.get(noise, 1 / root)
        assert Decimal(result.lower_text) <= value <= Decimal(result.upper_text)
        assert Decimal(result.upper_text) - Decimal(result.lower_text) <= Decimal("2e-40")
    assert len(result.notes) == 1
    assert_certified(result, XYZ)


def test_digits_take_fractions_exactly(tmp_path):
    """Bloch vectors a and b stay compatible up to the visibility 2/(|a + b| + |a − b|). Here a·b = 1/3."""
    tilted = [[["2/3", "1/3-1/3i"], ["1/3+1/3i", "1/3"]], [["1/3", "-1/3+1/3i"], ["-1/3-1/3i", "2/3"]]]
    (tmp_path / "pair.json").write_text(json.dumps([ZX[0].tolist(), tilted]))
    result = robustness(tmp_path / "pair.json", "depolarising", digits=30)
    with localcontext(prec=60):
        value = 2 / ((Decimal(8) / 3).sqrt() + (Decimal(4) / 3).sqrt())
    assert Decimal(result.lower_text) <= value <= Decimal(result.upper_text)
    assert len(result.notes) == 1


def test_digits_say_when_the_entries_are_not_exact():
    result = robustness(LOPSIDED, "depolarising", digits=20)
    assert result.eta_text.startswith("0.6913188") and "not exactly a measurement" in result.notes[0]
    assert_certified(result, LOPSIDED)


@pytest.mark.parametrize(
    ("settings", "options", "message"),
    [
        (ZX, {"noise": "pink"}, "unknown noise model 'pink'; choose from generalised"),
        (ZX, {"digits": 0}, "digits must be from 1"),
        (ZX[[0, 1] * 15], {}, "too large for the robustness: with k = 30, n = 2 and d = 2"),
        (random_povms(4, 8, 24), {}, "too large for the robustness on so many strings"),
        (construct("fourier", 12), {"digits": 20}, "too large for SDPA-GMP"),
    ],
)
def test_refusals(settings, options, message):
    with pytest.raises(InputError, match=message):
        robustness(settings, **options)
