"""Solving with SCS, which takes dependent equations, and more of them than SDPA-GMP can handle quickly."""

from itertools import combinations_with_replacement
from math import sqrt

import numpy as np
import scs
from scipy import sparse

from artifact.errors import ComputationError
from artifact.rounding import to_float
from artifact.sdp.problem import Problem


def approximate_optimum(problem: Problem, tolerance: float) -> float:
    """Return the optimum of a problem without diagonal blocks, with residuals and gap of about `tolerance`."""
    positions = (
        (block, *entry)
        for block, size in enumerate(problem.block_sizes)
        for entry in combinations_with_replacement(range(size), 2)
    )
    index = {position: row for row, position in enumerate(positions)}
    # SCS minimises c·x over b − Ax in the cone, with a factor √2 off the diagonal.
    matrices = sparse.dok_array((len(index), 1 + len(problem.equations)))
    for column, matrix in enumerate([problem.objective, *problem.equations]):
        for (block, i, j), value in matrix.items():
            matrices[index[block, i, j], column] = -to_float(value) * (1 if i == j else sqrt(2))
    matrices = matrices.tocsc()
    costs = np.array([to_float(value) for value in problem.right_sides])
    data = {"A": matrices[:, 1:], "b": matrices[:, [0]].toarray().ravel(), "c": costs}
    cones = {"s": list(problem.block_sizes)}
    info = scs.solve(data, cones, eps_abs=tolerance, eps_rel=tolerance, verbose=False)["info"]
    if info["status"] != "solved":
        raise ComputationError(f"SCS did not reach an optimum: {info['status']}")
    return info["pobj"]
