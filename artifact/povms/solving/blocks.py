"""Splitting a tuple into blocks that all its effects share, and joining the answers on them.

Cutting a parent and its noise down to the blocks keeps every constraint. So η is the least of the blocks' values, if
nothing ties one block's noise to another's. That holds for generalised and jointly measurable noise, and for
depolarising and random noise once each block is given the probabilities p(a|x) of the whole tuple. It fails for
probabilistic noise, whose q(a|x) all blocks must choose together, and for an assemblage, whose blocks share one trace.
"""

from dataclasses import replace

import numpy as np

from artifact.povms.operators import Array, adjoint, hermitian_part, scalar_matrices
from artifact.povms.solving.noise_models import Iterate, Program, combine
from artifact.povms.solving.repair import Parent

_COUPLING = 1e-8
"""Blocks that are coupled by less count as apart. The repair on the whole tuple pays for that."""
_FACTORS = 6
_LEAST_COMMUTATOR = 1e-6
"""A smaller one is scaled up no further, or its rounding errors would couple the blocks."""


def is_separable(program: Program) -> bool:
    return program.noise != "probabilistic" and not program.is_assemblage


def invariant_subspaces(effects: Array) -> list[Array]:
    """Return orthonormal columns for each of some subspaces that fill the space, and that every effect keeps.

    An eigenvector of a generic element of the effects' algebra lies in one irreducible subspace, and the effects
    generate that from it. An unlucky element only makes a subspace larger.
    """
    d = effects.shape[-1]
    seeds = np.linalg.eigh(_generic_element(effects)).eigenvectors
    basis, images, starts = np.zeros_like(seeds), seeds[:, :0], []
    for found in range(d):
        if np.linalg.norm(images, axis=0).max(initial=0) < _COUPLING:
            starts.append(found)
            images = seeds[:, :0]
        candidates = images if images.size else seeds
        vector = _orthogonal_part(candidates[:, [np.linalg.norm(candidates, axis=0).argmax()]], basis)
        vector /= np.linalg.norm(vector)
        basis[:, [found]] = vector
        seeds = _orthogonal_part(seeds, vector)
        images = np.hstack([_orthogonal_part(images, vector), _orthogonal_part((effects @ vector)[..., 0].T, basis)])
    return np.split(basis, starts[1:], axis=1)


def _generic_element(effects: Array) -> Array:
    """The commutator is scaled up, since it alone tells apart the blocks of a tuple that nearly commutes."""
    weights = np.random.default_rng(0).normal(size=(2 + _FACTORS, len(effects), 2)) @ [1, 1j]
    first, second, *factors = (each / np.linalg.norm(each) for each in np.tensordot(weights, effects, 1))
    commutator, product = first @ second - second @ first, np.linalg.multi_dot(factors)
    scaled = commutator / max(float(np.linalg.norm(commutator)), _LEAST_COMMUTATOR)
    return hermitian_part(product / np.linalg.norm(product) + scaled)


def _orthogonal_part(vectors: Array, basis: Array) -> Array:
    return vectors - basis @ (adjoint(basis) @ vectors)


def on_subspace(program: Program, subspace: Array) -> Program:
    effects = hermitian_part(adjoint(subspace) @ program.effects @ subspace)
    return replace(program, effects=effects, probabilities=program.trivial_noise)


def lifted(program: Program, subspace: Array, matrices: Array) -> Array:
    """Return the matrices on the whole space. For a real tuple, the real part of a feasible point is feasible."""
    whole = subspace @ matrices @ adjoint(subspace)
    return whole if np.iscomplexobj(program.effects) else whole.real


def joined_parent(program: Program, subspaces: list[Array], parents: list[Parent]) -> Iterate:
    """Mix each block's parent with the trivial one, down to the least of their visibilities, and add them up."""
    eta = min(parent.lower for parent in parents)
    strings, d = len(program.indices), program.dimension
    joint = np.zeros((strings + program.operator_noise.shape[0], d, d), complex)
    start = 0
    for subspace, parent in zip(subspaces, parents, strict=True):
        size, kept = subspace.shape[1], eta / parent.lower
        places = np.searchsorted(program.indices, parent.indices)
        effects = scalar_matrices((1 - kept) * program.trivial_parent, size).astype(complex)
        noise = effects.copy() if program.noise == "jointly-measurable" else effects[:0]
        effects[places] += kept * parent.effects
        if program.noise == "jointly-measurable":
            noise[places] += kept * parent.operator_noise
        elif program.noise == "generalised":
            noise = combine(program.selection.T, effects) - eta * on_subspace(program, subspace).effects
        joint[:, start : start + size, start : start + size] = np.concatenate([effects, noise])
        start += size
    scalars = np.append(eta, np.full(len(program.scalar_noise), 1 - eta))
    return Iterate(np.empty((0, d, d)), lifted(program, np.hstack(subspaces), joint), scalars)
