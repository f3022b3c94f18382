"""Letting conjugate gradients and SCS take turns, since each is fast on tuples where the other stalls.

Before each turn, a method says how much work it expects to have done after it, and the lowest goes next. The unit is
an iteration of SCS. Counting those, and not seconds, keeps the digits the same in every run.
"""

from collections.abc import Iterator

from artifact.povms.solving.bracket import AIM, MAX_GAP, Bracket
from artifact.povms.solving.first_order import ROUND_STEP, scs_iterates
from artifact.povms.solving.interior.iterative import IterativeSystem, can_precondition
from artifact.povms.solving.interior.steps import interior_iterates

_ITERATIONS_TO_PREPARE = 10
_CHEAP_EFFECTS = 6
"""With about so many effects, an iteration of conjugate gradients costs as much as one of SCS."""


def solve_in_turns(bracket: Bracket) -> None:
    methods = [_scs_turns(bracket)]
    if can_precondition(bracket.program):
        methods.append(_conjugate_gradient_turns(bracket))
    expected = {method: next(method) for method in methods}
    while expected and bracket.gap >= MAX_GAP:
        method = min(expected, key=expected.__getitem__)
        try:
            expected[method] = next(method)
        except StopIteration:
            del expected[method]


def _conjugate_gradient_turns(bracket: Bracket) -> Iterator[int]:
    yield 0
    program = bracket.program
    system, before = IterativeSystem(program), 0
    weight = max(1, len(program.effects) // _CHEAP_EFFECTS)
    for step, (iterate, _) in enumerate(interior_iterates(program, system), 1):
        bracket.offer(program, iterate)
        bracket.report(f"conjugate gradients, after step {step}")
        made = weight * (system.iterations + _ITERATIONS_TO_PREPARE * step)
        yield made + 2 * (made - before)  # the steps grow longer
        before = made


def _scs_turns(bracket: Bracket) -> Iterator[int]:
    yield 3 * ROUND_STEP
    made = 0
    for round_, iterate in enumerate(scs_iterates(bracket.program), 1):
        bracket.offer(bracket.program, iterate)
        bracket.report(f"SCS, after round {round_}")
        made += ROUND_STEP * round_
        # A second round is cheap, and gives a symmetric tuple many more digits.
        if round_ > 1 or bracket.gap < AIM:
            yield made + ROUND_STEP * (round_ + 1)
