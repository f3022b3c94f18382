"""Conditional moments M_m: the mean of S_j^m over the strings j with one outcome fixed.

The letter A is the fixed effect, and B, C, … are the effects selected from the other settings.
"""

from collections import defaultdict
from functools import cache
from string import ascii_uppercase
from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.relations import completeness, idempotence, pair_unbiasedness, triple_unbiasedness
from artifact.algebra.symbolic import FORMAL_N, LAMBDA, Expr, K, N, T

FIXED, AVERAGED = ascii_uppercase[0], ascii_uppercase[1:]

PAIR_RULES: tuple[Rule, ...] = (idempotence, completeness(AVERAGED, FORMAL_N), pair_unbiasedness(FORMAL_N))
"""What holds under the mean for pairwise unbiased measurements."""

TRIPLE_RULES: tuple[Rule, ...] = (*PAIR_RULES, triple_unbiasedness(FORMAL_N))
"""What holds under the mean if every sub-triple is a 3-UM."""


def patterns(length: int) -> list[str]:
    """Return the words of this length up to renaming of the averaged settings, which appear in alphabetical order."""
    words = [""]
    for _ in range(length):
        words = [word + letter for word in words for letter in FIXED + AVERAGED[: _count_averaged(word) + 1]]
    return words


def survivors(words: list[str], rules: tuple[Rule, ...]) -> list[str]:
    """Return the words other than A and 1 that are left when each of these is rewritten."""
    left = {"".join(rest) for word in words for rest in monomial(*word).rewritten(*rules).terms}
    return sorted(left - {FIXED, ""})


@cache
def general_moment(m: int, rules: tuple[Rule, ...]) -> tuple[Expr, Expr]:
    """Return a and b with M_m = aA + b, or raise ValueError if the rules leave other words.

    A pattern with i averaged settings stands for q_i = (k−1)(k−2)⋯(k−i) words; the q_i are kept as variables.
    """
    by_count: dict[int, list[Any]] = defaultdict(list)
    for word in patterns(m):
        by_count[_count_averaged(word)].append((tuple(word), FORMAL_N**0))
    a = b = sp.S.Zero
    for count, terms in by_count.items():
        mean = {"".join(word): value.as_expr() for word, value in Polynomial(terms).rewritten(*rules).terms.items()}
        a += _multiplicity(count) * mean.pop(FIXED, 0)
        b += _multiplicity(count) * mean.pop("", 0)
        if mean:
            raise ValueError(f"the rules do not reduce {', '.join(mean)}")
    return sp.expand(a), sp.expand(b)


def moment(m: int, rules: tuple[Rule, ...], k: Expr = K, n: Expr = N) -> tuple[Expr, Expr]:
    """Return a and b with M_m = aA + b, for k settings with n outcomes."""
    values = {_multiplicity(count): sp.ff(k - 1, count) for count in range(1, m + 1)} | {N: sp.S(n)}
    a, b = general_moment(m, rules)
    return a.xreplace(values), b.xreplace(values)


def criterion_defects(spectrum: Expr, rules: tuple[Rule, ...], k: Expr, n: Expr) -> tuple[Expr, Expr]:
    """Return α − λ/k and β − (1 − λ/k) as rational functions of λ, where mean(p(S_j)) = αA + β(1 − A)/(n − 1).

    `spectrum` is a polynomial in t with simple zeros, of which λ is one; p is 1 at λ and 0 at the others.
    """
    others = sp.Poly(sp.quo(spectrum, T - LAMBDA, T), T)
    terms = [(coefficient, *moment(m, rules, k, n)) for (m,), coefficient in others.terms()]
    alpha = sum(coefficient * (a + b) for coefficient, a, b in terms)
    beta = sum(coefficient * b for coefficient, _, b in terms) * (n - 1)
    at_lambda = others.as_expr().subs(T, LAMBDA)
    return alpha / at_lambda - LAMBDA / k, beta / at_lambda - (1 - LAMBDA / k)


def _count_averaged(word: str) -> int:
    return len(set(word) - {FIXED})


def _multiplicity(count: int) -> Expr:
    return sp.Symbol(f"q{count}") if count else sp.S.One
