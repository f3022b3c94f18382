"""Multiplies two seeds and takes the mean over outcomes: steps 4 and 6 of docs/soundness.md.

A letter y_a = n P_a - 1 is treated as the function c -> n [c = a] - 1 on the outcomes c of its setting. All values are
polynomials in an indeterminate n.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from arithmetic import Polynomial, Value, power
from limits import work

Labels = tuple[int, ...]

Outcomes = tuple[int | str, ...]
"""One for each letter of a setting, from left to right. A text is an index that is summed from 1 to n."""

Tensor = tuple[tuple[int, Outcomes], ...]
"""The terms (coefficient, outcomes) that a seed has for one setting."""

Partition = Labels
"""The number of the part that each letter is in: (0, 1, 1, 0) joins the first with the last, and the other two."""

Functional = tuple[Labels, tuple[Partition | None, ...]]
"""A word up to renaming, and for each of its settings a partition of its letters, or None if they are all y."""

Expansion = list[tuple[Functional, Value]]
"""The values of functionals on a product. Those that are not listed are zero."""

Share = list[tuple[Partition | None, Value]]
"""The factor that one setting contributes to a functional, for each partition that the functional may have there."""

N = Polynomial([0, 1])

ABSENT: Tensor = ((1, ()),)
"""The tensor of a setting that has no letter in a word."""

# Nothing here depends on k or n, so what one file has worked out serves the next.
remembered = lru_cache(maxsize=2**17)


@dataclass(frozen=True, eq=False)
class Shape:
    """A seed whose settings are renamed 0, 1, ..., with one tensor for each."""

    word: Labels
    tensors: tuple[Tensor, ...]


# Equal shapes are one object, which is quick to hash.
shape = remembered(Shape)


class Reduction(NamedTuple):
    """One term of a product of two reduced words."""

    contracted: Labels
    """The settings of the pairs of letters that have become constants."""
    merged: int | None
    """The setting of the pair that has become one letter, if there is one."""
    word: Labels
    """The settings of the letters that are left. It is reduced."""


@remembered
def expand(left: Shape, right: Shape, places: Labels, selected: int | None) -> Expansion:
    """The value of each functional on left* right.

    Setting i of `right` is renamed places[i]. The setting `selected` carries the letter y, and the outcomes of the
    others are averaged. On each term of the reduced product, a functional is a product of one share for each setting.
    """
    u = left.word
    v = tuple(places[setting] for setting in right.word)
    work.spend(100)
    if has_lone_letter(u + v, selected):
        return []
    work.spend(500 + 10 * sum(map(len, left.tensors + right.tensors)))
    left_tensors = dict(enumerate(left.tensors))
    right_tensors = dict(zip(places, right.tensors, strict=True))

    expansion: Expansion = []
    for term in reductions(u, v):
        # The settings of the word come first. Those after them have become constants, and give only a factor.
        shares = []
        for x in distinct(term.word + term.contracted):
            contracted, merged = term.contracted.count(x), x == term.merged
            if x == selected:
                shares.append(selected_share(contracted, merged))
            else:
                shares.append(share(left_tensors.get(x, ABSENT), right_tensors.get(x, ABSENT), contracted, merged))

        renamed_word, settings_in_word = pattern(term.word), len(set(term.word))
        for choice in product(*shares):
            work.spend(100 * len(choice))
            partitions = tuple(partition for partition, _ in choice[:settings_in_word])
            value = prod(factor for _, factor in choice)
            expansion.append(((renamed_word, partitions), value))
    return expansion


def has_lone_letter(word: Labels, selected: int | None) -> bool:
    """Whether an averaged setting occurs just once. Its letters sum to zero, so the word's mean is then zero."""
    return any(setting != selected and word.count(setting) == 1 for setting in word)


def reductions(u: Labels, v: Labels) -> Iterator[Reduction]:
    """The terms of u* v, for reduced words u and v. As u* is u reversed, their first letters meet.

    Two letters f and h of one setting multiply to f h = (f h - mean(f h)) + mean(f h). The bracket is one merged
    letter, which keeps the rest apart. The mean is a constant, which lets the next two letters meet.
    """
    depth = 0
    while depth < min(len(u), len(v)) and u[depth] == v[depth]:
        yield Reduction(contracted=u[:depth], merged=u[depth], word=u[depth:][::-1] + v[depth + 1 :])
        depth += 1
    yield Reduction(contracted=u[:depth], merged=None, word=u[depth:][::-1] + v[depth:])


@remembered
def selected_share(contracted: int, merged: bool) -> Share:
    """As y y = (n - 1) + (n - 2) y, each constant is n - 1, and a merged letter is n - 2 times y."""
    return [(None, power(N - 1, contracted) * power(N - 2, merged))]


@remembered
def share(left: Tensor, right: Tensor, contracted: int, merged: bool) -> Share:
    """The share of an averaged setting: its constants, times L_tau of the letters that it has left, for each tau.

    L_tau is the product, over the parts of the partition tau, of the mean of the product of a part's letters. The
    constant of a pair is such a mean too, and so counts as one more part.

    A merged letter is f h - mean(f h), and L_tau is linear in it. So its value is L_tau with both f and h in the place
    of that letter, less L_tau with f and h taken out of their part and made a part of their own.
    """
    # The letters of this setting are numbered through `left`, and then on through `right`.
    left_count, right_count = letter_count(left), letter_count(right)
    from_left = [{i} for i in range(left_count)]
    from_right = [{left_count + i} for i in range(right_count)]

    # Pair i is the letter i of each side. In the product, the letters of `left` stand in reverse order.
    paired = contracted + merged
    pairs = [from_left[i] | from_right[i] for i in range(paired)]
    constants, merged_letters = pairs[:contracted], pairs[contracted:]
    letters = from_left[paired:][::-1] + merged_letters + from_right[paired:]

    factors: Share = []
    for partition in partitions_without_singletons(len(letters)):
        parts = joined(letters, partition)
        value = moment(left, right, constants + parts)
        for pair in merged_letters:
            parts_without_pair = [part - pair for part in parts]
            value -= moment(left, right, [*constants, pair, *parts_without_pair])
        factors.append((partition, value))
    return factors


def letter_count(tensor: Tensor) -> int:
    _, outcomes = tensor[0]
    return len(outcomes)


def partitions_without_singletons(count: int) -> Iterator[Partition]:
    """Each has at most count/2 parts, which are numbered in their order of appearance."""
    for labels in product(range(count // 2), repeat=count):
        if labels == pattern(labels) and all(labels.count(label) > 1 for label in labels):
            yield labels


def joined(letters: list[set[int]], partition: Partition) -> list[set[int]]:
    """For each part, the numbers of all its letters. A merged letter has two."""
    parts: list[set[int]] = [set() for _ in set(partition)]
    for letter, part in zip(letters, partition, strict=True):
        parts[part] |= letter
    return parts


def moment(left: Tensor, right: Tensor, parts: list[set[int]]) -> Value:
    """The sum, over the terms of both tensors, of coefficient * product over the parts of mean(the part's letters)."""
    terms = coincidences(left, right)
    work.spend(70 * len(terms) * (1 + len(parts)))
    total: Value = 0
    for outcomes, coefficient in terms.items():
        value = coefficient
        for part in parts:
            value *= mean(tuple(outcomes[i] for i in sorted(part)))
        total += value
    return total


@remembered
def mean(outcomes: Labels) -> Value:
    """The mean over c of the product of n [c = a] - 1 over these outcomes a.

    With l factors, the product is (-1)^l (1 - n)^r at an outcome c that is listed r times. So the mean is
    (-1)^l (1 + the sum over the listed outcomes of ((1 - n)^r - 1)/n), and each such fraction is minus a geometric sum.
    """
    geometric_sums: Value = 0
    for outcome in set(outcomes):
        geometric_sums += sum(power(1 - N, i) for i in range(outcomes.count(outcome)))
    return (-1) ** len(outcomes) * (1 - geometric_sums)


@remembered
def coincidences(left: Tensor, right: Tensor) -> dict[Labels, Value]:
    """The total coefficient, in the product of two tensors, of each pattern of equal outcomes."""
    totals: dict[Labels, Value] = {}
    for (left_coefficient, left_outcomes), (right_coefficient, right_outcomes) in product(left, right):
        # Each term has its own sums, so the indices on the right get names that those on the left cannot have.
        renamed = tuple(x.upper() if isinstance(x, str) else x for x in right_outcomes)
        for outcomes, count in summed(left_outcomes + renamed):
            work.spend(50)
            totals[outcomes] = totals.get(outcomes, 0) + count * (left_coefficient * right_coefficient)
    return totals


def summed(outcomes: Outcomes) -> Iterator[tuple[Labels, Value]]:
    """Carry out the sums over the indices. Yields patterns of equal outcomes, each with the number of its terms.

    An index equals one of the r outcomes that are named so far, or one of the n - r others, which all act alike.
    """
    indices = [x for x in outcomes if isinstance(x, str)]
    if not indices:
        yield pattern(outcomes), 1
        return
    named = {x for x in outcomes if isinstance(x, int)}
    another = max(named, default=0) + 1
    ways: dict[int, Value] = dict.fromkeys(named, 1)
    ways[another] = N - len(named)
    for outcome in ways:
        substituted = tuple(outcome if x == indices[0] else x for x in outcomes)
        for result, count in summed(substituted):
            work.spend(50)
            yield result, count * ways[outcome]


def distinct(settings: Labels) -> Labels:
    """Each once, in order of first appearance."""
    return tuple(dict.fromkeys(settings))


def pattern(sequence: Sequence[Hashable]) -> Labels:
    """Rename the items 0, 1, ... in order of first appearance: (5, 2, 5) becomes (0, 1, 0)."""
    in_order = list(dict.fromkeys(sequence))
    return tuple(map(in_order.index, sequence))
