"""The program without what repeats itself up to the rounding of its data."""

import math
from dataclasses import replace

from flint import fmpq

from artifact.programs import evidence
from artifact.programs.accuracy import Accuracy, uncertainties
from artifact.programs.dependence import select_equations
from artifact.programs.proving.checker import DualPoint
from artifact.programs.proving.points import refutation
from artifact.programs.proving.reduction import Reduction
from artifact.programs.reader import ProblemFile
from artifact.programs.rounded.equalities import find_equalities
from artifact.programs.solution import Outcome, Status
from artifact.sdp.problem import Point, Problem


class Tidied:
    """Its equalities on x are exact, and they and its equations on Y are independent."""

    def __init__(self, stated: Problem, errors: Problem, accuracy: Accuracy) -> None:
        self._stated = stated
        self.equalities = find_equalities(stated, errors, accuracy)
        imposed = self.equalities.imposed(stated)
        self._equations = select_equations(ProblemFile(imposed, accuracy))
        self.problem = imposed.restricted(self._equations.kept)
        self.notes = self.equalities.selection.notes + self._equations.notes
        changes = ["without what repeats itself up to its rounding"] if self.notes else []
        if count := self.equalities.inexact_count:
            changes.append("with nearly opposite inequalities made equalities")
            self.notes += (
                f"inequalities that are opposite only up to the {accuracy.digits} digits of the file are taken as "
                f"equalities ({count} in all)",
            )
        self._in_words = f"the file {', and '.join(changes)}"

    @property
    def contradiction(self) -> Status | None:
        """The verdict, if what was dropped contradicts the rest."""
        if self.equalities.selection.contradict:
            return "primal_infeasible"
        return "dual_infeasible" if self._equations.contradict else None

    def is_exact(self) -> bool:
        """Is it the program as written, because exact comparisons find the same?"""
        if not (self.notes or self.equalities.pairs):
            return True
        return self._findings() == Tidied(self._stated, uncertainties(self._stated, Accuracy()), Accuracy())._findings()

    def _findings(self) -> tuple[object, ...]:
        equalities = self.equalities
        kept = len(equalities.selection.kept), len(self._equations.kept)
        return len(equalities.pairs), equalities.inexact_count, kept, self.contradiction

    def restored(self, outcome: Outcome) -> Outcome:
        """Return the outcome with points of the stated program, and only the digits that what was dropped allows."""
        point, modest = (point and self._restored(point) for point in (outcome.point, outcome.modest))
        outcome = replace(outcome, point=point, modest=modest, program=self._in_words)
        if outcome.status != "optimal" or not point:
            return outcome
        allowed = math.floor(min(outcome.digits, evidence.correct_digits(self._stated, modest or point)))
        if allowed < 1:
            return Outcome("not_converged")
        return replace(outcome, digits=allowed)

    def verdict_as_written(self, restored: Outcome) -> Outcome | None:
        """Return the verdict of infeasibility, if its ray refutes the stated program too."""
        proof = refutation(Reduction(self._stated, self._stated), restored.point)
        if proof and isinstance(proof.points["ray"], DualPoint) == (restored.status == "primal_infeasible"):
            return Outcome(restored.status, restored.point, proof=proof)
        return None

    def _restored(self, point: Point) -> Point:
        weights = dict(zip(self._equations.kept, point.x, strict=True))
        x = [weights.get(i, fmpq(0)) for i in range(len(self._stated.equations))]
        return self.equalities.restored(replace(point, x=x))
