"""The quantities of the lemma, for real rational measurements of any ranks at one rational t."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from math import ceil

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from artifact.algebra.linear import is_positive_definite
from artifact.algebra.mu import mu
from artifact.rounding import to_float

Effects = list[list[fmpq_mat]]
Choice = frozenset[tuple[int, int]]
"""A set of settings, each with its outcome."""

_RANKS: dict[str, list[tuple[int, ...]]] = {
    "a pair of rank one": [(1, 1), (1, 1)],
    "a triple of rank two": [(2, 2), (2, 2), (2, 2)],
    "a triple of unequal ranks": [(1, 2, 2), (3, 1, 1), (2, 1, 2)],
    "a triple with zero effects": [(2, 0, 1), (1, 1, 1), (0, 0, 3)],
    "four measurements with more outcomes than dimensions": [(1, 1, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)],
}


def unit(dimension: int) -> fmpq_mat:
    return fmpq_mat(np.eye(dimension, dtype=int).tolist())


def trace(matrix: fmpq_mat) -> fmpq:
    return sum(matrix[index, index] for index in range(matrix.nrows()))


def random_projectors(ranks: Sequence[int], seed: int) -> list[fmpq_mat]:
    """Return a measurement with these ranks, in the basis of a random Cayley transform."""
    dimension = sum(ranks)
    entries = np.random.default_rng([seed, *ranks]).integers(-9, 10, (dimension, dimension))
    skew = fmpz_mat((entries - entries.T).tolist())
    rotation = (unit(dimension) - skew) * (unit(dimension) + skew).inv()
    outcome_of_axis = np.repeat(range(len(ranks)), ranks)
    diagonals = [np.diag(outcome_of_axis == outcome).astype(int) for outcome in range(len(ranks))]
    return [rotation * fmpq_mat(diagonal.tolist()) * rotation.transpose() for diagonal in diagonals]


def random_tuples() -> dict[str, Effects]:
    tuples = {}
    for name, ranks in _RANKS.items():
        tuples[name] = [random_projectors(setting, seed) for seed, setting in enumerate(ranks)]
    return tuples


class Resolvents:
    def __init__(self, effects: Effects, t: fmpq | None = None) -> None:
        self.effects = effects
        self.k, self.n, self.dimension = len(effects), len(effects[0]), effects[0][0].nrows()
        self.one = unit(self.dimension)
        self.t = t or self._guess_just_above_the_norms()
        self.resolvent = cache(lambda choice: self.remainder(choice).inv())

    def _guess_just_above_the_norms(self) -> fmpq:
        norms = []
        for choice in self.choices(range(self.k)):
            entries = list(map(to_float, self._sum(choice).entries()))
            norms.append(np.linalg.norm(np.reshape(entries, (self.dimension, -1)), 2))
        return fmpq(ceil(100 * max(norms) + 0.5), 100)

    def choices(self, settings: Sequence[int]) -> list[Choice]:
        strings = product(range(self.n), repeat=len(settings))
        return [frozenset(zip(settings, string, strict=True)) for string in strings]

    def _sum(self, choice: Choice) -> fmpq_mat:
        return sum((self.effects[x][outcome] for x, outcome in choice), 0 * self.one)

    def remainder(self, choice: Choice) -> fmpq_mat:
        """Return t − Σ P_x."""
        return self.t * self.one - self._sum(choice)

    def mean_trace(self, settings: Sequence[int], operator: Callable[[Choice], fmpq_mat]) -> fmpq:
        """Return E tr(operator)/d, over the outcomes of these settings."""
        choices = self.choices(settings)
        return sum(trace(operator(choice)) for choice in choices) / (len(choices) * self.dimension)

    def gamma(self, settings: Sequence[int]) -> fmpq:
        return self.mean_trace(settings, self.resolvent)

    def c(self, size: int) -> fmpq:
        polynomial = mu(size, self.n)
        return polynomial.derivative()(self.t) / (self.n * polynomial(self.t))

    def is_above_the_sums(self, settings: Sequence[int]) -> bool:
        return all(is_positive_definite(self.remainder(choice).tolist()) for choice in self.choices(settings))

    def compression(self, choice: Choice, x: int) -> tuple[fmpq_mat, fmpq_mat]:
        """Return P_x and g."""
        outcome = dict(choice)[x]
        effect = self.effects[x][outcome]
        return effect, effect * self.resolvent(choice - {(x, outcome)}) * effect
