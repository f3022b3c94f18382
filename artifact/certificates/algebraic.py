"""Certificates over Q(λ) for χ_k(n) ≥ λ/k, where a level of the hierarchy is tight."""

from flint import fmpq

from artifact.algebra.lambda_field import FieldElement, LambdaField
from artifact.algebra.linear import is_positive_definite
from artifact.algebra.mu import conjectured_value
from artifact.algebra.sparse import Elimination
from artifact.certificates.document import TIGHT, Certificate, Entry, write_certificate
from artifact.certificates.face import diagonal_pivots, numerical_face, restricted_form
from artifact.errors import ComputationError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.program import Program, build_program, require_within_limit
from artifact.hierarchy.solving import solve_program
from artifact.rounding import decimal_text, round_decimal, to_float
from artifact.sdp.problem import dense_blocks

_PROBE_DIGITS = 20
_SOLVE_DIGITS = (120, 280)
_GRAM_PLACES = (3, 6, 12, 24)


def algebraic_certificate(cell: Cell) -> Certificate:
    """Search the levels up to the cell's from the lowest, since a certificate serves every higher level too."""
    require_within_limit(cell)
    target = conjectured_value(cell.k, cell.n, _PROBE_DIGITS)
    for level in range(1, cell.level + 1):
        for lean in (True, False) if level > 2 else (False,):
            program = build_program(Cell(cell.k, cell.n, level), lean)
            value = program.problem.primal_value(solve_program(program.problem, _PROBE_DIGITS, str(cell)).point.x)
            if target - value > fmpq(10) ** (2 - _PROBE_DIGITS):
                failure = ComputationError(
                    f"{cell} is not tight: its value {decimal_text(value, 12)} lies "
                    f"{to_float(target - value):.3g} below λ/k, so it has no exact certificate for λ/k"
                )
                continue
            for digits in _SOLVE_DIGITS:
                try:
                    return _round_into_field(cell, program, digits)
                except ArithmeticError as error:
                    failure = ComputationError(f"{cell}: no exact certificate was found at {digits} digits: {error}")
    raise failure


def _round_into_field(cell: Cell, program: Program, digits: int) -> Certificate:
    """Write each block as U W Uᵀ, recognise U, round W and correct it. Raises ArithmeticError if a step fails."""
    problem = program.problem
    field = LambdaField(cell.k, cell.n, digits)
    *blocks, _ = dense_blocks(solve_program(problem, digits, str(cell)).point.y, problem.block_sizes)
    pivots = [diagonal_pivots(block, fmpq(10) ** -(digits // 3), digits) for block in blocks]
    # Off the central path, a face is known to only half the digits of the gap.
    faces = [
        [[field.recognise(entry, digits // 2 - 5) for entry in row] for row in numerical_face(block, rows)]
        for block, rows in zip(blocks, pivots, strict=True)
    ]

    eta = len(blocks), 0, 0
    forms = [restricted_form(form, [*faces, [[field.element(1)]]]) for form in problem.equations]
    right_sides = [*map(field.element, problem.right_sides), field.generator]
    equations = Elimination([*forms, {eta: field.element(cell.k)}], right_sides)
    for places in _GRAM_PLACES:
        rounded = {
            (index, a, b): field.element(round_decimal(block[rows[a]][rows[b]], places))
            for index, (block, rows) in enumerate(zip(blocks, pivots, strict=True))
            for b in range(len(rows))
            for a in range(b + 1)
        }
        *grams, _ = dense_blocks(equations.correct(rounded | {eta: field.element(0)}), [*map(len, pivots), 1])
        if all(is_positive_definite([[w.approximation() for w in row] for row in gram]) for gram in grams if gram):
            return _certificate(cell, program, faces, grams)
    raise ArithmeticError("the corrected Gram matrices are not positive definite")


def _certificate(
    cell: Cell, program: Program, faces: list[list[list[FieldElement]]], grams: list[list[list[FieldElement]]]
) -> Certificate:
    return write_certificate(
        {"k": cell.k, "n": cell.n, "level": cell.level, "eta": TIGHT},
        program.parent,
        program.marginal,
        [[[_entry(value) for value in row] for row in gram] for gram in grams],
        [
            [[_entry(value * scale) for value in row] for row, scale in zip(face, scales, strict=True)]
            for face, scales in zip(faces, program.scales, strict=False)
        ],
    )


def _entry(value: FieldElement) -> Entry:
    return value.polynomial.coeffs() if value.polynomial.degree() > 0 else value.polynomial[0]
