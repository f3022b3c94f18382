from itertools import product

import numpy as np
import pytest

from artifact.povms.solving.strings import scan, selection_matrix, small_support


@pytest.mark.parametrize(
    ("outcomes", "d", "unit"), [((3, 2, 4, 3), 4, 1j), ((50, 7), 3, 1), ((2,) * 8, 1, 1), ((9,), 2, 1j)]
)
def test_a_scan_agrees_with_the_eigenvalues_of_every_string(outcomes, d, unit, monkeypatch):
    monkeypatch.setattr("artifact.povms.solving.strings._CHUNK_ENTRIES", 5 * d * d)
    generator = np.random.default_rng(0)
    terms = [generator.normal(size=(n, d, d, 2)) @ [1, unit] for n in outcomes]
    terms = [term + term.conj().mT for term in terms]
    least = np.linalg.eigvalsh([sum(choice) for choice in product(*terms)])[:, 0]
    order = np.argsort(least)

    counted = []
    found = scan(terms, count=4, tested=counted.append)
    assert found.indices.tolist() == order[:4].tolist() and counted[-1] == len(least)
    assert least.min() - 1e-12 < found.floor < least.min()
    assert set(scan(terms, count=1000, window=2).indices) == set(np.flatnonzero(least <= least.min() + 2))


def test_a_scan_sees_a_tiny_violation_in_the_last_of_a_million_strings():
    terms = [np.array([np.eye(2), np.eye(2) - 1e-11 * np.ones((2, 2))])] * 20
    found = scan(terms)
    assert found.indices.tolist() == [2**20 - 1] and 20 - 4.01e-10 < found.floor < 20 - 4e-10


@pytest.mark.parametrize(
    "probabilities", [[np.full(7, 1 / 7)] * 8, [np.array([0.3, 0.7 - 1e-9, 1e-9]), np.ones(1)] * 6]
)
def test_a_small_support_has_the_marginals_and_can_correct_any(probabilities):
    outcomes = tuple(map(len, probabilities))
    support = small_support(probabilities).extended(np.arange(5))
    selection = selection_matrix(outcomes, support.indices).toarray()
    assert np.abs(support.weights @ selection - np.concatenate(probabilities)).max() < 1e-15
    assert np.linalg.matrix_rank(selection[support.weights > 0]) == sum(outcomes) - len(outcomes) + 1
    assert len(support.indices) < 300
