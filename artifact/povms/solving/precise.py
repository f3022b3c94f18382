"""Solving the program with SDPA-GMP, for exact effects and with bounds proved in rational arithmetic.

A Hermitian matrix A is held as the real matrix Re A + Im A, whose symmetric and antisymmetric parts give A back. This
keeps traces and inner products. SDPA sees each complex block as [[Re, −Im], [Im, Re]].
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq

from artifact.algebra.linear import is_positive_definite
from artifact.algebra.sparse import Elimination
from artifact.errors import ComputationError
from artifact.povms.operators import Array, hermitian_part
from artifact.povms.reading.readings import Setting
from artifact.povms.solving.coordinates import hermitian_basis
from artifact.povms.solving.noise_models import Iterate, Program
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Problem, dense_blocks, linear_form

_GUARD_DIGITS = 3


@dataclass(frozen=True)
class Enclosure:
    lower: fmpq
    upper: fmpq
    iterate: Iterate


def exact_settings(given: list[Setting]) -> tuple[list[Array], float]:
    """Return effects that are exactly Hermitian and sum exactly to 1, and the largest change that this took.

    What the sum lacks is shared in proportion to the traces. Slightly negative eigenvalues are left as they are.
    """
    settings, change = [], fmpq(0)
    for setting in given:
        real, imaginary = setting.effect_parts(np.frompyfunc(lambda entry: fmpq(*entry.as_integer_ratio()), 1, 1))
        weights = np.maximum(np.trace(real, axis1=1, axis2=2), 0)[:, None, None]
        effects = (real + real.mT + imaginary - imaginary.mT) / 2 * (weights > 0).astype(int)
        effects += (np.eye(real.shape[-1], dtype=int) - effects.sum(axis=0)) * weights / weights.sum()
        settings.append(effects)
        change = max(change, np.abs(effects - real - imaginary).max())
    return settings, float(change)


def to_doubles(exact: Array) -> Array:
    matrices = exact.astype(float)
    return hermitian_part(matrices * (1 + 1j)) if np.any(exact != exact.mT) else matrices


def enclose(program: Program, digits: int) -> Enclosure:
    """Return the values of two exactly feasible points, less than 10^−digits apart."""
    d = program.dimension
    basis = hermitian_basis(d, np.iscomplexobj(to_doubles(program.effects))).toarray().reshape(-1, d, d)
    full = _sdpa_problem(program, basis)
    # Adding Z_x to every W(a|x) changes nothing in some models, so their equations are dependent.
    equations = Elimination([linear_form(matrix) for matrix in full.equations], full.right_sides)
    problem = full.restricted(equations.independent)
    parameters = replace(Parameters.for_digits(digits + _GUARD_DIGITS), lambda_star=100.0)
    point = solve_to_optimality(problem, parameters, "the robustness").point

    y = dense_blocks(corrected := equations.correct(point.y), problem.block_sizes)
    lower, upper = problem.dual_value(corrected), problem.primal_value(point.x)
    blocks = y + dense_blocks(problem.slack(point.x), problem.block_sizes)
    if upper - lower > fmpq(1, 10**digits) or not all(map(is_positive_definite, blocks)):
        raise ComputationError("the points that SDPA-GMP found are not exactly feasible; ask for more digits")

    x = np.zeros(len(full.equations))
    x[equations.independent] = point.x
    operators = np.array(y[: program.inequalities.shape[0]], dtype=float)
    scalars = np.array(y[len(operators) :], dtype=float).ravel() * [
        float(s) for s in _scales(_scalar_rows(program, basis))
    ]
    if np.iscomplexobj(basis):
        lift = np.vstack([np.eye(d), -1j * np.eye(d)])
        operators = lift.conj().T @ operators @ lift
    witness = np.tensordot(x.reshape(-1, len(basis)), basis, 1)
    return Enclosure(lower, min(upper, fmpq(1)), Iterate(witness, operators, scalars))


def _sdpa_problem(program: Program, basis: Array) -> Problem:
    """Return the dual as SDPA's primal, whose x holds the coordinates of W and Y."""
    real_basis = np.block([[basis.real, -basis.imag], [basis.imag, basis.real]]) if np.iscomplexobj(basis) else basis
    operators, variables = program.inequalities.shape
    equations: list[BlockMatrix] = [{} for _ in range(variables * len(basis))]
    entries = np.argwhere(np.triu(real_basis)).tolist()
    for (block, variable), sign in program.inequalities.todok().items():
        for element, i, j in entries:
            equations[variable * len(basis) + element][int(block), i, j] = fmpq(int(sign * real_basis[element, i, j]))
    rows = _scalar_rows(program, basis)
    scales = _scales(rows)
    for block, (row, scale) in enumerate(zip(rows, scales, strict=True), operators):
        for unknown in np.flatnonzero(row):
            equations[unknown][block, 0, 0] = row[unknown] * scale
    right_sides = [fmpq(0)] * rows.shape[1] + [fmpq(int(np.trace(element).real)) for element in basis]
    block_sizes = (real_basis.shape[-1],) * operators + (1,) * len(rows)
    return Problem(block_sizes, {(operators, 0, 0): scales[0]}, equations, right_sides)


def _scalar_rows(program: Program, basis: Array) -> Array:
    """Return the coefficients of ⟨W, A⟩, then those of each inequality on the traces of W."""
    elements = (basis.real + basis.imag).astype(int)
    overlaps = np.tensordot(program.effects, elements, ((1, 2), (1, 2))).ravel()
    return np.vstack([overlaps, np.kron(program.scalar_noise, np.trace(elements, axis1=1, axis2=2))]) * fmpq(1)


def _scales(rows: Array) -> list[fmpq]:
    """Return for each row a factor near 1 that leaves it with finite decimals, which SDPA's file needs."""
    denominators = (math.lcm(*(int(value.q) for value in row)) for row in rows)
    return [fmpq(q, 2 ** (q.bit_length() - 1)) for q in denominators]
