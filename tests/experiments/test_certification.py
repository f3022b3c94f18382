from itertools import product
from math import factorial, log, sqrt

import numpy as np
import pytest
from scipy.io import savemat

import artifact
from artifact.constructions.named import construct
from artifact.experiments.bob import unbiased_bob
from artifact.experiments.thresholds import threshold
from tests.experiments.samples import best_of_rank, isotropic, same_settings, sampled
from tests.povms.samples import LOPSIDED, XYZ, ZX, least_eigenvalue, random_povms


def frequencies(k, d, visibility):
    return same_settings(isotropic(k, d, visibility))


@pytest.mark.parametrize("m", [1, 2, 3, 4, 9, 50])
def test_two_settings_have_the_published_thresholds(m):
    assert 0 <= threshold(2, m).steering_robustness - (sqrt(m) - 1) / (sqrt(m) + 1) + 1e-16 < 2e-12


@pytest.mark.parametrize(("bob", "expected"), [(ZX, 3 - 2 * sqrt(2)), (XYZ, 2 - sqrt(3))])
def test_pauli_settings_on_a_maximally_entangled_pair(bob, expected):
    perfect = frequencies(len(bob), 2, 1)
    for result in artifact.steering(bob / 2), artifact.steering(perfect, bob), artifact.steering(perfect, "mub"):
        assert expected - 1e-8 < result.steering_robustness <= expected <= (result.upper or 1)
        assert (result.schmidt_number, result.risk, result.missed) == (2, None, None)
        assert "no confidence statement" in str(result)


@pytest.mark.parametrize(("k", "needed"), [(2, 0.776), (3, 0.700)])
def test_a_third_basis_lowers_the_visibility_that_is_needed(k, needed):
    below, above = (artifact.steering(frequencies(k, 7, needed + step), "mub") for step in (-1e-3, 1e-3))
    assert (below.schmidt_number, above.schmidt_number) == (2, 3)
    assert below.missed == above.passed and above.passed.rests_on == "Theorem D"


@pytest.mark.parametrize("d", [2, 4, 9])
def test_perfect_data_give_bobs_dimension_and_no_more(d):
    assert artifact.steering(frequencies(2, d, 1), "mub").schmidt_number == d


def test_the_margin_follows_each_settings_own_rounds_and_the_pairing():
    counts = sampled(frequencies(2, 5, 0.9), [400, 90_000], np.random.default_rng(0))
    score = np.trace(counts[0]) / 400 + np.trace(counts[1]) / 90_000
    for order, share in (
        ([0, 1, 2, 3, 4], 0.9),
        ([0, 4, 3, 2, 1], 0.04 / 10**2),
        ([1, 0, 2, 3, 4], 0.04 / factorial(5) ** 2),
    ):
        margin = sqrt(log(1 / (0.01 * share)) * (1 / 800 + 1 / 180_000))
        for tables in counts[..., order], counts[..., order].mT:
            result = artifact.steering(tables, "mub", risk=0.01)
            assert result.steering_robustness == pytest.approx((score - margin) / (1 + 5**-0.5) - 1, abs=1e-9)


def test_settings_that_correlate_off_the_diagonal():
    pairs = sampled(isotropic(3, 5, 0.99), 10**5, np.random.default_rng(0))
    plain, crossed = artifact.steering(pairs, "mub"), artifact.steering(pairs[[0, 2, 1]], "mub")
    assert crossed.measured == plain.measured and crossed.steering_robustness < plain.steering_robustness
    assert any("settings in the order 1, 3, 2" in note for note in crossed.notes)


def test_corrected_counts_give_no_confidence_statement():
    counts = sampled(frequencies(2, 3, 0.99), 1000, np.random.default_rng(0))
    for result in (
        artifact.steering(counts - 2, "mub"),
        artifact.steering(counts * 0.37, "mub"),
        artifact.steering(counts, "mub", risk=None),
    ):
        assert result.risk is None and any("no confidence statement" in note for note in result.notes)
        assert result.steering_robustness <= (sqrt(3) - 1) / (sqrt(3) + 1)


def experiments(generator):
    """Yield m, Bob and probabilities: of states of Schmidt rank m, and of tables exactly on the threshold of m."""
    for k, d, m in (2, 2, 1), (3, 2, 1), (2, 5, 1), (2, 3, 2), (3, 4, 2), (2, 4, 3):
        yield m, *best_of_rank(k, d, m, generator)
    for k, d, m in (2, 2, 1), (2, 7, 2), (3, 7, 3), (5, 11, 4):
        share = unbiased_bob((d,) * k).beta * (1 + threshold(k, m).steering_robustness) / k
        yield m, "mub", frequencies(k, d, (d * share - 1) / (d - 1))


def test_the_share_of_1000_experiments_that_certify_too_much_is_within_the_risk():
    generator, risk = np.random.default_rng(0), 0.1
    too_much, without_margin = [], []
    for m, bob, probabilities in experiments(generator):
        k, d, _ = probabilities.shape
        wrong = 0
        for trial in range(100):
            rounds = generator.integers(1, 4, k) * [5, 50, 1000, 10**6][trial % 4]
            counts = sampled(probabilities, rounds, generator)
            if trial % 3 == 0:
                counts = np.array([table[generator.permutation(d)] for table in counts])
            result = artifact.steering(counts, bob, risk=risk)
            wrong += result.schmidt_number > m
            without_margin.append(result.measured > threshold(k, m).steering_robustness)
        too_much.append(wrong / 100)
    assert max(too_much) <= risk < np.mean(without_margin)


def test_outcomes_beyond_or_below_the_dimension():
    trine = np.array([[np.cos(angle), np.sin(angle)] for angle in np.arange(3) * 2 * np.pi / 3])
    for bob in [projectors_of(trine) * 2 / 3, ZX[1]], np.kron(XYZ, np.eye(2)), LOPSIDED:
        d = len(bob[0][0])
        tables = [np.einsum("aij,bji->ab", effects, effects).real / d for effects in bob]
        result = artifact.steering(tables, bob)
        assert result.dimension == d and result.schmidt_number <= 2
        assert result.steering_robustness <= artifact.steering([effects / d for effects in bob]).upper


def projectors_of(kets):
    return np.einsum("ai,aj->aij", kets, kets)


@pytest.mark.parametrize(
    ("data", "bob", "message"),
    [
        (1e6 * frequencies(2, 2, 1), 0.8 * ZX + 0.1 * np.eye(2), "no state gives these data.*dimension 2 allows"),
        ([[[900, 1], [1, 1]], [[900, 1], [2, 1]]], "mub", "no state gives these counts"),
        (frequencies(2, 2, 1), XYZ, r"sizes \(2, 2\), but Bob's settings have \(2, 2, 2\)"),
        (frequencies(1, 3, 1), "mub", "a single setting"),
        (frequencies(2, 3, 1), None, "give Bob's measurements with --bob"),
        (XYZ, None, r"Tr σ\(a\|x\) is 2, 2, 2, and not 1"),
        ([[ZX[0, 0], 0 * ZX[0, 0]], [ZX[0, 1], 0 * ZX[0, 0]]], None, "the settings signal"),
    ],
)
def test_impossible_data_are_refused(data, bob, message):
    with pytest.raises(artifact.InputError, match=message):
        artifact.steering(data, bob)


def test_the_witness_of_an_assemblage_proves_the_bound():
    root = np.diag(np.sqrt([0.5, 0.3, 0.2]))
    assemblage = root @ construct("mub", 3, 3) @ root
    result = artifact.steering(assemblage)
    assert result.schmidt_number == 3 and result.upper - result.steering_robustness < 1e-5
    assert np.vdot(result.witness, assemblage).real - 1 >= result.steering_robustness
    assert least_eigenvalue(result.witness) >= 0
    assert all(least_eigenvalue(np.eye(3) - sum(string)) >= 0 for string in product(*result.witness))


def test_an_assemblage_in_any_order_of_axes(tmp_path):
    assemblage = 0.9 * construct("mub", 3, 2) / 3 + 0.1 * random_povms(2, 3, 3) / 3
    savemat(tmp_path / "sigma.mat", {"sigma": assemblage.transpose(2, 3, 1, 0)})
    expected = artifact.steering(assemblage).steering_robustness
    for source in tmp_path / "sigma.mat", assemblage.swapaxes(0, 1), assemblage.transpose(2, 3, 0, 1):
        assert artifact.steering(source).steering_robustness == pytest.approx(expected, abs=1e-9)


def test_the_flaws_of_tomography_are_named_and_certify_nothing():
    generator = np.random.default_rng(0)
    on_threshold = np.pad(XYZ / 2, [(0, 0), (0, 0), (0, 1), (0, 1)])
    for _ in range(10):
        noise = generator.normal(scale=1e-3, size=(3, 2, 3, 3))
        result = artifact.steering(on_threshold + noise + noise.mT)
        assert result.schmidt_number == 2 and result.steering_robustness > 0.2
        assert all(word in " ".join(result.notes) for word in ("signal", "negative eigenvalues", "made valid"))
    # One hidden state, which depends on the setting.
    signalling = [[state / 2, state / 2] for state in (np.diag([0.6, 0.4]), np.diag([0.4, 0.6]))]
    assert artifact.steering(signalling).schmidt_number == 1


@pytest.mark.parametrize("command", [artifact.robustness, artifact.check])
def test_an_assemblage_is_sent_here(command):
    with pytest.raises(artifact.InputError, match=r"this is an assemblage.*`artifact steering`"):
        command(ZX / 2)
