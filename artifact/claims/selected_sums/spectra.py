"""Selected sums in double precision, for effects of shape (k, n, d, d)."""

from functools import reduce

import numpy as np

from artifact.algebra.cyclotomic import Array
from artifact.algebra.mu import lambda_enclosure
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import haar_tuples, perturbed
from artifact.rounding import to_float

ROUNDING = 1e-10
"""Differences below this are taken for errors of rounding."""


def lambda_value(k: int, n: int) -> float:
    return to_float(lambda_enclosure(k, n, 20)[1])


def selected_sums(effects: Array) -> Array:
    """Return all S_j, with shape (n^k, d, d)."""
    return reduce(lambda sums, setting: (sums[:, None] + setting).reshape(-1, *sums.shape[1:]), effects)


def largest_norm(effects: Array) -> float:
    """Return max_j ‖S_j‖."""
    return float(np.linalg.eigvalsh(selected_sums(effects)).max())


def excess(effects: Array) -> float:
    """Return max_j ‖S_j‖ − λ_{k,n}."""
    return largest_norm(effects) - lambda_value(*effects.shape[:2])


def exceeds_lambda(effects: Array) -> bool:
    return excess(effects) > ROUNDING


def is_attained_just_by(*names: str) -> dict[str, bool]:
    """Say for each of these fixtures whether it attains λ, and whether two other tuples of its cell exceed λ."""
    holds = {}
    for name in names:
        effects = fixture(name).to_complex()
        k, n, d, _ = effects.shape
        holds[f"{name} attains λ"] = abs(excess(effects)) <= ROUNDING
        holds[f"{name}, slightly rotated, exceeds λ"] = exceeds_lambda(perturbed(effects))
        (unequal_ranks,) = haar_tuples(k, n, d + 1, count=1)
        holds[f"random PVMs with (k, n, d) = {k, n, d + 1} exceed λ"] = exceeds_lambda(unequal_ranks)
    return holds


def harmonic_mean(effects: Array, level: float) -> Array:
    """Return the inverse of the mean of (level − S_j)⁻¹."""
    residuals = level * np.eye(effects.shape[-1]) - selected_sums(effects)
    return np.linalg.inv(np.linalg.inv(residuals).mean(axis=0))
