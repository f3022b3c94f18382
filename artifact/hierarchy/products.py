"""The invariant functionals on a product u* v of two words."""

from collections import defaultdict
from functools import cache, lru_cache
from itertools import count, product
from math import prod

from artifact.hierarchy.blocks import Word
from artifact.hierarchy.combinatorics import Labels, relabel
from artifact.hierarchy.outcomes import NO_LETTERS, OutcomeAlgebra, Scalar, Tensor
from artifact.hierarchy.overlaps import Overlap

Functional = tuple[Labels, Labels]
"""The setting and the block of each letter of a reduced word, up to renaming and reversal. y has the block NO_BLOCK.

In the parent every letter is a y, and a functional is the total coefficient of a pattern.
"""

NO_BLOCK = -1
CONSTANT: Functional = ((), ())
LETTER_Y: Functional = ((0,), (NO_BLOCK,))


class Products:
    """Expands products of words, for a number of outcomes n that may be symbolic."""

    def __init__(self, n: Scalar) -> None:
        self._algebra = OutcomeAlgebra(n)
        self.expand = cache(self._expand)

    def _expand(self, left: Word, right: Word, overlap: Overlap) -> dict[Functional, Scalar]:
        """Return the value of each functional on left* · right."""
        fresh = count(len(left.tensors))
        names = [next(fresh) if setting is None else setting for setting in overlap]
        u, v = left.settings, tuple(names[setting] for setting in right.settings)
        left_tensors, right_tensors = dict(enumerate(left.tensors)), dict(zip(names, right.tensors, strict=True))

        values: dict[Functional, Scalar] = defaultdict(int)
        for depth in count():
            # The first `depth` pairs of letters left their constant terms; the next pair merges, or does not meet.
            merged = depth < min(len(u), len(v)) and u[depth] == v[depth]
            word = u[depth + merged :][::-1] + v[depth:]
            shares = [
                self._share(
                    left_tensors.get(setting, NO_LETTERS),
                    right_tensors.get(setting, NO_LETTERS),
                    u[:depth].count(setting),
                    merged and u[depth] == setting,
                ).items()
                for setting in range(len(left_tensors | right_tensors))
            ]
            for choice in product(*shares):
                values[_functional(word, tuple(blocks for blocks, _ in choice))] += prod(value for _, value in choice)
            if not merged:
                break
        return {functional: value for functional, value in values.items() if value}

    def _share(self, left: Tensor | None, right: Tensor | None, cancelled: int, merged: bool) -> dict[Labels, Scalar]:
        if left is not None and right is not None:
            return self._algebra.share(left, right, cancelled, merged)
        n = self._algebra.n  # y² = (n − 1) + (n − 2) y
        return {(): (n - 1) ** cancelled * (n - 2 if merged else 1)}


products_for = lru_cache(maxsize=8)(Products)
"""Cells with the same n share their products."""


@cache
def _functional(word: tuple[int, ...], partitions: tuple[Labels, ...]) -> Functional:
    """Name the functional that has one set partition for each setting; that of y is empty."""
    blocks_left = [iter(partition) for partition in partitions]
    letters = [(setting, next(blocks_left[setting], NO_BLOCK)) for setting in word]
    return min(_renamed(letters), _renamed(letters[::-1]))


def _renamed(letters: list[tuple[int, int]]) -> Functional:
    blocks = zip(relabel(letters), letters, strict=True)
    return (
        relabel(setting for setting, _ in letters),
        tuple(NO_BLOCK if block == NO_BLOCK else label for label, (_, block) in blocks),
    )
