"""The normalisation and the marginal condition as linear equations in the Gram matrices and η."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from artifact.hierarchy.blocks import Block, Word
from artifact.hierarchy.combinatorics import Labels
from artifact.hierarchy.outcomes import Scalar
from artifact.hierarchy.overlaps import Overlap, symmetriser
from artifact.hierarchy.products import CONSTANT, LETTER_Y, Functional, Products, products_for
from artifact.sdp.problem import Position

Form = dict[Position, Scalar]
"""A symmetric matrix F, which stands for tr(F X)."""


@dataclass(frozen=True)
class Equations:
    """tr(F X) = c, where X has the parent blocks, the marginal blocks and last a 1×1 block for η."""

    forms: list[Form]
    right_sides: list[int]
    mean_squares: list[list[Scalar]]
    """The constant term of the mean of v* v, for each seed of each Gram block."""
    functionals: list[Functional]
    """What each equation is about: first the patterns of the normalisation, then the functionals of the marginal."""
    normalisations: int
    """How many of the equations are of the first kind."""


def gram_equations(k: int, n: Scalar, parent: Sequence[Block], marginal: Sequence[Block]) -> Equations:
    """Return all equations, the dependent ones too."""
    products = products_for(n) if isinstance(n, int) else Products(n)
    # A pattern in which two settings occur only once has the mean 0, whichever setting is selected.
    patterns = gram_forms(parent, products, most_lone_letters=1)
    squares = gram_forms(marginal, products, first_block=len(parent))
    constants = patterns[CONSTANT] | squares[CONSTANT]
    mean_squares = [
        [constants[index, i, i] for i in range(len(block.seeds))] for index, block in enumerate([*parent, *marginal])
    ]

    # Each marginal equation reads: squares + η (y + 1) − the marginal of the parent's free patterns = that of C_∅ = 1.
    for functional in CONSTANT, LETTER_Y:
        squares[functional][len(parent) + len(marginal), 0, 0] = fmpq(1)
    normalisation = {}
    for pattern, form in patterns.items():
        if not _mean_vanishes(pattern[0], n):
            normalisation[pattern] = form
            continue
        for functional, weight in pattern_marginal(pattern[0], k, products).items():
            for position, value in form.items():
                squares[functional][position] -= weight * value

    named = [*sorted(normalisation.items(), key=_shortest_first), *sorted(squares.items(), key=_shortest_first)]
    forms = [{position: value for position, value in form.items() if value} for _, form in named]
    functionals = [functional for functional, _ in named]
    right_sides = [int(functional == CONSTANT) for functional in functionals]
    return Equations(forms, right_sides, mean_squares, functionals, len(normalisation))


def gram_forms(
    blocks: Sequence[Block], products: Products, first_block: int = 0, most_lone_letters: float = math.inf
) -> dict[Functional, Form]:
    """Return each functional of the blocks' sum of squares, as a form in their Gram matrices.

    Products with more settings than `most_lone_letters` that occur only once are left out.
    """
    forms: dict[Functional, Form] = defaultdict(lambda: defaultdict(fmpq))
    for index, block in enumerate(blocks, first_block):
        overlaps = symmetriser(block.rows, block.columns).overlaps
        for j, right in enumerate(block.seeds):
            for i, left in enumerate(block.seeds[: j + 1]):
                lone_letters = _lone_letters(left.word.settings, right.word.settings)
                for overlap, weight in overlaps(left.rows, right.rows).items():
                    if lone_letters(overlap) > most_lone_letters:
                        continue
                    for functional, value in products.expand(left.word, right.word, overlap).items():
                        forms[functional][index, i, j] += weight * value
    return forms


@cache
def _lone_letters(left: Labels, right: Labels) -> Callable[[Overlap], int]:
    """Return a function that counts the settings which occur only once in the product of these words."""

    @cache
    def count(overlap: Overlap) -> int:
        on_left = sum(left.count(setting) == 1 for setting in set(left) - set(overlap))
        return on_left + sum(right.count(setting) == 1 for setting, place in enumerate(overlap) if place is None)

    return count


def _mean_vanishes(pattern: Labels, n: Scalar) -> bool:
    """Whether the mean over all outcomes is zero. The means of the other patterns are independent."""
    return any(letters == 1 or (n == 2 and letters % 2) for letters in Counter(pattern).values())


def pattern_marginal(pattern: Labels, k: int, products: Products) -> dict[Functional, Scalar]:
    """Return the functionals of a pattern in which one of the k settings, chosen uniformly, is the selected one."""
    size = len(set(pattern))
    first_outcome = [((1, (1,) * pattern.count(setting)),) for setting in range(size)]
    values: dict[Functional, Scalar] = defaultdict(fmpq)
    for selected, chance in (*((setting, fmpq(1, k)) for setting in range(size)), (None, fmpq(k - size, k))):
        word = Word(pattern, tuple(None if s == selected else tensor for s, tensor in enumerate(first_outcome)))
        for functional, value in products.expand(Word((), ()), word, (None,) * size).items():
            values[functional] += chance * value
    return values


def _shortest_first(item: tuple[Functional, Form]) -> tuple[int, Functional]:
    return len(item[0][0]), item[0]
