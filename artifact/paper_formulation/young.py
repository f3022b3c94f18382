"""The irreducible representations of an alphabet's group, each with a Young symmetriser.

One of S_m ≀ S_l shares out the l settings among the partitions α of m, and gives each share a partition β of its
size. The tableaux of α and β have a row group R and a column group, whose signed sum is C. Then C·ΣR has rank one on
this representation and vanishes on all others.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, combinations, combinations_with_replacement, pairwise, permutations, product
from math import factorial, prod

from artifact.paper_formulation.words import Alphabet, Family, Letter, Word

Shape = tuple[int, ...]

Share = tuple[range, Shape, Shape]
"""(settings, α, β)."""

Column = list[list[Letter]]
"""The cells that a column permutes: single letters in a tableau of α, all letters of a setting in one of β."""


@dataclass(frozen=True)
class Symmetriser:
    dimension: int
    """Of the representation."""
    rows: dict[Letter, Letter]
    """The first letter that R can move each letter to."""
    columns: list[Column]

    def antisymmetrise(self, polynomial: Mapping[Word, int]) -> Mapping[Word, int]:
        """Apply C, one column at a time."""
        for column in self.columns:
            image: dict[Word, int] = defaultdict(int)
            for cells in permutations(column):
                sign = (-1) ** sum(a > b for a, b in combinations(cells, 2))
                move = dict(zip(chain(*column), chain(*cells), strict=True))
                for word, coefficient in polynomial.items():
                    image[tuple(map(move.get, word, word))] += sign * coefficient
            polynomial = {word: coefficient for word, coefficient in image.items() if coefficient}
        return polynomial


def symmetrisers(alphabet: Alphabet, length: int) -> Iterator[Symmetriser]:
    """Yield one for each representation that can occur in words of at most this length."""
    for choice in product(*(_representations(family, length) for family in alphabet.families)):
        dimension = prod(factorial(len(family.settings)) for family in alphabet.families)
        rows: dict[Letter, Letter] = {}
        columns: list[Column] = []
        for settings, alpha, beta in chain(*choice):
            outcomes = range(sum(alpha))
            dimension = dimension // _hooks(beta) * (factorial(len(outcomes)) // _hooks(alpha)) ** len(settings)
            setting_rows, outcome_rows = _tableau(beta, settings), _tableau(alpha, outcomes)
            for xs, labels in product(setting_rows, outcome_rows):
                rows |= dict.fromkeys(product(xs, labels), (xs[0], labels[0]))
            for x, column in product(settings, _long_columns(outcome_rows)):
                columns.append([[(x, a)] for a in column])
            for column in _long_columns(setting_rows):
                columns.append([list(product([x], outcomes)) for x in column])
        yield Symmetriser(dimension, rows, columns)


def _representations(family: Family, length: int) -> Iterator[list[Share]]:
    """A word needs a letter for each box below the first row of a setting's α, and of the β of the trivial α."""
    trivial, *others = _partitions(family.outcomes, length)
    for count in range(min(length, len(family.settings)) + 1):
        for alphas in combinations_with_replacement(others, count):
            spare = length - sum(sum(alpha[1:]) for alpha in alphas)
            if spare >= 0:
                sizes = Counter({trivial: len(family.settings) - count}) + Counter(alphas)
                shares = _tableau(tuple(sizes.values()), family.settings)
                for betas in product(*(_partitions(m, spare if a == trivial else m) for a, m in sizes.items())):
                    yield list(zip(shares, sizes, betas, strict=True))


def _partitions(total: int, depth: int) -> list[Shape]:
    """Return the partitions with at most `depth` boxes below the first row, the one-row partition first."""
    return [(total,)] + [
        (total - below, *rest)
        for below in range(1, min(depth, total - 1) + 1)
        for rest in _partitions(below, below)
        if rest[0] <= total - below
    ]


def _tableau(shape: Shape, labels: range) -> list[range]:
    return [labels[start:stop] for start, stop in pairwise(accumulate(shape, initial=0))]


def _long_columns(rows: Sequence[range]) -> list[list[int]]:
    """Return the columns with more than one box."""
    columns = []
    for j in range(len(rows[1]) if len(rows) > 1 else 0):
        columns.append([row[j] for row in rows if j < len(row)])
    return columns


def _hooks(shape: Shape) -> int:
    """Return the product of the hook lengths: the order of the symmetric group over the dimension of `shape`."""
    hooks = []
    for i, row in enumerate(shape):
        for j in range(row):
            boxes_below = sum(j < lower for lower in shape[i + 1 :])
            hooks.append(row - j + boxes_below)
    return prod(hooks)
