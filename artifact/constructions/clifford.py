"""Anticommuting matrices over Q(i), and the tuples of unitaries that the Hadamard–Clifford construction takes."""

from functools import reduce

import numpy as np

from artifact.algebra.cyclotomic import Array, ExactMatrix, gaussian, kronecker_delta

ONE = np.eye(2)
SIGMA_X = np.array([[0, 1], [1, 0]])
SIGMA_Y = np.array([[0, -1j], [1j, 0]])
SIGMA_Z = np.array([[1, 0], [0, -1]])

QUATERNION_UNITS = gaussian([ONE, 1j * SIGMA_X, -1j * SIGMA_Y, 1j * SIGMA_Z])
"""The tuple E of the paper's four-outcome 3-UM."""

CYCLED_UNITS = gaussian([ONE, -1j * SIGMA_Y, 1j * SIGMA_Z, 1j * SIGMA_X])
"""The tuple F that gives the (4,3)-UM its fourth measurement."""


def clifford_generators(count: int) -> list[Array]:
    """Return Jordan and Wigner's anticommuting Hermitian unitaries Γ_1, …, Γ_count, of size 2^⌊count/2⌋."""
    qubits = count // 2
    strings = [
        [SIGMA_Z] * q + [pauli] + [ONE] * (qubits - q - 1) for q in range(qubits) for pauli in (SIGMA_X, SIGMA_Y)
    ]
    strings.append([SIGMA_Z] * qubits)
    return [reduce(np.kron, string, np.eye(1)) for string in strings[:count]]


def clifford_unitaries(n: int) -> ExactMatrix:
    """Return the stack E = (1, iΓ_1, …, iΓ_(n−1))."""
    generators = clifford_generators(n - 1)
    return gaussian([np.eye(len(generators[0])), *(1j * generator for generator in generators)])


def obeys_clifford_relations(unitaries: ExactMatrix) -> bool:
    """Decide Eq. (13), E_a* E_b + E_b* E_a = 2δ_ab = E_a E_b* + E_b E_a*. For a = b it says that E_a is unitary."""
    e, f = unitaries[:, None], unitaries[None, :]
    twice_delta = 2 * kronecker_delta(unitaries.stack_shape[0], unitaries.shape[0])
    return e.adjoint() * f + f.adjoint() * e == twice_delta == e * f.adjoint() + f * e.adjoint()
