"""Multiplies two seeds and averages over the outcomes. Here n is always an indeterminate."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod

from arithmetic import Polynomial, Value, power
from limits import work

Labels = tuple[int, ...]
Outcomes = tuple[int | str, ...]
Tensor = tuple[tuple[int, Outcomes], ...]
# A word up to renaming, and for each of its settings a partition of its letters, or None if they are all y.
Functional = tuple[Labels, tuple[Labels | None, ...]]
Expansion = list[tuple[Functional, Value]]

N = Polynomial([0, 1])
ABSENT: Tensor = ((1, ()),)

# Nothing here depends on k or n, so what one file has worked out serves the next.
remembered = lru_cache(maxsize=2**17)


@dataclass(frozen=True, eq=False)
class Shape:
    """A seed whose settings are renamed 0, 1, ..., with one tensor for each."""

    word: Labels
    tensors: tuple[Tensor, ...]


# Equal shapes are one object, which is quick to hash.
shape = remembered(Shape)


def pattern(sequence: Sequence[Hashable]) -> Labels:
    """Rename the items 0, 1, ... in order of first appearance."""
    distinct = list(dict.fromkeys(sequence))
    return tuple(map(distinct.index, sequence))


@remembered
def expand(left: Shape, right: Shape, places: Labels, selected: int | None) -> Expansion:
    """The functionals of left* right, where setting i of right is renamed places[i] and `selected` carries y."""
    u, v = left.word, tuple(places[setting] for setting in right.word)
    work.spend(100)
    if any(setting != selected and (u + v).count(setting) == 1 for setting in u + v):
        return []  # a lone letter has mean zero
    lefts, rights = dict(enumerate(left.tensors)), dict(zip(places, right.tensors, strict=True))
    work.spend(500 + 10 * sum(map(len, left.tensors + right.tensors)))
    expansion: Expansion = []
    # Two letters of one setting multiply to a constant, which lets the next two meet, plus one merged letter.
    for depth in range(len(u) + 1):
        merged = u[depth : depth + 1] if u[depth : depth + 1] == v[depth : depth + 1] else ()
        word = u[depth:][::-1] + v[depth + len(merged) :]
        shares = [
            selected_share(u[:depth].count(x), x in merged)
            if x == selected
            else share(lefts.get(x, ABSENT), rights.get(x, ABSENT), u[:depth].count(x), x in merged)
            for x in dict.fromkeys(word + u[:depth])
        ]
        for choice in product(*shares):
            work.spend(100 * len(choice))
            partitions = tuple(partition for partition, _ in choice[: len(set(word))])
            expansion.append(((pattern(word), partitions), prod(value for _, value in choice)))
        if not merged:
            break
    return expansion


@remembered
def selected_share(contracted: int, merged: bool) -> list[tuple[Labels | None, Value]]:
    """y y = (n - 1) + (n - 2) y."""
    return [(None, power(N - 1, contracted) * power(N - 2, merged))]


@remembered
def share(left: Tensor, right: Tensor, contracted: int, merged: bool) -> list[tuple[Labels | None, Value]]:
    """One setting's factor for each partition, without singletons, of the letters that it has left.

    Positions count through left and then right. The first `contracted` pairs have become their mean. If `merged`,
    the next pair has become one letter: its product less its mean.
    """
    a, b = len(left[0][1]), len(right[0][1])
    pairs = [{i, a + i} for i in range(contracted + merged)]
    letters = [{i} for i in reversed(range(len(pairs), a))] + pairs[contracted:]
    letters += [{a + i} for i in range(len(pairs), b)]
    result: list[tuple[Labels | None, Value]] = []
    for partition in product(range(len(letters) // 2), repeat=len(letters)):
        if partition == pattern(partition) and 1 not in map(partition.count, partition):
            parts = [{i for j, x in enumerate(letters) if partition[j] == part for i in x} for part in set(partition)]
            value = moment(left, right, pairs[:contracted] + parts)
            if merged:
                value -= moment(left, right, pairs + [part - pairs[-1] for part in parts])
            result.append((partition, value))
    return result


def moment(left: Tensor, right: Tensor, parts: list[set[int]]) -> Value:
    """Sum, over the terms of both tensors, the product over the parts of the mean of their letters' product."""
    terms = coincidences(left, right)
    work.spend(70 * len(terms) * (1 + len(parts)))
    return sum(
        weight * prod(mean(tuple(outcomes[i] for i in part)) for part in parts) for outcomes, weight in terms.items()
    )


@remembered
def mean(outcomes: Labels) -> Value:
    """The mean over c of the product of n [c = a] - 1 over the outcomes a."""
    geometric = sum(power(1 - N, i) for a in set(outcomes) for i in range(outcomes.count(a)))
    return (-1) ** len(outcomes) * (1 - geometric)


@remembered
def coincidences(left: Tensor, right: Tensor) -> dict[Labels, Value]:
    """The total coefficient, in the product of two tensors, of each pattern of equal outcomes."""
    totals: dict[Labels, Value] = {}
    for (a, first), (b, second) in product(left, right):
        apart = tuple(x.upper() if isinstance(x, str) else x for x in second)  # each term has its own sums
        for outcomes, count in summed(first + apart):
            work.spend(50)
            totals[outcomes] = totals.get(outcomes, 0) + count * (a * b)
    return totals


def summed(outcomes: Outcomes) -> Iterator[tuple[Labels, Value]]:
    """Let each summed index in turn equal an outcome that is already named, or one of the others."""
    index = next((x for x in outcomes if isinstance(x, str)), None)
    if index is None:
        yield pattern(outcomes), 1
        return
    named = {x for x in outcomes if isinstance(x, int)}
    for outcome in [*named, max(named, default=0) + 1]:
        for result, count in summed(tuple(outcome if x == index else x for x in outcomes)):
            work.spend(50)
            yield result, count if outcome in named else count * (N - len(named))
