"""A valid assemblage from a measured one, and how much of a witness's value the difference can explain."""

import numpy as np

from artifact.povms.operators import Array, hermitian_part, positive_part, traces


def mended(given: list[Array]) -> list[Array]:
    """Drop the negative parts, and then fill up each setting with noise until all have the same sum, of trace 1."""
    positive = [positive_part(hermitian_part(states)) for states in given]
    positive = [states / traces(states).sum() for states in positive]
    sums = np.array([states.sum(axis=0) for states in positive])
    mean = sums.mean(axis=0)
    common = mean + np.linalg.eigvalsh(sums - mean).max() * np.eye(len(mean))
    filled = [states + (common - own) / len(states) for states, own in zip(positive, sums, strict=True)]
    return [states / traces(common) for states in filled]


def allowance(witness: list[Array], given: list[Array], valid: list[Array], accuracy: float | None) -> float:
    """Return the most that Σ Tr F σ can lose, if each σ moves as far as it was mended and each entry by `accuracy`."""
    total = 0.0
    for matrices, before, after in zip(witness, given, valid, strict=True):
        distances = np.linalg.norm(after - before, axis=(1, 2))
        total += np.linalg.norm(matrices, axis=(1, 2)) @ distances + (accuracy or 0) * np.abs(matrices).sum()
    return float(total)
