"""Narrowing the bounds on a robustness in double precision, by whichever method suits the size of the program."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from artifact.povms.limits import MAX_ENTRIES
from artifact.povms.operators import Array, traces
from artifact.povms.solving.bracket import Bracket
from artifact.povms.solving.guess import TIE, guessed_parent, guessed_witness
from artifact.povms.solving.interior import interior_iterates
from artifact.povms.solving.noise_models import Iterate, Program
from artifact.povms.solving.splitting import splitting_iterates
from artifact.povms.solving.strings import small_support

MAX_GAP = 1e-6
MAX_FULL_PARENT = 2_200_000
"""Up to this many entries, a matrix can be held for every string."""
MAX_UNKNOWNS = 5000
"""Of the witness, for the interior-point method, which factorises a dense matrix of that order."""

_MAX_TESTED = 10**10
_AIM = 1e-9
"""The last digits cost few steps, so the search goes on past `MAX_GAP` for as long as it gains."""
_MAX_ROUNDS = 50
_STRINGS_PER_UNKNOWN = 2
"""So many are kept after a round, and so many added. An optimal parent needs at most one, and usually about that."""
_ALL_STRINGS_PER_UNKNOWN = 15
"""Up to this many, one solve on all strings costs less than several on a working set."""
_SPLITTING_RATIO = 2.5e4
"""Measured on random tuples of two to four settings in dimensions 8 to 16."""
_LONG_STEP_UNKNOWNS = 2000


def narrow(bracket: Bracket) -> None:
    """Bring the bounds within `MAX_GAP`, if double precision can."""
    program = bracket.program
    can_factorise = len(program.cost) <= MAX_UNKNOWNS
    with _threadpools().limit(limits=1):  # the matrices are small, and the digits should not depend on the cores
        _try_guess(bracket)
        if bracket.gap < _AIM:
            return
        if has_full_parent(program.outcomes, program.dimension) and (not can_factorise or _prefers_splitting(program)):
            _split(bracket)
            if bracket.gap < MAX_GAP:
                return
        if can_factorise:
            solve_by_interior_points(bracket)


def size_limits(outcomes: tuple[int, ...], d: int) -> list[tuple[str, str, int, int]]:
    """Return each limit of `narrow` that applies: what it limits, its formula, the value of that, and the limit."""
    if has_full_parent(outcomes, d):
        return []
    return [
        ("the robustness", "n^k·max(d, 4)²", math.prod(outcomes) * max(d, 4) ** 2, _MAX_TESTED),
        ("the robustness on so many strings", "(kn + 1)·d²", (sum(outcomes) + 1) * d * d, MAX_UNKNOWNS),
    ]


def has_full_parent(outcomes: tuple[int, ...], d: int) -> bool:
    return math.prod(outcomes) * max(d, 4) ** 2 <= MAX_FULL_PARENT


@cache
def _threadpools() -> ThreadpoolController:
    return ThreadpoolController()


def _prefers_splitting(program: Program) -> bool:
    """Compare a factorisation with SCS's steps, which diagonalise every inequality and grow in number with n."""
    steps = max(program.outcomes) * (program.all_strings + len(program.effects)) * max(program.dimension, 8) ** 3
    return len(program.cost) ** 3 > _SPLITTING_RATIO * steps


def _has_few_strings(program: Program) -> bool:
    is_few = program.all_strings <= _ALL_STRINGS_PER_UNKNOWN * len(program.cost)
    return is_few and has_full_parent(program.outcomes, program.dimension)


def _restricted(program: Program, indices: Array) -> Program:
    return replace(program, support=small_support(program.by_setting(program.trivial_noise)).extended(indices))


def _try_guess(bracket: Bracket) -> None:
    program = bracket.program
    most = MAX_ENTRIES // program.dimension**2
    witness = bracket.offer_witness(guessed_witness(program), most, TIE)
    # The upper bound is 1, or the list of ties is cut short: either way there is no kernel to go by.
    if witness.upper < 1 and len(witness.tightest) < most:
        restricted = _restricted(program, witness.tightest)
        bracket.offer_parent(restricted, guessed_parent(restricted, witness.matrices, witness.upper))


def _split(bracket: Bracket) -> None:
    bracket.report("SCS, round 1")
    for round_, iterate in enumerate(splitting_iterates(bracket.program), 1):
        bracket.offer(bracket.program, iterate)
        # A second round is cheap, and gives a symmetric tuple many more digits.
        if bracket.gap < (MAX_GAP if round_ > 1 else _AIM):
            return
        bracket.report(f"SCS, round {round_ + 1}")


def solve_by_interior_points(bracket: Bracket) -> None:
    """Solve on all strings if they are few. Otherwise solve on a working set, and add those that the witness fails."""
    program = bracket.program
    if _has_few_strings(program):
        # Where a step is long, the repairs cost little beside it, and give bounds to show.
        _solve_round(bracket, program, 1e-1 if len(program.cost) > _LONG_STEP_UNKNOWNS else MAX_GAP / 10, 1)
        return
    count = _STRINGS_PER_UNKNOWN * len(program.cost)
    working_set = bracket.offer_witness(guessed_witness(program), count).tightest
    for _ in range(_MAX_ROUNDS):
        restricted, before = _restricted(program, working_set), bracket.gap
        outcome = _solve_round(bracket, restricted, min(before / 100, 1e-2), count)
        if outcome is None:
            return
        iterate, lacking = outcome
        working_set = restricted.indices
        if bracket.gap < before / 2:  # strings are dropped only while that does no harm, so the search cannot cycle
            working_set = working_set[np.argsort(-_string_weights(restricted, iterate), kind="stable")[:count]]
        elif bracket.gap < MAX_GAP:
            return
        working_set = np.union1d(working_set, lacking)


def _solve_round(bracket: Bracket, restricted: Program, checkpoint: float, count: int) -> tuple[Iterate, Array] | None:
    """Follow the interior points, and repair one whenever its estimated gap is below the next checkpoint.

    If the working set proves too small, return the last point and the strings to add.
    """
    activity = f"solving on {len(restricted.indices):,} of {restricted.all_strings:,} strings"
    bracket.report(activity)
    for step, (iterate, estimate) in enumerate(interior_iterates(restricted), 1):
        if estimate <= checkpoint:
            witness = bracket.offer(restricted, iterate, count)
            if bracket.gap < _AIM:
                return None
            promised = traces(iterate.witness[-1]) / np.vdot(iterate.witness[:-1], restricted.effects).real
            if restricted.support and witness.upper - promised > max(estimate, _AIM / 10):
                return iterate, witness.tightest
            checkpoint = estimate / 30 if estimate > _AIM else _AIM
        bracket.report(f"{activity}, step {step}")
    return None


def _string_weights(restricted: Program, iterate: Iterate) -> Array:
    """Return Tr G_j for each string, plus Tr H_j for jointly measurable noise."""
    strings = len(restricted.indices)
    weights = traces(iterate.operators)
    return weights[:strings] + (weights[strings:] if restricted.noise == "jointly-measurable" else 0)
