"""Random projective measurements. The arguments are the seed, so a sample does not depend on what was drawn before."""

import numpy as np
from flint import fmpz_mat

from artifact.algebra.cyclotomic import Array, ExactMatrix
from artifact.constructions.tuples import ExactTuple, from_bases


def rational_unitary(dimension: int, *seed: int) -> ExactMatrix:
    """Return the Cayley transform (1 − A)/(1 + A) of a random skew-Hermitian matrix A of Gaussian integers."""
    real, imaginary = np.random.default_rng([dimension, *seed]).integers(-2, 3, (2, dimension, dimension))
    real, imaginary = real - real.T, imaginary + imaginary.T
    skew, one = np.block([[real, -imaginary], [imaginary, real]]), np.eye(2 * dimension, dtype=int)
    numerators, denominator = fmpz_mat((one + skew).tolist()).solve(fmpz_mat((one - skew).tolist())).numer_denom()
    real_form = np.array([int(entry) for entry in numerators.entries()], dtype=object).reshape(2, dimension, -1)
    return ExactMatrix(4, real_form[..., :dimension], int(denominator))


def rational_tuple(k: int, n: int, rank: int = 1) -> ExactTuple:
    """Return k random PVMs over Q(i) with n outcomes of this rank."""
    return from_bases((rational_unitary(n * rank, k, n, x) for x in range(k)), n)


def haar_tuples(k: int, n: int, dimension: int, count: int = 100) -> Array:
    """Return Haar-random PVMs, with shape (count, k, n, d, d).

    The ranks are equal if n divides d. Otherwise each outcome has one dimension, and the rest are dealt at random.
    """
    generator = np.random.default_rng([k, n, dimension])
    bases = np.linalg.qr(_complex_normal(generator, (count, k, 1, dimension, dimension))).Q
    outcomes = np.tile(np.arange(dimension) % n, (count, k, 1, 1, 1))
    if dimension % n:
        outcomes[..., n:] = generator.integers(n, size=outcomes[..., n:].shape)
    return bases * (outcomes == np.arange(n)[:, None, None]) @ bases.conj().mT


def perturbed(effects: Array, angle: float = 0.01) -> Array:
    """Rotate the last setting of a tuple of shape (k, n, d, d) by a random unitary within this angle of 1."""
    noise = _complex_normal(np.random.default_rng(effects.shape), effects.shape[2:])
    values, vectors = np.linalg.eigh(noise + noise.conj().T)
    rotation = vectors * np.exp(1j * angle * values / abs(values).max()) @ vectors.conj().T
    return np.concatenate([effects[:-1], rotation @ effects[-1:] @ rotation.conj().T])


def _complex_normal(generator: np.random.Generator, shape: tuple[int, ...]) -> Array:
    return generator.normal(size=shape) + 1j * generator.normal(size=shape)
