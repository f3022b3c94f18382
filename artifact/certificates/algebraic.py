"""Certificates over Q(λ) for χ_k(n) ≥ λ/k, where a level of the hierarchy is tight."""

import math
from collections.abc import Callable
from dataclasses import replace

from flint import fmpq, fmpq_poly

from artifact.algebra.linear import is_positive_definite
from artifact.algebra.mu import conjectured_value
from artifact.algebra.sparse import Elimination
from artifact.certificates.document import TIGHT, Certificate, Entry, write_certificate
from artifact.certificates.face import diagonal_pivots, numerical_face, restricted_form
from artifact.certificates.lambda_field import FieldElement, LambdaField
from artifact.errors import ComputationError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.families import HEAD, LEAN, SHORT, THREE_OUTCOMES, WHOLE_LEVEL, WIDE_HEAD, Family
from artifact.hierarchy.reduction import MAX_UNKNOWNS, Program, build_program, count_unknowns
from artifact.hierarchy.solving import solve_program
from artifact.rounding import decimal_text, round_decimal, to_float
from artifact.sdp.problem import BlockMatrix, Position, dense_blocks

_PROBE_DIGITS = 12
_MOST_PROBED_EQUATIONS = 400
"""From our starting point, a larger program costs nearly as much to a few digits as to many."""
_SOLVE_DIGITS = (66, 120, 200, 299)
_GRAM_PLACES = (3, 6, 12, 24, 48)

_FAMILIES = {
    1: [WHOLE_LEVEL],
    2: [WHOLE_LEVEL],
    3: [THREE_OUTCOMES, WHOLE_LEVEL],
    4: [SHORT, THREE_OUTCOMES, LEAN, WHOLE_LEVEL],
    5: [HEAD, WIDE_HEAD, WHOLE_LEVEL],
}
"""Those worth trying at each level. The lean family at level 5 would take hours."""


def algebraic_certificate(
    cell: Cell, progress: Callable[[str], None] = lambda message: None, from_scratch: bool = False
) -> Certificate:
    """Try the programs within the cell's level from the smallest up, since a certificate of one serves the level."""
    shortfalls: dict[tuple[int, Family], fmpq] = {}
    failure = None
    # The numbers of a face lengthen with k and n, so fewer digits than this would be a wasted solve.
    precisions = [digits for digits in _SOLVE_DIGITS if digits >= 60 * math.log10(max(cell.k, cell.n))]
    for level, family in _candidates(cell):
        program = build_program(replace(cell, level=level), family)
        name = f"level {level}, {family.name}"
        is_probed = from_scratch or len(program.problem.equations) <= _MOST_PROBED_EQUATIONS
        for digits in [_PROBE_DIGITS] * is_probed + precisions:
            progress(f"{name}: solving {len(program.problem.equations)} equations to {digits} digits")
            point = solve_program(program.problem, digits, f"{cell}, {name}", from_scratch).point
            # Each solve is asked, since a family can fall short by less than the one before could see.
            shortfall = conjectured_value(cell.k, cell.n, digits) - program.problem.primal_value(point.x)
            if shortfall > fmpq(10) ** (2 - digits):
                shortfalls[level, family] = shortfall
                break
            if digits in precisions:
                try:
                    return _round_into_field(cell, program, point.y, digits)
                except ArithmeticError as error:
                    reason = f"{name} reaches λ/k to {digits} digits, but {error}"
        else:
            failure = f"{cell}: no exact certificate was found: {reason}"
    raise ComputationError(failure or _shortfall_message(cell, shortfalls))


def _candidates(cell: Cell) -> list[tuple[int, Family]]:
    """Return the levels and families within the size limit, by their number of unknowns."""
    sizes = {}
    for level in range(1, cell.level + 1):
        for family in _FAMILIES[level]:
            sizes[level, family] = count_unknowns(replace(cell, level=level), family)
    return sorted((candidate for candidate, size in sizes.items() if size <= MAX_UNKNOWNS), key=sizes.__getitem__)


def _shortfall_message(cell: Cell, shortfalls: dict[tuple[int, Family], fmpq]) -> str:
    """Only the whole level's program says anything about the level."""
    if (gap := shortfalls.get((cell.level, WHOLE_LEVEL))) is not None:
        value = decimal_text(conjectured_value(cell.k, cell.n, 20) - gap, 10)
        return (
            f"{cell} is not tight: its value {value} lies {to_float(gap):.3g} below λ/k, "
            "so it has no exact certificate for λ/k"
        )
    return (
        f"{cell}: no exact certificate was found: the families of words that were tried fall short of λ/k, "
        f"the best of them by {to_float(min(shortfalls.values())):.2g}"
    )


def _round_into_field(cell: Cell, program: Program, y: BlockMatrix, digits: int) -> Certificate:
    """Write each block as U W Uᵀ, recognise U, round W and correct it. Raises ArithmeticError if a step fails."""
    problem = program.problem
    field = LambdaField(cell.k, cell.n, digits)
    *blocks, _ = dense_blocks(y, problem.block_sizes)
    pivots = [diagonal_pivots(block, fmpq(10) ** -(digits // 3), digits) for block in blocks]
    faces = [
        [[_recognise(field, entry, digits) for entry in row] for row in numerical_face(block, rows)]
        for block, rows in zip(blocks, pivots, strict=True)
    ]

    eta = len(blocks), 0, 0
    forms = _on_faces(problem.equations, [*faces, [[field.element(1)]]], field)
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


def _on_faces(
    equations: list[BlockMatrix], faces: list[list[list[FieldElement]]], field: LambdaField
) -> list[dict[Position, FieldElement]]:
    """Return the equations in the entries of W. It is quicker to reduce the polynomials in λ only at the end."""
    polynomials = []
    for face in faces:
        polynomials.append([_polynomials(row) for row in face])
    forms = []
    for equation in equations:
        forms.append({at: field.element(value) for at, value in restricted_form(equation, polynomials).items()})
    return forms


def _polynomials(row: list[FieldElement]) -> list[fmpq_poly]:
    return [entry.polynomial for entry in row]


def _recognise(field: LambdaField, entry: fmpq, digits: int) -> FieldElement:
    """A face is known to at least half the digits of the gap, and after our starting point usually to most of them."""
    try:
        return field.recognise(entry, digits // 2 - 5)
    except ArithmeticError:
        return field.recognise(entry, 3 * digits // 4)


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
