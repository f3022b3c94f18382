"""The virtual 3-UM of docs/ceiling.md and the measurements that imitate it, in full, in doubles and for one n ≥ 3."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag, null_space

Array = NDArray[np.float64]
Word = tuple[int, ...]
Parent = Mapping[Word, float]
"""The coefficient of each word in the letters y = nP − 1, which stands for its mean over the names of the settings."""


def imitating_measurements(n: int) -> tuple[Array, list[Array]]:
    """Return ψ and the effects of (P, 1 − P), Q and R, on (Rⁿ ⊗ Rⁿ) ⊕ (V ⊗ V)."""
    into_outcomes = null_space(np.ones((1, n)))  # an orthonormal basis of V
    units = into_outcomes / np.sqrt(1 - 1 / n)  # its rows are the v_a
    whole, part = np.eye(n), np.eye(n - 1)
    points = [np.outer(row, row) for row in whole]
    avoiding = [(part - np.outer(v, v)) * (n - 1) / (n * (n - 2)) for v in units]

    c = -1 / (n - 1)
    s = np.sqrt(1 - c**2)
    copies = block_diag(np.kron(into_outcomes, into_outcomes), np.eye((n - 1) ** 2))
    one = np.eye(len(copies))
    reflection = one + copies @ np.kron([[c - 1, s], [s, -c - 1]], np.eye((n - 1) ** 2)) @ copies.T
    psi = np.append(np.full(n * n, 1 / n), np.zeros((n - 1) ** 2))

    p = np.outer(psi, psi) + (one - reflection) / n
    q = [block_diag(np.kron(points[a], whole), np.kron(avoiding[a], part)) for a in range(n)]
    r = [block_diag(np.kron(whole, points[b]), np.kron(part, avoiding[b])) for b in range(n)]
    return psi, [np.array([p, one - p]), np.array(q), reflection @ np.array(r) @ reflection]


def dilated_moments(n: int) -> Callable[[Word], float]:
    """Return the function that gives the mean of ⟨ψ, word ψ⟩ over the outcomes a of Q and b of R.

    Those measurements are made projective, on the original space followed by n more copies of it.
    """
    psi, measurements = imitating_measurements(n)
    isometries = [_stacked_roots(effects, n) for effects in measurements]
    outcomes = [np.zeros(n * n, int), *np.divmod(np.arange(n * n), n)]  # of each setting, for each pair (a, b)
    # An effect is U Π U, where Π keeps the outcome's own copy, and for outcome 0 the original space too.
    outcome_of_coordinate = np.repeat([0, *range(n)], len(psi))

    @cache
    def times_psi(word: Word) -> Array:
        """Return one row for each pair (a, b)."""
        if not word:
            return np.tile(np.append(psi, np.zeros(n * len(psi))), (n * n, 1))
        isometry, vectors = isometries[word[0]], times_psi(word[1:])
        kept = outcome_of_coordinate == outcomes[word[0]][:, None]
        return n * _exchanged(isometry, kept * _exchanged(isometry, vectors)) - vectors

    @cache
    def moment(word: Word) -> float:
        half = len(word) // 2
        return float(np.vdot(times_psi(word[:half][::-1]), times_psi(word[half:]))) / n**2

    return moment


def _stacked_roots(effects: Array, n: int) -> Array:
    """Return the isometry K whose block a is √A_a. Missing outcomes are zero."""
    values, vectors = np.linalg.eigh(effects)
    roots = np.zeros((n, *effects.shape[1:]))
    roots[: len(effects)] = (vectors * np.sqrt(values.clip(0))[:, None, :]) @ vectors.swapaxes(1, 2)
    return roots.reshape(-1, effects.shape[1])


def _exchanged(isometry: Array, vectors: Array) -> Array:
    """Apply the reflection U = [[0, K*], [K, 1 − KK*]] to each row."""
    original, copies = np.split(vectors, [isometry.shape[1]], axis=1)
    pulled_back = copies @ isometry
    return np.hstack([pulled_back, copies + (original - pulled_back) @ isometry.T])


def virtual_moments(n: int) -> Callable[[Word], float]:
    """Return the function that gives n τ(p · word) = Re Tr(p · word) on C³."""
    overlap = 1 / np.sqrt(n)
    phase = np.exp(1j * np.arccos(overlap))
    gram = np.eye(3) + overlap * np.array([[0, 1, 1], [1, 0, phase], [1, 1 / phase, 0]])
    projectors = [np.outer(row.conj(), row) for row in np.linalg.cholesky(gram)]

    @cache
    def p_times(word: Word) -> NDArray[np.complex128]:
        return p_times(word[:-1]) @ (n * projectors[word[-1]] - np.eye(3)) if word else projectors[0]

    return lambda word: float(p_times(word).trace().real)


def value_of(parent: Parent, moment: Callable[[Word], float]) -> float:
    total = 0.0
    for pattern, coefficient in parent.items():
        for names in permutations(range(3)):
            total += coefficient * moment(tuple(names[letter] for letter in pattern)) / 6
    return total
