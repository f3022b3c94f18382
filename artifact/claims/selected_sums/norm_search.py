"""A local search for projective measurements whose largest selected sum is as small as possible."""

import numpy as np
from scipy.optimize import minimize

from artifact.algebra.cyclotomic import Array
from artifact.claims.selected_sums.spectra import selected_sums

_STAGES = ((3, 60), (5, 40), (7, 30), (9, 20))
"""The m of `smooth_norm` and the number of steps, by stage. A small m finds a good valley, a large m its floor."""


def minimised(effects: Array) -> Array:
    """Rotate each of these PVMs, of shape (k, n, d, d), so as to lower max_j ‖S_j‖."""
    k, _, d, _ = effects.shape
    no_rotation = np.zeros(k * d * d)
    for squarings, steps in _STAGES:
        options = {"maxiter": steps, "ftol": 0, "gtol": 1e-10}
        found = minimize(_objective, no_rotation, (effects, squarings), "L-BFGS-B", jac=True, options=options)
        effects = _rotated(effects, _cayley_transforms(found.x, k, d))
    return effects


def smooth_norm(effects: Array, squarings: int) -> tuple[float, Array]:
    """Return f = log (Σ_j Tr S_j^p)^(1/p) for p = 2^m + 1, and the G[x,a] with df = Σ Tr G[x,a] dP[x,a].

    Here m = `squarings`. As m grows, f falls to log max_j ‖S_j‖; unlike that, it has a gradient everywhere.
    """
    k, n, d, _ = effects.shape
    sums = selected_sums(effects)
    powers, log_scale = sums, 0.0
    for _ in range(squarings):
        scale = np.einsum("jaa->j", powers).real.max()  # divided out, so that nothing overflows
        powers = powers * (1 / scale)
        powers, log_scale = powers @ powers, 2 * (log_scale + np.log(scale))
    total = np.vdot(sums, powers).real

    gradient = np.empty_like(effects)
    for x in range(k):
        gradient[x] = powers.reshape(n**x, n, -1, d, d).sum(axis=(0, 2)) / total
    return (np.log(total) + log_scale) / (2**squarings + 1), gradient


def _objective(parameters: Array, effects: Array, squarings: int) -> tuple[float, Array]:
    """Return `smooth_norm` after the rotations that these parameters stand for, and its gradient by them."""
    k, _, d, _ = effects.shape
    unitaries = _cayley_transforms(parameters, k, d)
    value, by_effect = smooth_norm(_rotated(effects, unitaries), squarings)
    # dP = dU P U* + adjoint, and dU = (1 + U) dA (1 + U)/2.
    by_unitary = 2 * (by_effect @ unitaries[:, None] @ effects).sum(axis=1)
    factor = (np.eye(d) + unitaries).conj().mT
    by_skew = factor @ by_unitary @ factor / 2
    by_parameter = (by_skew - by_skew.mT).real + (by_skew + by_skew.mT).imag
    return value, by_parameter.ravel()


def _cayley_transforms(parameters: Array, k: int, d: int) -> Array:
    """Return U = (1 + A)/(1 − A) for each setting, where A = M − Mᵀ + i(M + Mᵀ) for its real matrix of parameters M."""
    real = parameters.reshape(k, d, d)
    skew = real - real.mT + 1j * (real + real.mT)
    return np.linalg.solve(np.eye(d) - skew, np.eye(d) + skew)


def _rotated(effects: Array, unitaries: Array) -> Array:
    return unitaries[:, None] @ effects @ unitaries.conj().mT[:, None]
