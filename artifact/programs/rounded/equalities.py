"""Equalities on x. The format has none, so modelling tools write a·x = b as a·x ≥ b and −a·x ≥ −b."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import fmpq

from artifact.programs.accuracy import Accuracy, noise_level
from artifact.programs.dependence import Selection, select_rows
from artifact.programs.solution import Outcome
from artifact.sdp.problem import Point, Position, Problem

Row = dict[int, fmpq]
"""A scalar inequality: the entry of F_i at one position, by i. Its constant is at 0."""

_NEIGHBOURS = 20
_MOST_COMPARED = 2000
"""Finding the dependent equalities takes memory with the square of their number, and time with the cube."""


@dataclass(frozen=True)
class Pair:
    """The inequality at `second` is −`ratio` times that at `first`, within the uncertainty of their entries."""

    first: Position
    second: Position
    ratio: fmpq
    is_exact: bool


@dataclass(frozen=True)
class Equalities:
    pairs: list[Pair]
    selection: Selection

    @property
    def inexact_count(self) -> int:
        return sum(not pair.is_exact for pair in self.pairs)

    def imposed(self, problem: Problem) -> Problem:
        """Return the problem with each independent pair exactly opposite, and 1 ≥ 0 in the place of the others."""
        if not self.pairs:
            return problem
        kept = [self.pairs[index] for index in self.selection.kept]
        opposite = {pair.first: pair.second for pair in kept}
        paired = {pair.first for pair in self.pairs} | {pair.second for pair in self.pairs}
        matrices = []
        for matrix in problem.objective, *problem.equations:
            entries = {at: value for at, value in matrix.items() if at not in paired or at in opposite}
            matrices.append(entries | {opposite[at]: -value for at, value in matrix.items() if at in opposite})
        objective, *equations = matrices
        objective |= dict.fromkeys(paired - opposite.keys() - set(opposite.values()), fmpq(-1))
        return Problem(problem.block_sizes, objective, equations, problem.right_sides)

    def restored(self, point: Point) -> Point:
        """Return a point of the file's own problem for one of the imposed problem."""
        y = dict(point.y)
        kept = set(self.selection.kept)
        for index, pair in enumerate(self.pairs):
            y[pair.second] = y.get(pair.second, 0) / pair.ratio
            if index not in kept:
                y[pair.first] = y[pair.second] = fmpq(0)
        return self._netted(replace(point, y=y))

    def with_net_multipliers(self, outcome: Outcome) -> Outcome:
        """For an outcome of the file's own problem, in which only the exact pairs cancel."""
        exact = replace(self, pairs=[pair for pair in self.pairs if pair.is_exact])
        point, modest = (point and exact._netted(point) for point in (outcome.point, outcome.modest))
        return replace(outcome, point=point, modest=modest)

    def _netted(self, point: Point) -> Point:
        """What the two multipliers of a pair have in common cancels."""
        slack, y = dict(point.slack), dict(point.y)
        for pair in self.pairs:
            net = y.get(pair.first, 0) - pair.ratio * y.get(pair.second, 0)
            y[pair.first], y[pair.second] = max(net, fmpq(0)), max(-net, fmpq(0)) / pair.ratio
            slack[pair.first] = slack[pair.second] = fmpq(0)
        return Point(point.x, slack, y)


def find_equalities(problem: Problem, errors: Problem, accuracy: Accuracy) -> Equalities:
    """Find the pairs, at any scale and in any order or block, and select independent ones among them."""
    rows, row_errors = _scalar_rows(problem), _scalar_rows(errors)
    pairs = list(_pairs(rows, row_errors, float(noise_level(accuracy.digits))))
    if not 0 < len(pairs) <= _MOST_COMPARED:
        return Equalities(pairs, Selection(list(range(len(pairs))), False, ()))
    left_sides, constants = [], []
    for pair in pairs:
        row = _significant(rows[pair.first], row_errors[pair.first])
        constants.append(row.pop(0, fmpq(0)))
        left_sides.append({(0, i, i): value for i, value in row.items()})
    name = "equalities that are written as two inequalities"
    selection = select_rows(left_sides, constants, accuracy.equations.digits, accuracy.objective.digits, name)
    return Equalities(pairs, selection)


def _scalar_rows(problem: Problem) -> dict[Position, Row]:
    """Return the places on the diagonal whose row has no other entry, in whatever kind of block."""
    rows: dict[Position, Row] = defaultdict(dict)
    coupled = set()
    for number, matrix in enumerate([problem.objective, *problem.equations]):
        for (block, i, j), value in matrix.items():
            if i == j:
                rows[block, i, i][number] = value
            else:
                coupled.update([(block, i, i), (block, j, j)])
    return {position: row for position, row in rows.items() if position not in coupled}


def _significant(row: Row, errors: Row) -> Row:
    """Leave out what is 0 within its uncertainty. The imaginary part of a real equality, 1e-17 x = 0, says nothing."""
    return {i: value for i, value in row.items() if abs(value) > errors[i]}


def _pairs(rows: dict[Position, Row], errors: dict[Position, Row], noise: float) -> Iterator[Pair]:
    """Opposite rows have opposite fingerprints, so only neighbours in their order are compared."""
    fingerprints = {position: _fingerprint(row) for position, row in rows.items() if row.keys() - {0}}
    unpaired = sorted(fingerprints, key=fingerprints.__getitem__)
    order = [fingerprints[position] for position in unpaired]
    taken = set()
    window = 10 * noise + 1e-14
    for first, fingerprint in fingerprints.items():
        if first in taken:
            continue
        middle = bisect_left(order, -fingerprint)
        start = max(bisect_left(order, -fingerprint - window), middle - _NEIGHBOURS)
        end = min(bisect_right(order, -fingerprint + window), middle + _NEIGHBOURS)
        for index in range(start, end):
            second = unpaired[index]
            if second in taken:
                continue
            if ratio := _opposite_ratio(rows[first], errors[first], rows[second], errors[second]):
                taken.update([first, second])
                del unpaired[index], order[index]
                yield Pair(first, second, ratio, rows[second] == {i: -ratio * v for i, v in rows[first].items()})
                break


def _fingerprint(row: Row) -> float:
    """Return a weighted mean of the entries, which a positive factor leaves as it is."""
    total = sum(map(abs, row.values()))
    return math.fsum(math.cos(i * i) * float(value / total) for i, value in row.items())


def _opposite_ratio(first: Row, first_errors: Row, second: Row, second_errors: Row) -> fmpq | None:
    pivot = max(first.keys() - {0}, key=lambda i: abs(first[i]))
    ratio = -second.get(pivot, fmpq(0)) / first[pivot]
    if ratio <= 0:
        return None
    if not _significant(first, first_errors) and not _significant(second, second_errors):
        return ratio
    ratio_error = first_errors[pivot] / abs(first[pivot]) + second_errors[pivot] / abs(second[pivot])
    if ratio_error > fmpq(1, 100):
        return None
    for i in first.keys() | second.keys():
        allowed = second_errors.get(i, 0) + ratio * (first_errors.get(i, 0) + ratio_error * abs(first.get(i, 0)))
        if abs(second.get(i, 0) + ratio * first.get(i, 0)) > allowed:
            return None
    return ratio
