"""Checks that no 3-UM has three outcomes: the format kfold-no-go/1."""

from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import Any

from arithmetic import times
from limits import MAX_NO_GO_WORD, MAX_TERMS, common_multiple, require, work
from syntax import integer, items, number, record, text


def check_no_go(certificate: dict[str, Any]) -> str:
    """Return the theorem that the certificate proves."""
    record(certificate, "a certificate", ["format", "k", "n", "weight", "square", "relations"])
    for key in ("k", "n"):
        integer(certificate[key], key, 3, 3)
    weight = number(certificate["weight"], "weight")
    require(weight > 0, "weight must be positive")
    square = [items(term, "a term", 2, 2) for term in items(certificate["square"], "square", most=MAX_TERMS)]
    f = [(number(c, "a coefficient"), read_word(word)) for c, word in square]
    relations = [term for entry in items(certificate["relations"], "relations") for term in read_relation(entry)]
    scale = common_multiple([weight.denominator, *(c.denominator for c, _ in f + relations)])

    def cleared(*factors: Fraction | int) -> int:
        return reduce(times, (times(c.numerator, scale // c.denominator) for c in factors))

    totals = Counter({"": cleared(1, 1, 1)})
    for (a, u), (b, v) in product(f, f):
        totals[reduced(inverse(u) + v)] += cleared(weight, a, b)
    for c, word in relations:
        totals[reduced(word)] -= cleared(c, 1, 1)
    require(not any(totals.values()), "the relations do not add up to 1 + weight f*f")
    return "no k = 3 measurements with n = 3 outcomes form a 3-UM, on any non-zero Hilbert space"


def read_word(value: Any) -> str:
    reason = f"a word must be a string of at most {MAX_NO_GO_WORD} letters from XYZxyz"
    return text(value, f"[XYZxyz]{{0,{MAX_NO_GO_WORD}}}", reason)


def read_relation(entry: Any) -> list[tuple[Fraction, str]]:
    """The terms of c u T v."""
    c, u, relation, v = items(entry, "an entry of relations", 4, 4)
    g, j, m = items(relation, "a relation", 3, 3)
    c, u, m, v = number(c, "a coefficient"), read_word(u), read_word(m), read_word(v)
    g, j = text(g, "[XYZ]", "G must be X, Y or Z"), integer(j, "j", 0, 2)
    require(m != "" and len(set(g + m.upper())) == 1 + len(m), "m must have one letter each of one or both others")
    return [(c, u + g * (i + j) + middle + inverse(g * i) + v) for i in range(3) for middle in {m, m[::-1]}]


def inverse(word: str) -> str:
    return word[::-1].swapcase()


def reduced(word: str) -> str:
    """The normal form in Z_3 * Z_3 * Z_3: capitals only, and never three alike in a row."""
    work.spend(5 * len(word))
    result = ""
    for letter in word.replace("x", "XX").replace("y", "YY").replace("z", "ZZ"):
        result = (result + letter).removesuffix(3 * letter)
    return result
