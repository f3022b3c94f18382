"""The answer to an SDPA file: exact while it is worked out, and in decimals for the user."""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from flint import fmpq

from artifact.programs import evidence
from artifact.programs.proving.points import Proof
from artifact.rounding import Direction, exact_decimal_text, round_decimal
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Point, Problem

Status = Literal["optimal", "duality_gap", "primal_infeasible", "dual_infeasible", "not_converged", "not_solved"]
"""The last occurs only under `as_written`."""
Entries = dict[tuple[int, int, int], Decimal]

AS_WRITTEN = "the file as written"


@dataclass(frozen=True)
class Outcome:
    status: Status
    point: Point | None = None
    """The optimum, or the ray that shows infeasibility."""
    digits: int = 0
    """Of an optimum."""
    proof: Proof | None = None
    notes: tuple[str, ...] = ()
    modest: Point | None = None
    """If it was found on a face: the point without the huge entries that make it semidefinite elsewhere."""
    by_signs: bool = False
    """Would any data with the same signs and zeros have that face?"""
    signs: tuple[str, ...] = ()
    """Of trouble, if there is no proof."""
    program: str = AS_WRITTEN
    """The one that was solved, in words."""

    @property
    def has_values(self) -> bool:
        return self.status in ("optimal", "duality_gap")


@dataclass(frozen=True, kw_only=True)
class Solution:
    """In SDPA's signs: the primal minimises c·x with X = Σ x_i F_i − F_0 ⪰ 0, and the dual maximises tr(F_0 Y).

    Only the statuses "optimal" and "duality_gap" have numbers.
    """

    status: Status
    primal: Decimal | None = None
    dual: Decimal | None = None
    digits: int | None = None
    """Of the two values, relative to max(1, |value|). It may be less than was asked."""
    certified: bool = False
    """Is the status proved, with `lower` and `upper` if there are values? If not, the notes say what it means."""
    certified_for: str | None = None
    """The program that the proof is about."""
    warning: str | None = None
    """If the answer is not certified and there were signs of trouble. The last note names them too."""
    lower: Decimal | None = None
    upper: Decimal | None = None
    """Rounded outwards. Both optima lie between them."""
    x: tuple[Decimal, ...] = field(default=(), repr=False)
    """To the working precision, and 0 for an equation that was dropped."""
    slack: Entries = field(default_factory=dict, repr=False)
    """The upper triangle of X by (block, row, column), counted from 1."""
    y: Entries = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = ()
    """What qualifies the result: a missing proof, dropped equations, lost digits, an answer that rests on rounding."""
    as_written: "Solution | None" = None
    """What `exact` gives, if allowing for the rounding of the data has changed the answer."""
    if_rounded: "Solution | None" = None
    """The answer that allows for rounding, if it differs and the data are too short to say that they are rounded."""

    def summary(self) -> dict[str, object]:
        """Return the fields that the command prints, in JSON's types. Numbers are text, so that no digit is lost."""
        fields: dict[str, object] = {}
        for name in "status", "primal", "dual", "digits", "certified", "certified_for", "warning", "lower", "upper":
            if (value := getattr(self, name)) is not None:
                fields[name] = f"{value:f}" if isinstance(value, Decimal) else value
        fields["notes"] = list(self.notes)
        for name, other in ("as_written", self.as_written), ("if_rounded", self.if_rounded):
            if other:
                fields[name] = other.summary()
        return fields


def digits_text(count: int) -> str:
    return "1 digit" if count == 1 else f"{count} digits"


def in_decimals(problem: Problem, outcome: Outcome) -> Solution:
    proof, point = outcome.proof, outcome.point
    certified_for = outcome.program if proof else None
    solution = Solution(status=outcome.status, certified=bool(proof), certified_for=certified_for, notes=outcome.notes)
    if outcome.signs:
        signs = f"signs of trouble: {'; '.join(outcome.signs)}"
        warning = signs if outcome.status == "not_converged" else f"this answer may be wrong. There are {signs}"
        solution = replace(solution, warning=warning, notes=(*outcome.notes, signs))
    if not (outcome.has_values and point):
        return solution
    primal, dual = problem.primal_value(point.x), problem.dual_value(point.y)
    working_digits = Parameters.for_digits(outcome.digits + 2).printed_digits

    def value(exact: fmpq | None, direction: Direction = "nearest") -> Decimal | None:
        if exact is None:
            return None
        size = primal if outcome.status == "optimal" else exact
        places = outcome.digits - math.floor(max(0, evidence.magnitude(size)))
        return Decimal(f"{round_decimal(exact, places, direction) * fmpq(10) ** places}e{-places}")

    def entry(exact: fmpq) -> Decimal:
        if not evidence.is_decimal(exact):
            exact = round_decimal(exact, working_digits - math.floor(min(0, evidence.magnitude(exact))))
        return Decimal(exact_decimal_text(exact))

    def entries(matrix: BlockMatrix) -> Entries:
        return {(b + 1, i + 1, j + 1): entry(matrix.get((b, i, j), fmpq(0))) for b, i, j in problem.positions()}

    return replace(
        solution,
        primal=value(primal),
        dual=value(dual),
        digits=outcome.digits,
        lower=value(proof and proof.lower, "down"),
        upper=value(proof and proof.upper, "up"),
        x=tuple(map(entry, point.x)),
        slack=entries(point.slack),
        y=entries(point.y),
    )
