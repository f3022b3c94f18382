from itertools import combinations

import numpy as np
import pytest

from artifact.constructions.named import construct
from artifact.errors import InputError


@pytest.mark.parametrize(
    ("name", "options", "shape"),
    [
        ("hadamard-clifford", {}, (3, 4, 8)),
        ("hadamard-clifford", {"outcomes": 2, "settings": 3}, (3, 2, 2)),
        ("hadamard-clifford", {"outcomes": 8}, (3, 8, 64)),
        ("um43", {}, (4, 4, 8)),
        ("clifford", {}, (3, 2, 2)),
        ("clifford", {"settings": 9}, (9, 2, 16)),
        ("fourier", {}, (2, 3, 3)),
        ("fourier", {"outcomes": 15}, (2, 15, 15)),
        ("mub", {}, (4, 3, 3)),
        ("mub", {"outcomes": 25, "settings": 4}, (4, 25, 25)),
        *(("mub", {"outcomes": d}, (d + 1, d, d)) for d in (2, 4, 8, 9, 11, 16)),
    ],
)
def test_each_is_a_tuple_of_unbiased_pvms(name, options, shape):
    effects, (_, n, d) = construct(name, **options), shape
    assert effects.shape == (*shape, d)
    assert np.allclose(effects, effects.conj().mT) and np.allclose(effects @ effects, effects)
    assert np.allclose(effects.sum(axis=1), np.eye(d))
    for p, q in combinations(effects, 2):
        assert np.allclose(p[:, None] @ q @ p[:, None], p[:, None] / n)


def test_four_outcome_triple_has_the_papers_norm():
    p, q, r = construct("hadamard-clifford")
    norms = np.linalg.eigvalsh(p[:, None, None] + q[:, None] + r)[..., -1]
    assert np.allclose(norms, 1 + np.cos(np.pi / 9))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("hadamard", {}, "choose one of hadamard-clifford"),
        ("fourier", {"outcomes": 0}, "at least 2"),
        ("clifford", {"settings": 1}, "at least 2"),
        ("hadamard-clifford", {"outcomes": 6}, "no real Hadamard matrix"),
        ("hadamard-clifford", {"outcomes": 92}, "Sylvester and Paley"),
        ("hadamard-clifford", {"outcomes": 16}, "too large"),
        ("hadamard-clifford", {"outcomes": 10**18}, "too large"),
        ("hadamard-clifford", {"settings": 4}, "always has 3 settings"),
        ("um43", {"outcomes": 5}, "always has 4 outcomes"),
        ("clifford", {"outcomes": 3}, "always has 2 outcomes"),
        ("clifford", {"settings": 20}, "too large"),
        ("clifford", {"settings": 10**18}, "too large"),
        ("fourier", {"outcomes": 216}, "too large"),
        ("mub", {"outcomes": 6}, "prime power"),
        ("mub", {"outcomes": 4, "settings": 6}, "at most 5"),
        ("mub", {"outcomes": 67}, "too large"),
    ],
)
def test_refusals(name, options, message):
    with pytest.raises(InputError, match=message):
        construct(name, **options)
