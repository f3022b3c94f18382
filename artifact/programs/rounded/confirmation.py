"""Confirming the answer to a rounded file at the accuracy of its data, or putting a stable one in its place."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq

from artifact.programs import evidence
from artifact.programs.accuracy import FEWEST_DIGITS, noise_level
from artifact.programs.answering import answer
from artifact.programs.attempts import Settings
from artifact.programs.rounded.stability import Exposure, Uncertain
from artifact.programs.solution import Outcome, Status, digits_text
from artifact.rounding import decimal_text
from artifact.sdp.problem import Point, Problem

_LEEWAY = math.log10(2)
"""Two values, each with an error of its own, may be twice that apart."""
_EXTRA_DIGITS = 5
"""The loosened problem is solved to more digits than the data have, or the solver would not feel the loosening."""
_COARSE_DIGITS = 2
"""A loosened optimum with no more digits than these does not displace a proved gap.

It does displace a proved optimum or verdict, which the rounding of a redundant equality often causes.
"""
_IN_WORDS = {
    "duality_gap": "has a duality gap",
    "not_converged": "gives no answer",
    "not_solved": "may have another answer, but is too large to be solved twice",
}


class Confirmation(NamedTuple):
    stable: Outcome | None = None
    """The outcome that replaces the one that was to be confirmed."""
    note: str | None = None
    if_rounded: Outcome | None = None
    """One that differs, but does not replace it."""
    signs: tuple[str, ...] = ()
    """Further signs of trouble."""


def confirm(data: Uncertain, written: Outcome, settings: Settings) -> Confirmation:
    if written.modest and data.has_sure_signs and (written.by_signs or data.has_exact_matrices):
        written = replace(written, point=written.modest, modest=None)  # its faces are no accident of the rounding
    exposure = data.exposure(written.point) if written.status == "optimal" and written.point else None
    if _is_plainly_stable(data, written, exposure, settings.digits):
        return Confirmation(note=_digits_note(data, written, exposure))
    if exposure and written.point and exposure.slack >= data.digits / 2:
        data = replace(data, known_x=written.point.x)

    def solve(problem: Problem) -> Outcome:
        outcome = answer(problem, replace(settings, digits=data.digits + _EXTRA_DIGITS, progress=lambda message: None))
        point = None if outcome.status == "not_converged" else outcome.modest or outcome.point
        return Outcome(outcome.status, point and data.from_loosened(point), outcome.digits)

    settings.progress("the answer may rest on the rounding of the data; solving again at their accuracy")
    stable = _stable_outcome(data, written, solve)
    if not stable:
        return Confirmation(note=_digits_note(data, written, exposure))
    is_coarse = stable.status == "optimal" and stable.digits <= _COARSE_DIGITS
    is_outweighed = is_coarse and written.proof and written.status == "duality_gap"
    stable = replace(stable, digits=min(stable.digits, settings.digits))
    if stable.status == written.status != "optimal":
        return Confirmation()
    if stable.status != "optimal" and stable.point:  # even the loosened problem has a ray
        return Confirmation(stable)
    if stable.status == "optimal" and (stable.digits < 1 or is_same_answer(data.problem, written, stable)):
        if stable.digits > written.digits:
            note = f"the data look rounded to {data.digits} digits, which allows {stable.digits} of the optimum"
            return Confirmation(stable, note)
        return Confirmation(note=_digits_note(data, written, exposure, stable))
    if not (is_outweighed or is_likely_meant(data, written)):
        return Confirmation(stable)
    if written.signs:  # an ill-posed program does this with exact data too
        return Confirmation(signs=(f"a slightly loosened program {described(data.problem, stable)}",))
    return Confirmation(None, if_rounded_note(data, stable), stable)


def is_likely_meant(data: Uncertain, written: Outcome) -> bool:
    """The shortest numbers that look rounded are as likely to be typed."""
    return data.digits <= FEWEST_DIGITS and written.status != "not_converged"


def if_rounded_note(data: Uncertain, other: Outcome) -> str:
    return f"if its numbers are rounded to {data.digits} digits, the file {described(data.problem, other)}"


def is_same_answer(problem: Problem, first: Outcome, second: Outcome) -> bool:
    if first.status != second.status or not first.has_values:
        return first.status == second.status
    return _agreement(problem, first, second) >= min(first.digits, second.digits) - _LEEWAY


def _is_plainly_stable(data: Uncertain, written: Outcome, exposure: Exposure | None, digits: int) -> bool:
    if not written.point or written.status == "not_converged":
        return False
    if written.modest and written.status != "optimal":  # only an optimum shows, by its size, what its faces rest on
        return False
    if written.status == "primal_infeasible":
        return data.keeps_primal_infeasible(written.point)
    if written.status == "dual_infeasible":
        is_by_signs = data.has_sure_signs and sum(map(bool, written.point.x)) == 1
        return is_by_signs or data.keeps_dual_infeasible(written.point)
    if not exposure:  # a gap, on faces that the rounding cannot change
        return True
    intact = exposure.least
    # What was dropped as dependent must hold about as well as the rounding explains.
    expected = min(digits, intact, 1 - evidence.magnitude(noise_level(data.digits)))
    return intact >= data.digits / 2 and (
        written.digits >= expected or evidence.correct_digits(data.problem, written.point) >= expected
    )


def _stable_outcome(data: Uncertain, written: Outcome, solve: Callable[[Problem], Outcome]) -> Outcome | None:
    """Return what the loosened problem shows about the one that was meant, if anything."""
    loosened = solve(data.loosened())
    if not loosened.point or loosened.status == "duality_gap":
        return None
    if loosened.status != "optimal":
        return loosened
    exposure = data.exposure(loosened.point)
    is_x_huge = exposure.slack < data.digits / 2
    if written.status == "primal_infeasible" and is_x_huge:
        return None  # only a point of ordinary size overturns a verdict
    if written.status == "dual_infeasible" and exposure.equations < data.digits / 2:
        return None
    point = evidence.with_simplest_dual(data.problem, loosened.point)
    # In an ill-posed problem, the value moves by a few times what the first order says.
    supported = evidence.value_digits(data.problem, point) - math.log10(4)
    digits = math.floor(min(supported, exposure.value, data.digits, loosened.digits))
    is_doubtful = is_x_huge and (exposure.value < 1 or not point.y)
    if is_doubtful and (status := _infeasible_side(data, loosened.point, solve)):
        return Outcome(status)
    return Outcome("optimal", point, max(0, digits))


def _infeasible_side(data: Uncertain, point: Point, solve: Callable[[Problem], Outcome]) -> Status | None:
    """x is huge even at a price. Is no smaller one feasible, or does c·x fall until the rounding stops it?"""
    loosened = data.loosened()
    price_alone = [fmpq(0)] * len(point.x) + loosened.right_sides[-1:]
    smallest = solve(replace(loosened, right_sides=price_alone))
    if smallest.status != "optimal" or not smallest.point:
        return None
    if data.is_feasible_by_rounding(smallest.point):
        return "primal_infeasible"
    is_ray = data.exposure(point).slack < 1 and data.keeps_dual_infeasible(point, safety=10 ** (data.digits // 2))
    return "dual_infeasible" if is_ray else None


def _agreement(problem: Problem, written: Outcome, stable: Outcome) -> float:
    """Return the digits to which two optima agree."""
    if not (written.has_values and stable.has_values and written.point and stable.point):
        return -math.inf
    digits = evidence.agreement(problem.primal_value(written.point.x), problem.primal_value(stable.point.x))
    if written.status == stable.status == "duality_gap":
        return min(digits, evidence.agreement(problem.dual_value(written.point.y), problem.dual_value(stable.point.y)))
    return digits


def described(problem: Problem, outcome: Outcome) -> str:
    """Return the end of a sentence about the file."""
    if outcome.status == "optimal" and outcome.point:
        value = decimal_text(problem.primal_value(outcome.point.x), outcome.digits)
        return f"has the optimum {Decimal(value).normalize():.{min(outcome.digits + 1, 12)}g}"
    return _IN_WORDS.get(outcome.status) or f"is {outcome.status.replace('_', ' ')}"


def _digits_note(
    data: Uncertain, written: Outcome, exposure: Exposure | None, stable: Outcome | None = None
) -> str | None:
    """Say so if an optimum is given with more digits than the data carry."""
    unconfirmed = (
        f"if the data are rounded to {data.digits} digits, as they look, this answer may rest on their rounding: "
        "it could not be confirmed at that accuracy"
    )
    if not exposure:
        return unconfirmed if stable and written.status != "not_converged" else None
    if stable:  # of two optimal points, the one that is less exposed tells
        intact = min(max(exposure.value, stable.digits), _agreement(data.problem, written, stable))
    else:
        intact = exposure.value if exposure.least >= 1 else 0
    carried = math.floor(min(intact, data.digits))
    if carried < 1:
        return unconfirmed
    if carried >= written.digits or written.signs:
        return None
    return (
        f"the data look rounded to {data.digits} digits, and carry about {digits_text(carried)} of the optimum. "
        "The later ones hold only for the numbers as they are written"
    )
