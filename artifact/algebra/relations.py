"""The relations between effects that the paper uses, as polynomials and as rewriting rules.

Except in `free_pvm`, a letter is a setting, and stands for the effect of the outcome selected there. The number of
outcomes n is an `fmpq`, or the variable of `symbolic.N`.
"""

from collections.abc import Hashable, Iterable
from itertools import permutations
from math import factorial
from typing import Any

from artifact.algebra.noncommutative import Polynomial, Rule, Word, monomial, subword_rule

idempotence = subword_rule(2, lambda x, y: monomial(x) if x == y else None)
"""XX → X."""

involution = subword_rule(2, lambda x, y: 1 if x == y else None)
"""AA → 1, for the observables of binary measurements."""

orthogonality = subword_rule(2, lambda p, q: monomial(p) * int(p == q) if p[0] == q[0] else None)
"""P_a P_b → δ_ab P_a, for the letters of `free_pvm`."""

unitarity = subword_rule(2, lambda u, v: 1 if u == star(v) else None)
"""UU* → 1 and U*U → 1, for letters that are texts."""


def star(letter: str) -> str:
    """Return the letter of the adjoint."""
    return letter.removesuffix("*") if letter.endswith("*") else letter + "*"


def free_pvm(setting: Hashable, n: int) -> list[Polynomial]:
    """Return n effects in letters (setting, outcome). The last is one minus the others, so completeness is built in."""
    effects = [monomial((setting, outcome)) for outcome in range(n - 1)]
    return [*effects, monomial() - sum(effects)]


def algebraic_relation(fixed: Any, settings: Iterable[Any], n: Any) -> Polynomial:
    """Return Σ X X_2 ⋯ X_l X − (l−1)! X / n^(l−1), summed over the orderings of the settings other than X = `fixed`."""
    others = [setting for setting in settings if setting != fixed]
    orderings = Polynomial(((fixed, *ordering, fixed), 1) for ordering in permutations(others))
    return orderings - monomial(fixed) * factorial(len(others)) / n ** len(others)


def completeness(averaged: Iterable[Any], n: Any) -> Rule:
    """Return the rule for a mean over the outcomes of these settings: one that occurs just once becomes 1/n."""
    settings = set(averaged)

    def rule(word: Word) -> Polynomial | None:
        for place, letter in enumerate(word):
            if letter in settings and word.count(letter) == 1:
                return monomial(*word[:place], *word[place + 1 :]) / n
        return None

    return rule


def pair_unbiasedness(n: Any) -> Rule:
    """Return XYX → X/n."""
    return subword_rule(3, lambda x, y, z: monomial(x) / n if x == z != y else None)


def triple_relation(n: Any) -> Rule:
    """Return XYZX → 2X/n² − XZYX, the relation of a 3-UM. It applies if Y sorts after Z, so that it terminates."""

    def replacement(x: Any, y: Any, z: Any, last: Any) -> Polynomial | None:
        if last != x or x in (y, z) or not y > z:
            return None
        return monomial(x, y, z, x) - algebraic_relation(x, (x, y, z), n)

    return subword_rule(4, replacement)


def sorting(sign: int) -> Rule:
    """Return BA → sign·AB, which sorts distinct letters that anticommute, for the sign −1, or commute, for 1."""
    if sign not in (1, -1):
        raise ValueError(f"{sign} is no sign")
    return subword_rule(2, lambda x, y: monomial(y, x) * sign if x > y else None)


def triple_unbiasedness(n: Any) -> Rule:
    """Return XYZXY → 2XY/n² − XZY/n, which is the relation of a 3-UM with X fixed, times Y."""

    def replacement(x: Any, y: Any, z: Any, *repeat: Any) -> Polynomial | None:
        if repeat != (x, y) or len({x, y, z}) < 3:
            return None
        return 2 * monomial(x, y) / n**2 - monomial(x, z, y) / n

    return subword_rule(5, replacement)
