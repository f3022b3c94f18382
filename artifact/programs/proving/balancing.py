"""Powers of ten that undo a choice of units, which would turn the short fractions of a kernel into long ones."""

from collections.abc import Mapping, Sequence

import numpy as np
from flint import fmpq
from scipy import sparse

from artifact.programs.evidence import magnitude
from artifact.programs.proving.subspaces import Index, combination
from artifact.sdp.problem import BlockMatrix

_LEAST_POWER = 2
"""Data that need no larger power of ten are left as they are."""


def balanced(matrices: Sequence[BlockMatrix]) -> tuple[list[BlockMatrix], list[fmpq], dict[Index, fmpq]]:
    """Return the matrices e_k D M_k D with entries near 1, the factors e_k, and the diagonal of D."""
    unknowns: dict[Index, int] = {}
    columns, sizes = [], []
    for number, matrix in enumerate(matrices):
        for (block, i, j), value in matrix.items():
            if value:
                columns += [number, *(unknowns.setdefault((block, k), len(matrices) + len(unknowns)) for k in (i, j))]
                sizes.append(magnitude(value))
    if not sizes:
        return list(matrices), [fmpq(1)] * len(matrices), {}
    system = sparse.csr_array((np.ones(len(columns)), (np.arange(len(columns)) // 3, columns)))
    powers = np.round(sparse.linalg.lsqr(system, -np.array(sizes))[0])
    if abs(powers).max() < _LEAST_POWER:
        powers *= 0
    scales = [fmpq(10) ** int(power) for power in powers]
    factors, diagonal = scales[: len(matrices)], {index: scales[column] for index, column in unknowns.items()}
    pairs = zip(factors, matrices, strict=True)
    return [combination([factor], [in_units(matrix, diagonal)]) for factor, matrix in pairs], factors, diagonal


def in_units(matrix: BlockMatrix, diagonal: Mapping[Index, fmpq]) -> BlockMatrix:
    """Return D M D."""
    return {(b, i, j): value * diagonal.get((b, i), 1) * diagonal.get((b, j), 1) for (b, i, j), value in matrix.items()}
