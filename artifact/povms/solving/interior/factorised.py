"""The linear system of an interior-point step, solved by factorising it. Its unknowns are the entries of W and Y."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from artifact.povms.operators import Array
from artifact.povms.solving.noise_models import Program

_SHIFTS = (1e-15, 1e-13, 1e-11, 1e-9)
"""Added in turn to the diagonal, relative to it, until rounding no longer makes the matrix indefinite."""


class _Shared(NamedTuple):
    """The inequalities that hold both a variable and this partner, and the product of the two coefficients."""

    partner: int
    inequalities: Array
    sign: float


class FactorisedSystem:
    """M = Σ_b (c_b c_bᵀ) ⊗ (X ↦ R_b X R_b) + Σ_i t_i r_i r_iᵀ, over matrix inequalities c_b and scalar ones r_i.

    The part of M that joins two of the matrices W(a|x) and Y depends only on Σ R_b ⊗ R_b over the inequalities that
    hold both. That sum is one matrix product.
    """

    def __init__(self, program: Program) -> None:
        self._coordinates = program.coordinates
        free = free_coordinates(program)
        variables = np.flatnonzero(free.any(axis=1))
        self._unknowns = np.repeat(free.any(axis=1), free.shape[1])
        self._fixed = np.flatnonzero(~free[variables])
        self._rows = program.scalar_inequalities[:, self._unknowns]
        inequalities = program.inequalities[:, variables]
        self._sharing = [_shared_inequalities(inequalities, variable) for variable in range(len(variables))]
        self._factor = np.empty((0, 0))
        self._identity = program.coordinates.of(np.eye(program.dimension))[0] if program.is_assemblage else None

    def prepare(self, scalings: Array, ratios: Array) -> None:
        """Take the matrices R_b and the numbers t_i. Raise LinAlgError if doubles no longer suffice."""
        for shift in _SHIFTS:
            self._factor = np.empty((0, 0))  # so that two such matrices are never held at once
            matrix = self._lower_triangle(scalings, ratios)
            np.fill_diagonal(matrix, matrix.diagonal() * (1 + shift))
            self._factor, failure = lapack.dpotrf(matrix, lower=True, clean=False, overwrite_a=True)
            if not failure:
                return
        raise np.linalg.LinAlgError

    def solve(self, right_side: Array, _tolerance: float) -> Array:
        reduced = right_side[self._unknowns]
        y = slice(-self._coordinates.size, None)
        if self._identity is not None:
            reduced[y.start] = self._identity @ reduced[y]
        reduced[self._fixed] = 0
        solution = np.zeros_like(right_side)
        solution[self._unknowns] = blas.dtrsv(
            self._factor, blas.dtrsv(self._factor, reduced, lower=1), lower=1, trans=1
        )
        if self._identity is not None:
            solution[y] = solution[y.start] * self._identity
        return solution

    def _lower_triangle(self, scalings: Array, ratios: Array) -> Array:
        size, count = self._coordinates.size, len(self._sharing)
        vectors = self._coordinates.of(scalings)
        blocks = np.zeros((count, size, count, size))
        for variable, groups in enumerate(self._sharing):
            products = np.empty((len(groups), size, size))
            for product, group in zip(products, groups, strict=True):
                chosen = vectors[group.inequalities]
                np.dot(chosen.T, chosen, out=product)
            maps = self._coordinates.sandwich @ products.reshape(len(groups), -1).T
            maps *= [group.sign for group in groups]
            blocks[variable, :, [group.partner for group in groups]] = maps.T.reshape(-1, size, size)
        matrix = blocks.reshape(count * size, -1).T
        matrix = blas.dsyrk(1.0, self._rows.T * np.sqrt(ratios), 1.0, matrix, lower=True, overwrite_c=True)
        if self._identity is not None:  # the first coordinate of Y stands for the multiple of 1
            matrix[-size] = self._identity @ matrix[-size:]
            matrix[-size, -size] = matrix[-size, -size:] @ self._identity
        matrix[self._fixed] = matrix[:, self._fixed] = 0
        matrix[self._fixed, self._fixed] = 1
        return matrix


def _shared_inequalities(inequalities: Any, variable: int) -> list[_Shared]:
    """Group the inequalities that hold a variable by each partner from that variable on."""
    column = inequalities[:, [variable]].tocsc()
    shared = inequalities[column.indices][:, variable:].tocsc()
    groups = []
    for partner, (start, stop) in enumerate(pairwise(shared.indptr), variable):
        if stop > start:
            places = shared.indices[start:stop]
            groups.append(_Shared(partner, column.indices[places], shared.data[start] * column.data[places[0]]))
    return groups


def free_coordinates(program: Program) -> Array:
    """Say which coordinates of each W(a|x), and of Y, may move.

    Adding Z_x to every W(a|x) of a setting, and Σ_x Z_x to Y, changes nothing if the noise cannot see it. That would
    make M singular, so one W of each setting keeps the coordinates that such Z_x could change.
    """
    free = np.ones((len(program.effects) + 1, program.coordinates.size), bool)
    if program.is_assemblage:
        free[-1, 1:] = False
    if program.noise == "generalised":
        return free
    places = program.by_setting(np.arange(len(program.effects)))
    held = [own[program.trivial_noise[own].argmax()] for own in places]
    free[held] = False
    if program.noise == "probabilistic":  # it sees each Tr Z_x
        free[held, 0] = True
    elif program.noise == "jointly-measurable":  # it sees Σ_x Z_x
        free[held[0]] = True
    else:  # it sees Σ_x Tr Z_x
        free[held[0], 0] = True
    return free
