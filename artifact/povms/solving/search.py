"""Narrowing the bounds on a robustness in double precision, by whichever method suits the size of the program."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from artifact.povms.limits import MAX_ENTRIES
from artifact.povms.operators import Array, traces
from artifact.povms.solving.blocks import invariant_subspaces, is_separable, joined_parent, lifted, on_subspace
from artifact.povms.solving.bracket import AIM, MAX_GAP, Bracket
from artifact.povms.solving.guess import TIE, guessed_parent, guessed_witness
from artifact.povms.solving.interior.factorised import FactorisedSystem
from artifact.povms.solving.interior.steps import interior_iterates
from artifact.povms.solving.noise_models import Iterate, Program
from artifact.povms.solving.strings import small_support
from artifact.povms.solving.turns import solve_in_turns

MAX_FULL_PARENT = 2_200_000
"""Up to this many entries, a matrix can be held for every string."""
MAX_UNKNOWNS = 5000
"""Of the witness, for the interior-point method, which factorises a dense matrix of that order."""

_MAX_TESTED = 10**10
_MAX_ROUNDS = 50
_STRINGS_PER_UNKNOWN = 2
"""So many are kept after a round, and so many added. An optimal parent needs at most one, and usually about that."""
_ALL_STRINGS_PER_UNKNOWN = 15
"""Up to this many, one solve on all strings costs less than several on a working set."""
_FACTORISING_RATIO = 2.5e4
"""Measured on random tuples of two to four settings in dimensions 8 to 16."""
_LONG_STEP_UNKNOWNS = 2000
_SMALL_UNKNOWNS = 600
"""Up to this many, one solve on the whole space costs no more than one on each block."""


def narrow(bracket: Bracket) -> None:
    """Bring the bounds within `MAX_GAP`, if double precision can."""
    with _threadpools().limit(limits=1):  # the matrices are small, and the digits should not depend on the cores
        _try_guess(bracket)
        if bracket.gap < AIM:
            return
        for method in _methods(bracket.program):
            method(bracket)
            if bracket.gap < MAX_GAP:
                return


def _methods(program: Program) -> Iterator[Callable[[Bracket], None]]:
    """Yield the methods that apply, in the order in which they are tried."""
    can_factorise = len(program.cost) <= MAX_UNKNOWNS
    if is_separable(program) and len(program.cost) > _SMALL_UNKNOWNS:
        yield _solve_by_blocks
    if has_full_parent(program.outcomes, program.dimension) and (not can_factorise or _is_slow_to_factorise(program)):
        yield solve_in_turns
    if can_factorise:
        yield _solve_by_factorising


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


def _is_slow_to_factorise(program: Program) -> bool:
    """Compare a factorisation with SCS's steps, which diagonalise every inequality and grow in number with n."""
    steps = max(program.outcomes) * (program.all_strings + len(program.effects)) * max(program.dimension, 8) ** 3
    return len(program.cost) ** 3 > _FACTORISING_RATIO * steps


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


def _solve_by_blocks(bracket: Bracket) -> None:
    """Solve each block apart. The points are then repaired on the whole tuple, like any others."""
    program = bracket.program
    subspaces = invariant_subspaces(program.effects)
    if len(subspaces) == 1:
        return
    parents = []
    for number, subspace in enumerate(subspaces, 1):
        bracket.report(f"block {number} of {len(subspaces)}, of dimension {subspace.shape[1]}")
        block = Bracket(on_subspace(program, subspace))
        narrow(block)
        if block.witness and block.upper < bracket.upper:
            bracket.offer_witness(lifted(program, subspace, block.witness.matrices))
        if not block.parent or not block.lower:
            return
        parents.append(block.parent)
    if not has_full_parent(program.outcomes, program.dimension):
        program = _restricted(program, np.concatenate([parent.indices for parent in parents]))
    bracket.offer_parent(program, joined_parent(program, subspaces, parents))


def _solve_by_factorising(bracket: Bracket) -> None:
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
    for step, (iterate, estimate) in enumerate(interior_iterates(restricted, FactorisedSystem(restricted)), 1):
        if estimate <= checkpoint:
            witness = bracket.offer(restricted, iterate, count)
            if bracket.gap < AIM:
                return None
            promised = traces(iterate.witness[-1]) / np.vdot(iterate.witness[:-1], restricted.effects).real
            if restricted.support and witness.upper - promised > max(estimate, AIM / 10):
                return iterate, witness.tightest
            checkpoint = estimate / 30 if estimate > AIM else AIM
        bracket.report(f"{activity}, step {step}")
    return None


def _string_weights(restricted: Program, iterate: Iterate) -> Array:
    """Return Tr G_j for each string, plus Tr H_j for jointly measurable noise."""
    strings = len(restricted.indices)
    weights = traces(iterate.operators)
    return weights[:strings] + (weights[strings:] if restricted.noise == "jointly-measurable" else 0)
