"""Sums over the outcomes of projective measurements, with their number n as a symbol.

A word stands for its sum over all the indices in it: Σ_{b,c} Q_b R_c Q_b is the one word Q₁ R₂ Q₁. The index 0 is not
summed; it marks the outcome that is selected in a setting. Only the pattern of equal indices matters, so a word has
no n in it. Two rules shorten words, and both hold for all PVMs in any dimension:

- orthogonality: Q_b Q_b' = δ_bb' Q_b, so neighbours of one setting merge, and their indices become one;
- completeness: Σ_b Q_b = 1, so an effect whose summed index occurs nowhere else drops out.

Operators that compare equal are therefore equal for every n and all PVMs.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise, product
from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, Word
from artifact.algebra.symbolic import FORMAL_N

_SELECTED = 0


class _Letter(NamedTuple):
    setting: str
    outcome: int


class Operator:
    """A combination of such words, with rational functions of n as coefficients. A scalar is a multiple of 1."""

    def __init__(self, terms: Iterable[tuple[Word, Any]]) -> None:
        self.terms = Polynomial((_shortened(word), FORMAL_N.field(value)) for word, value in terms).terms

    def __add__(self, other: Any) -> Operator:
        return Operator([*self.terms.items(), *_lifted(other).terms.items()])

    __radd__ = __add__

    def __sub__(self, other: Any) -> Operator:
        return self + _lifted(other) * -1

    def __rsub__(self, other: Any) -> Operator:
        return _lifted(other) - self

    def __mul__(self, other: Any) -> Operator:
        terms = []
        for (left, a), (right, b) in product(self.terms.items(), _lifted(other).terms.items()):
            # The two factors are summed independently, so the right one needs indices of its own.
            apart = {letter: letter._replace(outcome=letter.outcome + len(left)) for letter in _summed(right)}
            terms.append((left + _renamed(right, apart), a * b))
        return Operator(terms)

    __rmul__ = __mul__

    def __truediv__(self, scalar: Any) -> Operator:
        return self * (1 / FORMAL_N.field(scalar))

    def __pow__(self, exponent: int) -> Operator:
        return prod([self] * exponent, start=_lifted(1))

    def __eq__(self, other: Any) -> bool:
        return not (self - other).terms

    def adjoint(self) -> Operator:
        return Operator((word[::-1], value) for word, value in self.terms.items())

    def sum_over(self, settings: str) -> Operator:
        """Sum over the selected outcome of each of these settings. A word without it gains a factor n."""
        terms = []
        for word, value in self.terms.items():
            for setting in settings:
                selected = _Letter(setting, _SELECTED)
                if selected in word:
                    word = _renamed(word, {selected: _Letter(setting, len(word) + 1)})
                else:
                    value = value * FORMAL_N
            terms.append((word, value))
        return Operator(terms)

    def traced(self) -> Operator:
        """Return a simplest operator with the same trace. Under a trace a word equals its rotations."""
        return Operator((_least_rotation(word), value) for word, value in self.terms.items())

    def evaluated(self, measurements: Mapping[str, list[Any]]) -> Any:
        """Write out every sum for these exact effects, by setting. The selected outcome is the first."""
        (n,) = set(map(len, measurements.values()))
        total = 0
        for word, value in self.terms.items():
            coefficient, summed = fmpq(str(value.subs(FORMAL_N, n))), _summed(word)
            for outcomes in product(range(n), repeat=len(summed)):
                outcome_of = dict(zip(summed, outcomes, strict=True))
                total += prod(measurements[letter.setting][outcome_of.get(letter, 0)] for letter in word) * coefficient
        return total


def effect(setting: str) -> Operator:
    """Return the effect of the outcome selected in this setting, which is named by one character."""
    return Operator([((_Letter(setting, _SELECTED),), 1)])


def _lifted(value: Any) -> Operator:
    return value if isinstance(value, Operator) else Operator([((), value)])


def _summed(word: Word) -> list[_Letter]:
    """Return the distinct letters whose index is summed, in the order in which they first occur."""
    return [letter for letter in dict.fromkeys(word) if letter.outcome != _SELECTED]


def _renamed(word: Word, names: Mapping[_Letter, _Letter]) -> Word:
    return tuple(names.get(letter, letter) for letter in word)


def _shortened(word: Word) -> Word:
    """Apply orthogonality and completeness for as long as one fits, and then number the summed indices from 1."""
    for place, (left, right) in enumerate(pairwise(word)):
        if left.setting == right.setting:
            kept, merged = sorted((left, right))  # a selected outcome sorts first, and so stays selected
            return _shortened(_renamed(word[:place] + word[place + 1 :], {merged: kept}))
    summed = _summed(word)
    for letter in summed:
        if word.count(letter) == 1:
            return _shortened(tuple(other for other in word if other != letter))
    return _renamed(word, {letter: letter._replace(outcome=index) for index, letter in enumerate(summed, start=1)})


def _least_rotation(word: Word) -> Word:
    rotations = [_shortened(word[start:] + word[:start]) for start in range(len(word))]
    shortest = min(rotations, key=lambda rotation: (len(rotation), rotation), default=word)
    return shortest if len(shortest) == len(word) else _least_rotation(shortest)
