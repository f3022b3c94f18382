"""What an iterate shows about a problem, worked out exactly from its numbers and not from the solver's words.

X and Y are taken to be positive, as every iterate of an interior-point method is.
"""

import math
from dataclasses import replace

from flint import fmpq

from artifact.sdp.problem import BlockMatrix, Point, Problem, inner_product, largest_entry

RAY_DIGITS = 30
"""A ray must rule out every solution up to 10^RAY_DIGITS times as large as the data can explain."""


def magnitude(value: fmpq) -> float:
    """Return log10 |value|, also outside the range of doubles."""
    return math.log10(abs(int(value.p))) - math.log10(int(value.q)) if value else -math.inf


def is_decimal(value: fmpq) -> bool:
    """Has it a finite decimal expansion?"""
    denominator = int(value.q)
    return pow(10, denominator.bit_length(), denominator) == 0


def agreement(first: fmpq, second: fmpq) -> float:
    """Return the digits to which two values agree, relative to max(1, |value|)."""
    return -magnitude((first - second) / max(1, min(abs(first), abs(second))))


def data_range(problem: Problem) -> int:
    """Return the powers of ten that the entries and 1 span."""
    sizes = [fmpq(1), *(abs(value) for value in problem.numbers() if value)]
    return math.ceil(magnitude(max(sizes) / min(sizes)))


def correct_digits(problem: Problem, point: Point) -> float:
    """Return the digits of the optimum, relative to max(1, |optimum|), that the gap and all residuals allow."""
    slack_error, residuals = _errors(problem, point)
    errors = [largest_entry(slack_error) / max(1, largest_entry(problem.objective))]
    for residual, equation, c in zip(residuals, problem.equations, problem.right_sides, strict=True):
        errors.append(residual and abs(residual) / max(largest_entry(equation), abs(c)))
    return min(_value_digits(problem, point, slack_error, residuals), -magnitude(max(errors)))


def value_digits(problem: Problem, point: Point) -> float:
    """The same for the gap and for the effect of the residuals on the optimum, whatever their own size."""
    return _value_digits(problem, point, *_errors(problem, point))


def _errors(problem: Problem, point: Point) -> tuple[BlockMatrix, list[fmpq]]:
    return _difference(problem.slack(point.x), point.slack), problem.residuals(point.y)


def _value_digits(problem: Problem, point: Point, slack_error: BlockMatrix, residuals: list[fmpq]) -> float:
    primal, dual = problem.primal_value(point.x), problem.dual_value(point.y)
    # To first order, a residual moves the optimum by its product with the other side's variable.
    shift = sum(abs(x * residual) for x, residual in zip(point.x, residuals, strict=True))
    shift += abs(inner_product(slack_error, point.y))
    return -magnitude((abs(primal - dual) + shift) / max(1, abs(primal)))


def with_simplest_dual(problem: Problem, point: Point) -> Point:
    """If c = 0, then Y = 0 is exactly optimal, however far x has run off."""
    return point if any(problem.right_sides) else replace(point, y={})


def shows_primal_infeasible(problem: Problem, point: Point) -> bool:
    """Is Y a ray: tr(F_0 Y) > 0 with every tr(F_i Y) next to nothing? Then tr(X Y) ≥ 0 fails for any x of sane size."""
    leak = max(abs(inner_product(equation, point.y)) for equation in problem.equations)
    return problem.dual_value(point.y) > leak * 10 ** (RAY_DIGITS + data_range(problem))


def shows_dual_infeasible(problem: Problem, point: Point) -> bool:
    """Is x a ray: c·x < 0 with Σ x_i F_i next to X ⪰ 0? Then c·x = tr(Σ x_i F_i Y) fails for any Y of sane size."""
    leak = largest_entry(_difference(replace(problem, objective={}).slack(point.x), point.slack))
    return -problem.primal_value(point.x) > leak * 10 ** (RAY_DIGITS + data_range(problem))


def _difference(first: BlockMatrix, second: BlockMatrix) -> BlockMatrix:
    return {position: first.get(position, 0) - second.get(position, 0) for position in first.keys() | second.keys()}
