"""The best bounds on a robustness that have been found so far."""

import math
from collections.abc import Callable

from artifact.errors import ComputationError
from artifact.povms.operators import Array
from artifact.povms.solving.noise_models import Iterate, Program
from artifact.povms.solving.repair import Parent, Witness, feasible_parent, feasible_witness
from artifact.rounding import Direction, decimal_text, from_float

MAX_GAP = 1e-6
AIM = 1e-9
"""The last digits cost few steps, so the search goes on past `MAX_GAP` for as long as it gains."""

Progress = Callable[[float, float, str], None]
"""Is told the current lower and upper bound, and what is being done."""


class BoundsApartError(ComputationError):
    """The bounds did not meet. `lower` and `upper` are those that were reached, and each of them holds."""

    def __init__(self, message: str, lower: float, upper: float) -> None:
        super().__init__(message, lower, upper)
        self.lower, self.upper = lower, upper

    def __str__(self) -> str:
        reached = f"{outward_text(self.lower, 'down')} and {outward_text(self.upper, 'up')}"
        return f"{self.args[0]}. The value lies between {reached}"


def outward_text(bound: float, direction: Direction) -> str:
    return decimal_text(from_float(bound), 9, direction)


class Bracket:
    """Every point is repaired before it counts, so no bound rests on the method that proposed it."""

    def __init__(self, program: Program, progress: Progress | None = None) -> None:
        self.program = program
        self.parent: Parent | None = None
        self.witness: Witness | None = None
        self._progress = progress

    @property
    def lower(self) -> float:
        return self.parent.lower if self.parent else 0.0

    @property
    def upper(self) -> float:
        return self.witness.upper if self.witness else 1.0

    @property
    def gap(self) -> float:
        return self.upper - self.lower

    def report(self, activity: str) -> None:
        if self._progress:
            self._progress(self.lower, self.upper, activity)

    def offer_parent(self, restricted: Program, iterate: Iterate) -> None:
        parent = feasible_parent(restricted, iterate)
        if parent and parent.lower >= self.lower:
            self.parent = parent

    def offer_witness(self, matrices: Array, count: int = 1, window: float = math.inf) -> Witness:
        """Test a witness on every string, and return it repaired, with its `count` tightest strings."""

        def tested(strings: int) -> None:
            self.report(f"testing a witness: {strings:,} of {self.program.all_strings:,} strings")

        witness = feasible_witness(self.program, matrices, count, window, tested)
        if witness.upper <= self.upper:
            self.witness = witness
        return witness

    def offer(self, restricted: Program, iterate: Iterate, count: int = 1) -> Witness:
        self.offer_parent(restricted, iterate)
        return self.offer_witness(iterate.witness, count)
