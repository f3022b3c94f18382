"""Checks that no 3-UM has three outcomes, in the format kfold-no-go/1: the last section of docs/soundness.md.

Each measurement of such a 3-UM gives a unitary of order three: X, Y and Z. A certificate lists polynomials in them
that would be zero, and shows that they add up to 1 + weight f*f, which is at least 1.

A word is a string over XYZxyz, in which a small letter is the inverse of its capital.
"""

from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import Any

from arithmetic import times
from limits import MAX_NO_GO_WORD, MAX_TERMS, common_multiple, require, work
from syntax import integer, items, number, record, text

Terms = list[tuple[Fraction, str]]
"""A polynomial: its coefficients and words."""


def check_no_go(certificate: dict[str, Any]) -> str:
    """Return the theorem that the certificate proves."""
    record(certificate, "a certificate", ["format", "k", "n", "weight", "square", "relations"])
    for key in ("k", "n"):
        integer(certificate[key], key, 3, 3)
    weight = number(certificate["weight"], "weight")
    require(weight > 0, "weight must be positive")
    f = read_square(certificate["square"])
    relations: Terms = []
    for entry in items(certificate["relations"], "relations"):
        relations += read_relation(entry)
    require(adds_up(relations, weight, f), "the relations do not add up to 1 + weight f*f")
    return "no k = 3 measurements with n = 3 outcomes form a 3-UM, on any non-zero Hilbert space"


def adds_up(relations: Terms, weight: Fraction, f: Terms) -> bool:
    """Whether each reduced word has the coefficient zero in 1 + weight f*f - relations."""
    scale = common_multiple([weight.denominator, *(c.denominator for c, _ in f + relations)])

    def scaled_product(a: Fraction | int, b: Fraction | int, c: Fraction | int) -> int:
        """scale^3 a b c."""
        return reduce(times, (times(x.numerator, scale // x.denominator) for x in (a, b, c)))

    totals = Counter({"": scaled_product(1, 1, 1)})
    for (a, u), (b, v) in product(f, f):
        totals[reduced(inverse(u) + v)] += scaled_product(weight, a, b)
    for c, word in relations:
        totals[reduced(word)] -= scaled_product(c, 1, 1)
    return not any(totals.values())


def read_square(value: Any) -> Terms:
    """The polynomial f."""
    terms = [items(term, "a term", 2, 2) for term in items(value, "square", most=MAX_TERMS)]
    return [(number(c, "a coefficient"), read_word(word)) for c, word in terms]


def read_relation(entry: Any) -> Terms:
    """The terms of c u T v, where T = sum over i = 0, 1, 2 of H^(i + j) M H^(-i) is zero on a 3-UM.

    H is a generator. M is m, if that is one letter, and else m plus its reverse. Each letter of m must belong to a
    generator of its own, other than H: for any other m, T need not be zero.
    """
    c, u, relation, v = items(entry, "an entry of relations", 4, 4)
    h, j, m = items(relation, "a relation", 3, 3)
    c = number(c, "a coefficient")
    u, m, v = read_word(u), read_word(m), read_word(v)
    h = text(h, "[XYZ]", "H must be X, Y or Z")
    j = integer(j, "j", 0, 2)
    generators = h + m.upper()
    require(m != "" and len(set(generators)) == len(generators), "m must have one letter each of one or both others")

    terms = []
    for i, middle in product(range(3), {m, m[::-1]}):
        terms.append((c, u + h * (i + j) + middle + inverse(h * i) + v))
    return terms


def read_word(value: Any) -> str:
    reason = f"a word must be a string of at most {MAX_NO_GO_WORD} letters from XYZxyz"
    return text(value, f"[XYZxyz]{{0,{MAX_NO_GO_WORD}}}", reason)


def inverse(word: str) -> str:
    """Also the adjoint, since the letters are unitary."""
    return word[::-1].swapcase()


def reduced(word: str) -> str:
    """The word rewritten by X^3 = Y^3 = Z^3 = 1 alone: capitals only, and never three alike in a row."""
    work.spend(5 * len(word))
    result = ""
    for letter in word.replace("x", "XX").replace("y", "YY").replace("z", "ZZ"):
        result = (result + letter).removesuffix(3 * letter)
    return result
