"""Tuples of measurements with known properties."""

import numpy as np
from scipy.stats import unitary_group

PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
XYZ = np.array([[(np.eye(2) + sign * pauli) / 2 for sign in (1, -1)] for pauli in PAULIS])
ZX = XYZ[[2, 0]].real


def projectors(basis):
    return np.einsum("ia,ja->aij", basis, basis.conj())


LOPSIDED = [
    np.array([np.diag([1.0, 0, 0]), np.diag([0.0, 1, 1])]),
    projectors(np.linalg.qr(np.array([[1.0, 2, 2], [2, -1, 1], [0, 1, 3]]).T).Q),
]


def random_povms(k, n, d, seed=0):
    generator = np.random.default_rng(seed)
    roots = np.array([unitary_group.rvs(n * d, random_state=generator)[:, :d].reshape(n, d, d) for _ in range(k)])
    return roots.conj().mT @ roots


def rotated(effects, seed=0):
    """The same tuple in a basis in which no entry is a short decimal."""
    unitary = unitary_group.rvs(effects.shape[-1], random_state=seed)
    return unitary @ effects @ unitary.conj().T


def marginals(parent):
    k = parent.ndim - 2
    return [parent.sum(axis=tuple(y for y in range(k) if y != x)) for x in range(k)]


def least_eigenvalue(matrices):
    assert np.abs(matrices - matrices.conj().mT).max() < 1e-13
    return np.linalg.eigvalsh(matrices).min()


def random_assemblage(k, n, d, seed=0):
    """What random bases, with their outcomes pooled into n, steer on a random pure state."""
    generator = np.random.default_rng(seed)
    state = generator.normal(size=(d, d, 2)) @ [1, 1j] + 2 * np.eye(d)
    state /= np.linalg.norm(state)
    bases = [projectors(unitary_group.rvs(d, random_state=generator)) for _ in range(k)]
    return [state @ np.array([basis[a::n].sum(axis=0) for a in range(n)]) @ state.conj().T for basis in bases]


def turned_pair(d, largest_angle):
    """Two projective binary measurements, in a generic basis. Their blocks have evenly spaced angles."""
    angles = largest_angle * np.arange(1, d // 2 + 1) / (d // 2)
    frames = np.eye(d, d // 2), np.vstack([np.diag(np.cos(angles)), np.diag(np.sin(angles))])
    return rotated(np.array([[frame @ frame.T, np.eye(d) - frame @ frame.T] for frame in frames]))
