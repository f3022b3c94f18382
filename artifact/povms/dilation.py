"""Naimark's dilation of a whole tuple."""

import numpy as np

from artifact.povms.operators import Array, adjoint, apply_to_spectrum


def naimark_dilation(effects: Array) -> tuple[Array, Array]:
    """Return projectors P of shape (k, n, nd, nd) and one isometry V of shape (nd, d) with V* P[x, a] V = A[x, a].

    The square roots of a setting's effects, stacked, are an isometry. It is completed to a unitary U_x, and P[x, a] is
    U_x* (|a⟩⟨a| ⊗ 1) U_x. So V is the inclusion of the first d coordinates, for every setting.
    """
    k, n, d, _ = effects.shape
    roots = apply_to_spectrum(lambda values: np.sqrt(values.clip(0)), effects).reshape(k, n * d, d)
    complement = np.linalg.qr(roots, mode="complete").Q[..., d:]
    rows = np.concatenate([roots, complement], axis=-1).reshape(k, n, d, n * d)
    return adjoint(rows) @ rows, np.eye(n * d, d)
