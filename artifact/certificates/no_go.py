"""Finding the certificate that no 3-UM has three outcomes. `docs/certificates.md` gives the format.

The three measurements generate the rational group algebra of Z_3 ∗ Z_3 ∗ Z_3. We write 1 + 2 f*f as a combination of
products u·T·v of the 3-UM relations T with words. On a 3-UM it would be both zero and at least 1.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import permutations, product

from flint import fmpq

from artifact.algebra.sparse import Elimination
from artifact.errors import ComputationError

FORMAT = "kfold-no-go/1"

GENERATORS = "XYZ"
"""A small letter is the inverse, and so the square, of its capital."""

SQUARE = {"XYZ": 1, "xYZx": -1, "yZXy": -1, "zXYz": -1}
WEIGHT = 2
DEGREE = 8
"""The most letters in a product u·T·v, which is the degree of f*f."""

Relation = tuple[str, int, str]
"""(G, j, m) stands for Σ_i G^(i+j) m̂ G^(−i), where m̂ sums the orderings of the letters of m."""
Multiple = tuple[str, Relation, str]


def find_no_go_certificate(*, pairs_only: bool = False) -> str:
    """Return the certificate as JSON. With the pair relations alone there is none: three qutrit MUBs satisfy them."""
    target = Counter({"": 1})
    for (left, a), (right, b) in product(SQUARE.items(), repeat=2):
        target[_reduce(left[::-1].swapcase() + right)] += WEIGHT * a * b
    multiples = list(_multiples(pairs_only))
    equations: dict[str, dict[Multiple, fmpq]] = defaultdict(dict, {word: {} for word in target})
    for multiple in multiples:
        for word, count in _expand(*multiple).items():
            equations[word][multiple] = fmpq(count)
    try:
        elimination = Elimination(list(equations.values()), [fmpq(target[word]) for word in equations])
    except ArithmeticError:
        raise ComputationError(f"1 + {WEIGHT} f*f is no combination of these relations in degree {DEGREE}") from None
    combination = elimination.correct(dict.fromkeys(multiples, fmpq(0)))
    certificate = {
        "format": FORMAT,
        "k": 3,
        "n": 3,
        "weight": str(WEIGHT),
        "square": [[str(coefficient), word] for word, coefficient in SQUARE.items()],
        "relations": [[str(value), *multiple] for multiple, value in sorted(combination.items()) if value],
    }
    return json.dumps(certificate, separators=(",", ":")) + "\n"


def _reduce(word: str) -> str:
    """Return the word for the same group element in which neighbours belong to different generators."""
    reduced = ""
    for letter in word:
        if reduced[-1:] == letter:
            reduced = reduced[:-1] + letter.swapcase()
        elif reduced[-1:] == letter.swapcase():
            reduced = reduced[:-1]
        else:
            reduced += letter
    return reduced


def _expand(left: str, relation: Relation, right: str) -> Counter[str]:
    generator, shift, middle = relation
    return Counter(
        _reduce(left + generator * (i + shift) + "".join(ordering) + generator.lower() * i + right)
        for i in range(3)
        for ordering in permutations(middle)
    )


def _multiples(pairs_only: bool) -> Iterator[Multiple]:
    """Yield the products u·T·v of at most DEGREE letters that can contribute to 1 + 2 f*f.

    The exponent sums modulo 3 grade the algebra. Relations are homogeneous and f*f has grade zero, so only grade zero
    counts, and there the shift j is determined by the rest. A letter G next to T would only change j.
    """
    words = [[""]]
    while len(words) <= DEGREE - 3:
        words.append([w + a for w in words[-1] for a in "XxYyZz" if w[-1:].upper() != a.upper()])
    for degree, generator in product(range(DEGREE + 1), GENERATORS):
        first, second = (other + other.lower() for other in GENERATORS if other != generator)
        triples = [] if pairs_only else map("".join, product(first, second))
        for middle in *first, *second, *triples:
            free = degree - 2 - len(middle)
            for split in range(free + 1):
                for left, right in product(words[split], words[free - split]):
                    word = left + middle + right
                    grade = {g: (word.count(g.lower()) - word.count(g)) % 3 for g in GENERATORS}
                    shift = grade.pop(generator)
                    if not any(grade.values()) and generator not in (left[-1:] + right[:1]).upper():
                        yield left, (generator, shift, middle), right
