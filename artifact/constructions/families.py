"""The families of unbiased measurements that the paper constructs or uses."""

from itertools import product

import numpy as np

from artifact.algebra.cyclotomic import Array, ExactMatrix, block, gaussian, identity, roots_of_unity
from artifact.constructions.clifford import CYCLED_UNITS, QUATERNION_UNITS, clifford_generators, clifford_unitaries
from artifact.constructions.hadamard import finite_field, hadamard, paley
from artifact.constructions.tuples import ExactTuple, from_bases


def hadamard_measurements(plain: Array, *twisted: tuple[Array, ExactMatrix]) -> ExactTuple:
    """Return P_a = |a⟩⟨a| ⊗ 1, then M(plain), then M(H, E) for each pair (H, E) in `twisted`.

    Outcome b of M(H, E) is the range of Σ_a h_ab |a⟩ ⊗ E_a.
    """
    n, rank = len(plain), twisted[0][1].shape[0]
    bases = [identity(n * rank), gaussian(np.kron(plain, np.eye(rank)))]
    for signs, unitaries in twisted:
        rows = []
        for row, e in zip(signs.tolist(), unitaries, strict=True):
            rows.append([h * e for h in row])
        bases.append(block(rows))
    return from_bases(bases, n)


def hadamard_clifford_inputs(n: int) -> tuple[Array, Array, ExactMatrix]:
    """Return H, H̃ and E. Up to n = 4 they are the paper's; beyond it H̃ differs from H, as its theorem allows."""
    first = hadamard(n)
    second = paley(7) if n == 8 else first.T
    return first, second, QUATERNION_UNITS if n == 4 else clifford_unitaries(n)


def hadamard_clifford(n: int) -> ExactTuple:
    """Return the 3-UM (P, M(H), M(H̃, E)) with n outcomes of rank 2^⌊(n−1)/2⌋."""
    first, second, unitaries = hadamard_clifford_inputs(n)
    return hadamard_measurements(first, (second, unitaries))


def with_h4(*tuples: ExactMatrix) -> ExactTuple:
    """Return P, M(H_4), and M(H_4, E) for each of these tuples E of four unitaries."""
    signs = hadamard(4)
    return hadamard_measurements(signs, *((signs, unitaries) for unitaries in tuples))


def um43() -> ExactTuple:
    """Return the four measurements on C⁸ of which any three are a 3-UM."""
    return with_h4(QUATERNION_UNITS, CYCLED_UNITS)


def anticommuting(k: int) -> ExactTuple:
    """Return the binary k-UM with effects (1 ± Γ_x)/2."""
    frames = []
    for generator in clifford_generators(k):
        doubled = [np.eye(len(generator)) + sign * generator for sign in (1, -1)]
        # Γ permutes the axes up to phases, so the columns of 1 ± Γ vanish or come in parallel pairs.
        frames.append(gaussian([m[:, m.any(axis=0) & ~np.triu(m, 1).any(axis=0)] for m in doubled]))
    return ExactTuple(frames)


def fourier_pair(n: int) -> ExactTuple:
    """Return the standard basis and the Fourier basis of Cⁿ."""
    return from_bases([identity(n, n), roots_of_unity(n, np.outer(range(n), range(n)))], n)


def unbiased_bases(dimension: int, k: int) -> ExactTuple:
    """Return the first k of a complete set of mutually unbiased bases, in a dimension p^m.

    After the standard basis, each element a of the field gives the vectors v ↦ ζ^(vᵀMv) ω^(b·v) on Z_p^m, where M is
    the matrix of the form (x, y) ↦ tr(axy), and ω = exp(2πi/p). For odd p, ζ = ω; for p = 2, ζ = i. Two such matrices
    differ by an invertible one, so all overlaps are Gauss sums of the same modulus.
    """
    vectors, elements = finite_field(dimension)
    prime = int(vectors.max()) + 1
    order = 4 if prime == 2 else prime
    axes = [elements[prime**power] for power in reversed(range(vectors.shape[1]))]
    bases = [identity(dimension, order)]
    for a in elements[: k - 1]:
        form = np.reshape([int((a * x * y).trace()) for x, y in product(axes, repeat=2)], (len(axes), -1))
        quadratic = (vectors @ form * vectors).sum(axis=1, keepdims=True)
        bases.append(roots_of_unity(order, quadratic + order // prime * vectors @ vectors.T))
    return from_bases(bases, dimension)


def pauli_product_bases() -> ExactTuple:
    """Return the product eigenbases of σz, σx and σy on two qubits: unbiased in pairs, but no 3-UM."""
    eigenbases = np.array([[[1, 0], [0, 1]], [[1, 1], [1, -1]], [[1, 1], [1j, -1j]]])
    return from_bases([gaussian(np.kron(basis, basis)) for basis in eigenbases], 4)
