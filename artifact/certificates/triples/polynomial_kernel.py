"""Vectors of polynomials, of least degree, that satisfy linear conditions."""

from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.linear import independent_rows, pivot_columns

Condition = Mapping[tuple[int, int], fmpq]
"""Σ condition[power, index] · (the coefficient of w^power in entry `index`) = 0."""


def polynomial_kernel(conditions: Sequence[Condition], size: int, degree: int) -> list[list[fmpq_poly]]:
    """Return generators, over Q[w], of the solutions up to a degree. Multiples of a solution must be solutions.

    With the unknowns in the order of their powers, the lowest free unknown of each entry gives one generator.
    """
    rows = independent_rows(conditions)
    matrix = fmpq_mat(len(rows), size * (degree + 1))
    for row, condition in enumerate(conditions[index] for index in rows):
        for (power, index), value in condition.items():
            matrix[row, power * size + index] = value
    echelon, rank = matrix.rref()
    pivots = pivot_columns(echelon, rank)

    generators = {}
    for free in sorted(set(range(matrix.ncols())) - set(pivots)):
        if free % size not in generators:
            solution = [fmpq(int(column == free)) for column in range(matrix.ncols())]
            for row, pivot in enumerate(pivots):
                solution[pivot] = -echelon[row, free]
            generators[free % size] = [fmpq_poly(solution[index::size]) for index in range(size)]
    return list(generators.values())
