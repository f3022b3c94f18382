"""The blocks of an invariant sum of squares: one for each irreducible representation, with a seed for each copy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from artifact.hierarchy.cell import Cell
from artifact.hierarchy.combinatorics import Labels, Shape, columns_of, set_partitions, skew_tableaux
from artifact.hierarchy.families import WHOLE_LEVEL, Family, Patterns
from artifact.hierarchy.outcomes import Tensor
from artifact.hierarchy.tensors import outcome_tensors

Representation = tuple[tuple[Shape, Shape], ...]
"""For each representation of the outcomes that occurs, the diagram of the settings that carry it."""

SELECTED: Shape = (0,)
"""Stands for the outcomes of setting 1 in the marginal, which is thereby a tableau of its own, and the first."""


@dataclass(frozen=True)
class Word:
    """A reduced word up to the names of its settings."""

    settings: Labels
    tensors: tuple[Tensor | None, ...]
    """The outcomes of each setting, or None where it has the one letter y."""


@dataclass(frozen=True)
class Seed:
    word: Word
    rows: tuple[int, ...]
    """The row of the block in which each setting of the word lies."""


@dataclass(frozen=True)
class Block:
    representation: Representation
    rows: tuple[Sequence[int], ...]
    """They partition the settings 1..k."""
    columns: tuple[tuple[int, ...], ...]
    seeds: tuple[Seed, ...]


def parent_blocks(cell: Cell, family: Family = WHOLE_LEVEL) -> list[Block]:
    """The words in one letter for each setting, under S_k."""
    seeds = defaultdict(list)
    for settings in _reduced_words(cell, family.parent):
        size = len(set(settings))
        for representation, seed in _place(Word(settings, (None,) * size), [()] * size, cell.k):
            seeds[representation].append(seed)
    return _blocks(seeds)


def marginal_blocks(cell: Cell, family: Family = WHOLE_LEVEL) -> list[Block]:
    """The words in y and the letters of the settings 2..k, under S_n ≀ S_{k−1}."""
    seeds = defaultdict(list)
    for settings in _reduced_words(cell, family.marginal):
        choices: list[list[tuple[Shape, Tensor | None]]] = []
        for setting in range(len(set(settings))):
            letters = settings.count(setting)
            choices.append(list(outcome_tensors(letters, cell.n, family.is_lean)))
            if not family.is_lean or (setting, letters) == (0, 1):
                choices[-1].append((SELECTED, None))
        for choice in product(*choices):
            kinds = [kind for kind, _ in choice]
            selected = kinds.count(SELECTED)
            if selected <= 1 and len(kinds) - selected < cell.k:
                word = Word(settings, tuple(tensor for _, tensor in choice))
                for representation, seed in _place(word, kinds, cell.k, has_selected=True):
                    seeds[representation].append(seed)
    return _blocks(seeds)


def _reduced_words(cell: Cell, patterns: Patterns) -> Iterator[Labels]:
    for length in range(cell.level + 1):
        for settings in set_partitions(length):
            is_reduced = all(a != b for a, b in pairwise(settings))
            if is_reduced and len(set(settings)) <= cell.k and (patterns is None or settings in patterns):
                yield settings


def _place(
    word: Word, kinds: Sequence[Shape], k: int, has_selected: bool = False
) -> Iterator[tuple[Representation, Seed]]:
    """Yield the independent ways to put the settings of a word, with these outcome representations, into tableaux."""
    sizes = {SELECTED: 1} if has_selected else {}
    sizes |= {kind: kinds.count(kind) for kind in sorted(set(kinds) - {(), SELECTED})}
    if rest := k - sum(sizes.values()):
        sizes[()] = rest
    for tableaux in product(*(skew_tableaux(size, kinds.count(kind)) for kind, size in sizes.items())):
        rows_left, first_row = {}, 0
        for kind, (shape, rows) in zip(sizes, tableaux, strict=True):
            rows_left[kind] = iter([first_row + row for row in rows])
            first_row += len(shape)
        representation = tuple((kind, shape) for kind, (shape, _) in zip(sizes, tableaux, strict=True))
        yield representation, Seed(word, tuple(next(rows_left[kind]) for kind in kinds))


def _blocks(seeds: dict[Representation, list[Seed]]) -> list[Block]:
    blocks = []
    for representation, block_seeds in seeds.items():
        rows: list[range] = []
        columns: list[tuple[int, ...]] = []
        for _, shape in representation:
            for length in shape:
                start = rows[-1].stop if rows else 1
                rows.append(range(start, start + length))
            columns += columns_of(rows[-len(shape) :])
        blocks.append(Block(representation, tuple(rows), tuple(columns), tuple(block_seeds)))
    return blocks
