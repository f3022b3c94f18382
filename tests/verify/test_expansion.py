"""The expansion against one that lists every permutation and every outcome."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from math import prod

import pytest

from tests.verify.harness import MODULES


def group(parts):
    for images in product(*map(permutations, parts)):
        moves = {x: y for part, image in zip(parts, images, strict=True) for x, y in zip(part, image, strict=True)}
        inversions = sum(moves[a] > moves[b] for part in parts for a, b in combinations(sorted(part), 2))
        yield moves, (-1) ** inversions


def apply(parts, signed, polynomial):
    elements, result = list(group(parts)), Counter()
    for (moves, sign), (word, c) in product(elements, polynomial.items()):
        result[tuple((moves.get(x, x), f) for x, f in word)] += Fraction(c * sign**signed, len(elements))
    return {word: c for word, c in result.items() if c}


def written_out(seed, n):
    """A seed as a sum of words, whose letters are a setting and a function on the outcomes."""
    word, choices, result = seed["word"], [], Counter()
    for x in dict.fromkeys(word):
        choices.append([])
        for c, outcomes in seed.get("tensors", {}).get(str(x), [[1, [1] * word.count(x)]]):
            indices = sorted({a for a in outcomes if isinstance(a, str)})
            for values in product(range(1, n + 1), repeat=len(indices)):
                choices[-1].append((x, c, [values[indices.index(a)] if a in indices else a for a in outcomes]))
    for choice in product(*choices):
        outcomes = {x: iter(values) for x, _, values in choice}
        named = [(x, next(outcomes[x])) for x in word]
        letters = tuple((x, tuple(n * (c == a) - 1 for c in range(1, n + 1))) for x, a in named)
        result[letters] += prod(c for _, c, _ in choice)
    return result


def reduce(word, n):
    for i in range(len(word) - 1):
        (x, f), (other, g) = word[i : i + 2]
        if x == other:
            mean = sum(a * b for a, b in zip(f, g, strict=True)) // n
            rest = (x, tuple(a * b - mean for a, b in zip(f, g, strict=True)))
            shorter = [(w, c * mean) for w, c in reduce(word[:i] + word[i + 2 :], n)]
            return shorter + reduce((*word[:i], rest, *word[i + 2 :]), n)
    return [(word, 1)]


def partitions(count):
    result = [()]
    for _ in range(count):
        result = [(*p, label) for p in result for label in range(len(set(p)) + 1)]
    return [p for p in result if all(p.count(label) > 1 for label in p)]


def factors(x, letters, n):
    if x == 1:  # each letter is a multiple of y
        return [(None, prod(-f[1] for f in letters))]
    return [
        (p, prod(Fraction(sum(map(prod, zip(*part, strict=True))), n) for part in parts))
        for p in partitions(len(letters))
        for parts in [[[f for f, own in zip(letters, p, strict=True) if own == label] for label in set(p)]]
    ]


def slow_functionals(block, n):
    """Of the product of the first seed with R C R of the second."""
    left, right = (written_out(seed, n) for seed in block["seeds"])
    for parts, signed in (block["rows"], False), (block["columns"], True), (block["rows"], False):
        right = apply(parts, signed, right)
    totals = Counter()
    for (u, a), (v, b) in product(left.items(), right.items()):
        for key, value in functionals(u[::-1] + v, n):
            totals[key] += a * b * value
    return {key: value for key, value in totals.items() if value}


def functionals(letters, n):
    """Their values on one word, in which setting 1 is the selected one."""
    for word, c in reduce(letters, n):
        order = list(dict.fromkeys(x for x, _ in word))
        for choice in product(*(factors(x, [f for own, f in word if own == x], n) for x in order)):
            key = tuple(order.index(x) for x, _ in word), tuple(p for p, _ in choice)
            yield key, c * prod(value for _, value in choice)


def checker_functionals(block, k, n):
    settings = MODULES["settings"]
    reader = MODULES["blocks"].BlockReader(MODULES["kinds"].Rational(n, Fraction(0)), k, n, 5, marginal=True)
    read = reader.block(block | {"gram": [["1"], ["0", "1"]]})
    off_diagonal = settings.Block(read.columns, read.seeds, [[0, 0], [1, 0]], 1)
    scale, totals = prod(settings.denominators(off_diagonal)), Counter()
    for (left, right), weights in settings.gather([off_diagonal], scale).items():
        for places, weight in weights.items():
            for key, polynomial in MODULES["outcomes"].expand(left, right, places, 0):
                value = sum(c * n**i for i, c in enumerate(MODULES["arithmetic"].coefficients(polynomial)))
                totals[key] += Fraction(weight * value, scale)
    return {key: value for key, value in totals.items() if value}


def random_block(rng, k, n):
    def parts(*sizes):
        shuffled, cut = rng.sample(range(2, k + 1), k - 1), rng.choice(sizes)
        return [shuffled[:cut], shuffled[cut:][: rng.choice([0, 2])]]

    def outcomes(count):
        """An index that occurs once would sum to zero."""
        drawn = rng.choices([1, "a", "a"], k=count)
        return [a if a == "a" and drawn.count(a) > 1 else rng.randint(1, n) for a in drawn]

    def seed(word):
        tensors = {
            str(x): [[c, outcomes(word.count(x))] for c in (2, -3)[: rng.randint(1, 2)]]
            for x in sorted(set(word) - {1})
        }
        return {"word": word, "tensors": tensors}

    word, alphabet = [], rng.sample(range(1, k + 1), rng.choice([2, 3]))
    for _ in range(rng.randint(2, 5)):
        word.append(rng.choice([x for x in alphabet if [x] != word[-1:]]))
    other = rng.choice([word, word[::-1], word[1:] if set(word[1:]) != {1} else word])
    return {"rows": parts(1, 2, 3), "columns": parts(0, 2, 2, 3), "seeds": [seed(word), seed(other)]}


@pytest.mark.parametrize(("k", "n"), [(3, 2), (3, 4), (4, 3), (5, 2)])
def test_random_products_expand_as_they_do_written_out(k, n):
    rng, nonzero = random.Random(100 * k + n), 0
    MODULES["limits"].work.steps = 0
    while nonzero < 15:
        block = random_block(rng, k, n)
        if prod(len(written_out(seed, n)) for seed in block["seeds"]) > 40:
            continue
        expected = slow_functionals(block, n)
        assert checker_functionals(block, k, n) == expected, block
        nonzero += bool(expected)


@pytest.mark.parametrize("n", [3, 5])
def test_the_example_in_the_proof_of_soundness(n):
    seed = {"word": [1, 2], "tensors": {"2": [[1, [1]]]}}
    block = {"rows": [[2, 3]], "columns": [[2, 4]], "seeds": [seed, seed]}
    f_y_f, empty_word = ((0, 1, 0), ((0, 0), None)), ((), ())
    expected = {f_y_f: Fraction((n - 2) * (n - 1), 8), empty_word: Fraction((n - 1) ** 2, 8)}
    assert checker_functionals(block, 4, n) == slow_functionals(block, n) == expected
