"""Stacks of Hermitian matrices in double precision. The last two axes are always the matrix."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_ROUNDING = 1e-14


def adjoint(matrices: Array) -> Array:
    return matrices.conj().swapaxes(-1, -2)


def hermitian_part(matrices: Array) -> Array:
    return (matrices + adjoint(matrices)) / 2


def traces(matrices: Array) -> Array:
    return np.trace(matrices, axis1=-2, axis2=-1).real


def scalar_matrices(values: Array, d: int) -> Array:
    return np.multiply.outer(values, np.eye(d))


def apply_to_spectrum(function: Callable[[Array], Array], matrices: Array) -> Array:
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ adjoint(vectors)


def positive_part(matrices: Array) -> Array:
    """Set to zero each eigenvalue that is negative, or is only rounding error in a matrix of norm 1."""
    return apply_to_spectrum(lambda values: np.where(values > _ROUNDING, values, 0), matrices)


def normalised(positive: Array) -> Array:
    """Return the measurement S^(−1/2) A_a S^(−1/2), where S = Σ_a A_a."""
    root = apply_to_spectrum(lambda values: values**-0.5, positive.sum(axis=0))
    return hermitian_part(root @ positive @ root)


def negativity(matrices: Array) -> Array:
    """Return for each matrix a t that makes M + t·1 positive, with room for the eigensolver's own error."""
    values = np.linalg.eigvalsh(matrices)
    return matrices.shape[-1] * np.finfo(float).eps * np.abs(values).max(axis=-1) - values[..., 0]


def along_axis(effects: Array, setting: int, k: int) -> Array:
    """Reshape one setting's effects so that they broadcast over the outcome strings (j_1, …, j_k)."""
    return np.expand_dims(effects, [axis for axis in range(k) if axis != setting])
