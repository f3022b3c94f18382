"""Rounding the solver's last iterate to two exact feasible points, which enclose the optimum."""

import math
from dataclasses import dataclass

from flint import fmpq

from artifact.certificates.document import Certificate, write_certificate
from artifact.errors import ComputationError
from artifact.hierarchy.reduction import Program
from artifact.hierarchy.solving import solve_program
from artifact.rounding import decimal_text, round_decimal, to_float
from artifact.sdp.cone import is_inside_cone
from artifact.sdp.parameters import MAX_DIGITS
from artifact.sdp.problem import BlockMatrix, dense_blocks

_GUARD_DIGITS = (8, 15, 30)
"""Digits kept beyond the tolerance. The first that leaves the point inside the cone gives the shortest file."""


@dataclass(frozen=True)
class Enclosure:
    """lower ≤ the optimum of the program ≤ upper."""

    lower: fmpq
    certificate: Certificate
    upper: fmpq
    dual_point: list[fmpq]
    """A weight for each equation. From `enclose` they are SDPA's x."""
    from_scratch: bool | None = None
    """Whether SDPA-GMP ran without our starting point. None for an enclosure that was read from files."""
    iterations: int | None = None
    """SDPA-GMP's own."""
    upper_by_checker: bool = False
    """Whether the checker proved the upper end from its file. If not, that end trusts our symmetry reduction."""

    @property
    def middle(self) -> fmpq:
        return (self.lower + self.upper) / 2

    def decimals(self, places: int) -> tuple[str, str, str]:
        """Return the midpoint, and the two ends rounded outwards."""
        return (
            decimal_text(self.middle, places),
            decimal_text(self.lower, places, "down"),
            decimal_text(self.upper, places, "up"),
        )


def enclose(program: Program, digits: int, from_scratch: bool = False) -> Enclosure:
    """Solve the program, and enclose its optimum to within 10^−digits. `from_scratch` is as in `solve_program`."""
    problem = program.problem
    solved_digits = min(digits + 1, MAX_DIGITS)
    run = solve_program(problem, solved_digits, str(program.cell), from_scratch)
    for places in (solved_digits + guard for guard in _GUARD_DIGITS):
        x = [round_decimal(value, places) for value in run.point.x]
        y = program.corrected(_rounded_grams(program, run.point.y, places))
        if all(is_inside_cone(matrix, problem.block_sizes) for matrix in (problem.slack(x), y)):
            lower, upper = problem.dual_value(y), problem.primal_value(x)
            return Enclosure(lower, _certificate(program, y, lower), upper, x, run.from_scratch, run.iterations)
    raise ComputationError(f"{program.cell}: the solution leaves the cone when it is rounded; try other digits")


def _rounded_grams(program: Program, y: BlockMatrix, places: int) -> BlockMatrix:
    """Round Y so that the Gram matrices, which the certificate stores, have short decimal entries."""
    rounded = {}
    for position, value in y.items():
        scale = program.scale(position)
        rounded[position] = round_decimal(value * scale, places - math.floor(math.log10(to_float(scale)))) / scale
    return rounded


def _certificate(program: Program, y: BlockMatrix, eta: fmpq) -> Certificate:
    cell = program.cell
    unscaled = {position: value * program.scale(position) for position, value in y.items()}
    *grams, _ = dense_blocks(unscaled, program.problem.block_sizes)
    header = {"k": cell.k, "n": cell.n, "level": cell.level, "eta": f"{eta.p}/{eta.q}"}
    return write_certificate(header, program.parent, program.marginal, grams)
