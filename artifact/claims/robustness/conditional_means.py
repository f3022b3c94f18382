"""Conditional moments M_m, in words: A is the fixed effect, and B, C, … are those of the averaged settings."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from string import ascii_uppercase
from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.relations import completeness, idempotence, pair_unbiasedness, triple_unbiasedness
from artifact.algebra.symbolic import FORMAL_N, LAMBDA, Expr, K, N, T, mu_factor

FIXED, AVERAGED = ascii_uppercase[0], ascii_uppercase[1:]

PROJECTIVE_RULES: tuple[Rule, ...] = (idempotence, completeness(AVERAGED, FORMAL_N))
"""What holds under the mean for any projective measurements."""

PAIR_RULES: tuple[Rule, ...] = (*PROJECTIVE_RULES, pair_unbiasedness(FORMAL_N))
"""What holds under the mean for pairwise unbiased measurements."""

TRIPLE_RULES: tuple[Rule, ...] = (*PAIR_RULES, triple_unbiasedness(FORMAL_N))
"""What holds under the mean if every sub-triple is a 3-UM."""

_INVERSE_N = sp.Symbol("u")
_RING, _LAMBDA, *_ = sp.ring([LAMBDA, K, _INVERSE_N], sp.QQ)


class IrreducibleWordsError(ValueError):
    """The rules leave words other than A and 1 in a moment."""


def patterns(length: int) -> list[str]:
    """Return the words of this length up to renaming of the averaged settings, which appear in alphabetical order."""
    words = [""]
    for _ in range(length):
        shorter, words = words, []
        for word in shorter:
            words += [word + letter for letter in FIXED + AVERAGED[: _count_averaged(word) + 1]]
    return words


def survivors(words: Iterable[str], rules: tuple[Rule, ...]) -> str:
    """Name the words other than A and 1 that are left when each of these is rewritten."""
    left: set[str] = set()
    for word in words:
        left.update(map("".join, monomial(*word).rewritten(*rules).terms))
    return ", ".join(sorted(left - {FIXED, ""})) or "none"


@cache
def general_moment(m: int, rules: tuple[Rule, ...]) -> tuple[Expr, Expr]:
    """Return a and b with M_m = aA + b, with the counts q_i as variables, or raise IrreducibleWordsError."""
    by_count: dict[int, list[Any]] = defaultdict(list)
    for word in patterns(m):
        by_count[_count_averaged(word)].append((tuple(word), FORMAL_N**0))
    a = b = sp.S.Zero
    for count, terms in by_count.items():
        mean = {"".join(word): value.as_expr() for word, value in Polynomial(terms).rewritten(*rules).terms.items()}
        a += _multiplicity(count) * mean.pop(FIXED, 0)
        b += _multiplicity(count) * mean.pop("", 0)
        if mean:
            raise IrreducibleWordsError(f"the rules do not reduce {', '.join(mean)}")
    return sp.expand(a), sp.expand(b)


@cache
def moment(m: int, rules: tuple[Rule, ...], k: Expr = K, n: Expr = N) -> tuple[Expr, Expr]:
    """Return a and b with M_m = aA + b, for k settings with n outcomes."""
    values = {_multiplicity(count): sp.ff(k - 1, count) for count in range(1, m + 1)} | {N: sp.S(n)}
    a, b = general_moment(m, rules)
    return a.xreplace(values), b.xreplace(values)


@cache
def moments_give_criterion(spectrum: Expr, zeros: Expr, rules: tuple[Rule, ...], k: Expr, n: Expr) -> bool:
    """Decide whether the mean of q(S_j) is q(λ) times the right side of Eq. (17), for q(t) = spectrum(t)/(t − λ).

    Here λ is any zero of `zeros`, a monic polynomial in t like `spectrum`; k and n are numbers or variables. With
    mean(q(S_j)) = aA + b, the conditions are a + b = q(λ) λ/k and (n − 1) b = q(λ)(1 − λ/k).
    """
    if _in_ring(spectrum) % _in_ring(zeros):
        return False
    quotient = at_lambda = a = b = _RING.zero
    # Horner's rule yields the coefficients of q, from the highest down.
    coefficients = sp.Poly(spectrum, T).all_coeffs()[:-1]
    for m, coefficient in zip(reversed(range(len(coefficients))), coefficients, strict=True):
        quotient = quotient * _LAMBDA + _in_ring(coefficient)
        at_lambda = at_lambda * _LAMBDA + quotient
        try:
            a_m, b_m = map(_in_ring, moment(m, rules, k, n))
        except IrreducibleWordsError:
            return False
        a, b = a + quotient * a_m, b + quotient * b_m
    settings, share = _in_ring(k), _in_ring(1 / sp.S(n))
    on_range = settings * (a + b) - at_lambda * _LAMBDA
    elsewhere = settings * (1 - share) * b - share * at_lambda * (settings - _LAMBDA)
    return not on_range % _in_ring(zeros) and not elsewhere % _in_ring(zeros)


def regime(degree: int, rules: tuple[Rule, ...]) -> dict[str, bool]:
    """Say whether the moments give Eq. (17) for each family of k and n with min(k, n − 1) ≤ `degree`."""
    holds = {}
    for size in range(2, degree + 1):
        factor = mu_factor(size, size, N)
        holds[f"k = {size}, any n"] = moments_give_criterion(T * factor, factor, rules, size, N)
    for size in range(2, degree + 2):
        whole = mu_factor(size, K, size)
        holds[f"n = {size}, any k"] = moments_give_criterion(whole, whole, rules, K, size)
    return holds


@cache
def _in_ring(expression: Expr) -> Any:
    """Return a polynomial in t, k and 1/n as one that is quick to compute with, and with λ for t."""
    return _RING(sp.expand(sp.S(expression).xreplace({T: LAMBDA, N: 1 / _INVERSE_N})))


def _count_averaged(word: str) -> int:
    return len(set(word) - {FIXED})


def _multiplicity(count: int) -> Expr:
    return sp.Symbol(f"q{count}") if count else sp.S.One
