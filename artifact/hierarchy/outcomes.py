"""The letters y_a = nP_a − 1 of one setting, and the invariant functionals on their tensors.

The letters multiply like the functions c ↦ nδ_ca − 1 on the outcomes. A set partition of the positions of a tensor
gives a functional: the product, over its blocks, of the mean over c of the product of the block's letters.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import product
from math import prod
from typing import Any

from artifact.hierarchy.combinatorics import Labels, relabel, set_partitions

Scalar = Any
"""An integer or a rational, or a polynomial when n is symbolic."""

Tensor = tuple[tuple[int, tuple[int, ...]], ...]
"""Terms (coefficient, outcomes). A positive outcome is named, and a negative one is summed within its term."""

NO_LETTERS: Tensor = ((1, ()),)


class OutcomeAlgebra:
    """One setting's share of a product u* v, for a number of outcomes n that may be symbolic."""

    def __init__(self, n: Scalar) -> None:
        self.n = n
        self.share = cache(self._share)
        self.contract = cache(self._contract)
        self._patterns = cache(self._equality_patterns)

    def _share(self, left: Tensor, right: Tensor, cancelled: int, merged: bool) -> dict[Labels, Scalar]:
        """Return the value of each functional on the letters that remain of (left reversed)·right.

        The first `cancelled` pairs of letters met at the junction and left their constant term. With `merged`, the
        next pair met too and left the rest of its product, which is one letter.
        """
        left_size, right_size = len(left[0][1]), len(right[0][1])
        met = cancelled + merged
        left_rest = left_size - met
        pairs = [-1 - pair for pair in range(cancelled)]
        values = {}
        for labels in set_partitions(left_size + right_size - 2 * cancelled - merged):
            if 1 in Counter(labels).values():
                continue  # a letter on its own has mean zero
            outer_left, outer_right = labels[:left_rest][::-1], labels[left_rest + merged :]
            inner = [*pairs, *labels[left_rest : left_rest + merged]]
            value = self.contract(left, right, relabel([*inner, *outer_left, *inner, *outer_right]))
            if merged:
                inner[-1] = -1 - cancelled
                value = value - self.contract(left, right, relabel([*inner, *outer_left, *inner, *outer_right]))
            if value:
                values[labels] = value
        return values

    def _contract(self, left: Tensor, right: Tensor, labels: Labels) -> Scalar:
        """Apply the functional of a set partition to left ⊗ right."""
        blocks = [[i for i, label in enumerate(labels) if label == block] for block in set(labels)]
        return sum(
            weight * prod(self._mean([pattern[i] for i in block]) for block in blocks)
            for pattern, weight in self._patterns(left, right).items()
        )

    def _mean(self, outcomes: Sequence[int]) -> Scalar:
        """Return the mean over c of Π (nδ_ca − 1), written with no division by n."""
        powers = sum((1 - self.n) ** power for count in Counter(outcomes).values() for power in range(count))
        return (-1) ** len(outcomes) * (1 - powers)

    def _equality_patterns(self, left: Tensor, right: Tensor) -> dict[Labels, Scalar]:
        """Return the total coefficient of left ⊗ right on each pattern of equal outcomes."""
        weights: dict[Labels, Scalar] = defaultdict(int)
        for (left_factor, left_outcomes), (right_factor, right_outcomes) in product(left, right):
            outcomes = [*left_outcomes, *(a if a > 0 else a - len(left_outcomes) for a in right_outcomes)]
            ways = [(left_factor * right_factor, {a: a for a in outcomes if a > 0})]
            for summed in {a for a in outcomes if a < 0}:
                ways = [way for count, values in ways for way in self._assign(summed, count, values)]
            for count, values in ways:
                weights[relabel(values[a] for a in outcomes)] += count
        return weights

    def _assign(self, summed: int, count: Scalar, values: dict[int, int]) -> list[tuple[Scalar, dict[int, int]]]:
        """A summed outcome equals one that is in use, or any of the others."""
        used = set(values.values())
        fresh = (count * (self.n - len(used)), values | {summed: summed})
        return [fresh, *((count, values | {summed: value}) for value in used)]
