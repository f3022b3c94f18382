"""A solution of the polynomial identities whose Bernstein coefficients are all positive definite."""

from collections import defaultdict
from collections.abc import Sequence
from math import comb

import numpy as np
import scs
from flint import fmpq, fmpq_mat, fmpq_poly
from numpy.typing import NDArray
from scipy import sparse

from artifact.algebra.linear import is_positive_definite
from artifact.algebra.polynomial_kernel import polynomial_kernel
from artifact.certificates.triples.family import INTERVAL, W
from artifact.rounding import from_float, round_decimal, to_float
from artifact.sdp.problem import BlockMatrix, Position, dense_blocks

_WEIGHT_PLACES = (4, 8, 12)


def positive_solution(
    identities: Sequence[dict[Position, fmpq_poly]], sizes: Sequence[int], degree: int
) -> list[BlockMatrix] | None:
    """Return the degree + 1 Bernstein coefficients of a solution, or None if no positive one is found."""
    positions = [(block, i, j) for block, size in enumerate(sizes) for i in range(size) for j in range(i, size)]
    basis = _bernstein_solutions(identities, positions, degree)
    weights = _most_positive(basis, positions, sizes, degree)
    for places in _WEIGHT_PLACES:
        rounded = fmpq_mat([[round_decimal(from_float(weight), places) for weight in weights]])
        # The identities are homogeneous, so the solution can be written in integers.
        entries = map(fmpq, (rounded * basis).numer_denom()[0].entries())
        coefficients = [{position: next(entries) for position in positions} for _ in range(degree + 1)]
        if all(is_positive_definite(block) for matrix in coefficients for block in dense_blocks(matrix, sizes)):
            return coefficients
    return None


def _bernstein_solutions(
    identities: Sequence[dict[Position, fmpq_poly]], positions: list[Position], degree: int
) -> fmpq_mat:
    """Return a basis of the solutions as rows of about unit size: multiples of generators, whose numbers are short."""
    index_of = {position: index for index, position in enumerate(positions)}
    conditions: dict[tuple[int, int], dict[tuple[int, int], fmpq]] = defaultdict(dict)
    for number, identity in enumerate(identities):
        for position, polynomial in identity.items():
            for own_power, value in enumerate(polynomial.coeffs()):
                for power in range(degree + 1 if value else 0):
                    conditions[number, own_power + power][power, index_of[position]] = value

    to_bernstein = fmpq_mat(
        [[INTERVAL**p * comb(i, p) / comb(degree, p) for p in range(degree + 1)] for i in range(degree + 1)]
    )
    rows = []
    for generator in polynomial_kernel(list(conditions.values()), len(positions), degree):
        spare = degree - max(entry.degree() for entry in generator)
        for power in range(spare + 1):
            multiple = [entry * W**power * (INTERVAL - W) ** (spare - power) for entry in generator]
            row = (to_bernstein * fmpq_mat([[entry[p] for entry in multiple] for p in range(degree + 1)])).entries()
            unit = fmpq(10) ** -int(np.log10(to_float(max(map(abs, row)))))
            rows.append([value * unit for value in row])
    return fmpq_mat(rows)


def _most_positive(
    basis: fmpq_mat, positions: list[Position], sizes: Sequence[int], degree: int
) -> NDArray[np.float64]:
    """Return the combination of the rows that has the largest least eigenvalue, among those of mean eigenvalue 1."""
    identity = np.array([float(i == j) for _, i, j in positions] * (degree + 1))
    packed = np.array([[to_float(value) for value in row] for row in basis.tolist()]) * np.sqrt(2 - identity)
    orthonormal, triangular = np.linalg.qr(packed.T)
    unknowns = orthonormal.shape[1]
    program = {
        "A": sparse.csc_matrix(np.block([[identity @ orthonormal, 0], [-orthonormal, identity[:, None]]])),
        "b": np.append(identity.sum(), np.zeros_like(identity)),
        "c": np.append(np.zeros(unknowns), -1),
    }
    cones = {"z": 1, "s": list(sizes) * (degree + 1)}
    solution = scs.solve(program, cones, verbose=False, eps_abs=1e-5, eps_rel=1e-5, max_iters=5000)
    return np.linalg.solve(triangular, np.nan_to_num(solution["x"][:unknowns]))
