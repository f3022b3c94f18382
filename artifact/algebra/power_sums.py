"""Newton's identities, over any commutative ring that contains the rationals.

A monic polynomial t^d + c_1 t^(d−1) + … + c_d is given by its `coefficients` c_1, c_2, …, and p_m is the sum of the
m-th powers of its zeros. Then p_m + c_1 p_(m−1) + … + c_(m−1) p_1 + m c_m = 0.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Any

from flint import fmpq_poly

from artifact.algebra.cyclotomic import ExactMatrix


def power_sums(coefficients: Sequence[Any]) -> list[Any]:
    """Return as many of p_1, p_2, … as there are coefficients."""
    sums: list[Any] = []
    for m, coefficient in enumerate(coefficients, start=1):
        sums.append(-m * coefficient - sum(map(mul, coefficients, reversed(sums))))
    return sums


def characteristic_coefficients(matrices: ExactMatrix) -> list[ExactMatrix]:
    """Return c_1, …, c_d of det(t − M), for each matrix M of a stack."""
    traces: list[ExactMatrix] = []
    coefficients: list[ExactMatrix] = []
    for m, power in enumerate(accumulate([matrices] * matrices.shape[0], mul), start=1):
        coefficients.append(-(power.trace() + sum(map(mul, coefficients, reversed(traces)))) / m)
        traces.append(power.trace())
    return coefficients


def characteristic_polynomials(matrices: ExactMatrix) -> list[fmpq_poly]:
    """Return det(t − M) for each matrix M of a stack, or raise ValueError if one has irrational coefficients."""
    columns = [coefficient.rationals() for coefficient in reversed(characteristic_coefficients(matrices))]
    return [fmpq_poly([*row, 1]) for row in zip(*columns, strict=True)]


def determinant(matrices: ExactMatrix) -> ExactMatrix:
    return characteristic_coefficients(-matrices)[-1]


def inverse(matrix: ExactMatrix) -> ExactMatrix:
    """Invert one matrix whose characteristic polynomial is rational, by Cayley and Hamilton's theorem."""
    (polynomial,) = characteristic_polynomials(matrix)
    constant, *others = polynomial.coeffs()
    return -sum(coefficient * matrix**power for power, coefficient in enumerate(others)) / constant
