"""Finding the certificate that no 3-UM has three outcomes. `docs/certificates.md` gives the format.

The three measurements generate the rational group algebra of Z_3 ∗ Z_3 ∗ Z_3. We write 1 + 2 f*f as a combination of
products u·T·v of the 3-UM relations T with words. On a 3-UM it would be both zero and at least 1.
"""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import permutations, product

from flint import fmpq

from artifact.errors import ComputationError

GENERATORS = "XYZ"
"""A small letter is the inverse, and so the square, of its capital."""

SQUARE = {"XYZ": 1, "xYZx": -1, "yZXy": -1, "zXYz": -1}
WEIGHT = 2
DEGREE = 8
"""The most letters in a product u·T·v, which is the degree of f*f."""

Polynomial = dict[str, fmpq]
Relation = tuple[str, int, str]
"""(G, j, m) stands for Σ_i G^(i+j) m̂ G^(−i), where m̂ sums the orderings of the letters of m."""
Multiple = tuple[str, Relation, str]


def find_no_go_certificate(*, pairs_only: bool = False) -> str:
    """Return the certificate as JSON. With the pair relations alone there is none: three qutrit MUBs satisfy them."""
    target = Counter({"": 1})
    for (left, a), (right, b) in product(SQUARE.items(), repeat=2):
        target[_reduce(left[::-1].swapcase() + right)] += WEIGHT * a * b
    combination = _express(target, {multiple: _expand(*multiple) for multiple in _multiples(pairs_only)})
    certificate = {
        "format": "kfold-no-go/1",
        "k": 3,
        "n": 3,
        "weight": str(WEIGHT),
        "square": [[str(coefficient), word] for word, coefficient in SQUARE.items()],
        "relations": [[str(coefficient), *multiple] for multiple, coefficient in sorted(combination.items())],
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


def _expand(left: str, relation: Relation, right: str) -> Polynomial:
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


def _express(target: Polynomial, rows: Mapping[Multiple, Polynomial]) -> dict[Multiple, fmpq]:
    """Return coefficients c with Σ c[m] rows[m] = target, by sparse Gaussian elimination over Q."""
    echelon: dict[str, Polynomial] = {}
    history = []
    # Pair relations first, each kind by its leading word: this order keeps the rows and the answer short.
    for multiple in sorted(rows, key=lambda multiple: (len(rows[multiple]), _leading_term(rows[multiple]))):
        remainder, quotients = _divide(rows[multiple], echelon)
        if remainder:
            _, lead = _leading_term(remainder)
            echelon[lead] = remainder
            history.append((lead, multiple, quotients))
    remainder, weights = _divide(target, echelon)
    if remainder:
        raise ComputationError(f"1 + {WEIGHT} f*f is no combination of these relations in degree {DEGREE}")
    combination = {}
    for lead, multiple, quotients in reversed(history):
        if weight := weights.get(lead):
            combination[multiple] = weight
            for earlier, quotient in quotients.items():
                weights[earlier] = weights.get(earlier, 0) - weight * quotient
    return combination


def _divide(polynomial: Polynomial, echelon: Mapping[str, Polynomial]) -> tuple[Polynomial, Polynomial]:
    """Cancel leading words while `echelon` has a row for them. Return what is left, and the multiple of each row."""
    remainder = {word: fmpq(value) for word, value in polynomial.items() if value}
    quotients = {}
    while remainder and (lead := _leading_term(remainder)[1]) in echelon:
        quotients[lead] = quotient = remainder[lead] / echelon[lead][lead]
        for word, value in echelon[lead].items():
            if difference := remainder.pop(word, 0) - quotient * value:
                remainder[word] = difference
    return remainder, quotients


def _leading_term(polynomial: Polynomial) -> tuple[int, str]:
    """Return the degree and the last word of that length."""
    return max(zip(map(len, polynomial), polynomial, strict=True))
