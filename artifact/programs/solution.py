"""The answer to an SDPA file, in decimals."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from flint import fmpq

from artifact.programs import evidence
from artifact.rounding import exact_decimal_text, round_decimal
from artifact.sdp.problem import BlockMatrix, Point, Problem

Status = Literal["optimal", "primal_infeasible", "dual_infeasible", "not_converged"]
Entries = dict[tuple[int, int, int], Decimal]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """In SDPA's signs: the primal minimises c·x with X = Σ x_i F_i − F_0 ⪰ 0, and the dual maximises tr(F_0 Y).

    Only an optimal solution has numbers.
    """

    status: Status
    primal: Decimal | None = None
    dual: Decimal | None = None
    digits: int | None = None
    """The gap and all residuals are under 10^−digits, relative to max(1, |value|). It may be less than was asked.

    Where a note says that a stable answer replaces one that rests on rounding, these are the digits of the value, and
    the residuals are as large as the uncertainty of the data.
    """
    x: tuple[Decimal, ...] = field(default=(), repr=False)
    """With every digit that the solver kept, and 0 for an equation that was dropped."""
    slack: Entries = field(default_factory=dict, repr=False)
    """The upper triangle of X by (block, row, column), counted from 1."""
    y: Entries = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = ()
    """What qualifies the result: dropped equations, lost digits, an answer that rests on rounding."""


def optimum_at(problem: Problem, point: Point, digits: int) -> Solution:
    primal, dual = problem.primal_value(point.x), problem.dual_value(point.y)
    places = digits - math.floor(max(0, evidence.magnitude(primal)))

    def rounded(value: fmpq) -> Decimal:
        return Decimal(f"{round_decimal(value, places) * fmpq(10) ** places}e{-places}")

    def entries(matrix: BlockMatrix) -> Entries:
        return {(b + 1, i + 1, j + 1): Decimal(exact_decimal_text(value)) for (b, i, j), value in matrix.items()}

    x = tuple(Decimal(exact_decimal_text(value)) for value in point.x)
    return Solution(
        status="optimal",
        primal=rounded(primal),
        dual=rounded(dual),
        digits=digits,
        x=x,
        slack=entries(point.slack),
        y=entries(point.y),
    )
