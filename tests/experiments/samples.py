"""Simulated steering experiments."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from artifact.constructions.named import construct


def isotropic(k, d, visibility):
    """P(a, b|x, y) with axes (x, y, a, b), in conjugate unbiased bases."""
    probabilities = np.full((k, k, d, d), 1 / d**2)
    probabilities[range(k), range(k)] = visibility * np.eye(d) / d + (1 - visibility) / d**2
    return probabilities


def sampled(probabilities, rounds, generator):
    """`rounds` is one number, or one for each table."""
    flat = probabilities.reshape(*probabilities.shape[:-2], -1).clip(0)
    return generator.multinomial(rounds, flat / flat.sum(axis=-1, keepdims=True)).reshape(probabilities.shape)


def same_settings(tables):
    return tables[range(len(tables)), range(len(tables))]


def best_of_rank(k, d, m, generator):
    """Return Bob's unbiased bases, and P(a, b|x, x) for a state of Schmidt rank m that a see-saw has improved."""
    bob = construct("mub", d, k)
    best = None
    for _ in range(8):
        state = generator.normal(size=(m, d)) + 1j * generator.normal(size=(m, d))
        for _ in range(30):
            alice = np.array([best_guesses(state @ effects.mT @ state.conj().T) for effects in bob])
            operator = np.einsum("xaij,xakl->ikjl", alice, bob).reshape(m * d, m * d)
            state = np.linalg.eigh(operator).eigenvectors[:, -1].reshape(m, d)
        tables = np.einsum("ik,xaij,xbkl,jl->xab", state.conj(), alice, bob, state).real
        if best is None or np.einsum("xaa->", tables) > np.einsum("xaa->", best):
            best = tables
    return bob, best


def best_guesses(states):
    """A basis that tells the m most distinct of these states apart, as one effect for each state."""
    d, m = states.shape[:2]
    values, vectors = np.linalg.eigh(states)
    kets = (vectors[..., -1] * values[:, -1:]).T
    outcomes = linear_sum_assignment(np.abs(np.linalg.svd(kets)[2][:m]) * values[:, -1], maximize=True)[1]
    left, _, right = np.linalg.svd(kets[:, outcomes])
    effects = np.zeros((d, m, m), complex)
    effects[outcomes] = np.einsum("ia,ja->aij", left @ right, (left @ right).conj())
    return effects
