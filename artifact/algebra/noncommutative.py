"""Polynomials in letters that do not commute, and their rewriting.

Letters are any hashable values. Coefficients come from any exact ring in which only zero is false: integers, `fmpq`,
rational functions, exact matrices. Products are free; relations act only in `rewritten`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from math import prod
from typing import Any

from flint import fmpq

Word = tuple[Any, ...]

Rule = Callable[[Word], "Polynomial | None"]
"""What a word becomes in one step, or None if the rule does not apply to it."""


class Polynomial:
    """A sum of words with coefficients. In arithmetic, anything else is a multiple of the empty word."""

    def __init__(self, terms: Iterable[tuple[Word, Any]] = ()) -> None:
        totals: dict[Word, Any] = {}
        for word, coefficient in terms:
            totals[word] = totals[word] + coefficient if word in totals else coefficient
        self.terms = {word: total for word, total in totals.items() if total}

    def __add__(self, other: Any) -> Polynomial:
        return Polynomial([*self.terms.items(), *_lifted(other).terms.items()])

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Any) -> Polynomial:
        return self + -other

    def __rsub__(self, other: Any) -> Polynomial:
        return -self + other

    def __mul__(self, other: Any) -> Polynomial:
        pairs = product(self.terms.items(), _lifted(other).terms.items())
        return Polynomial((u + v, a * b) for (u, a), (v, b) in pairs)

    def __rmul__(self, other: Any) -> Polynomial:
        return _lifted(other) * self

    def __truediv__(self, scalar: Any) -> Polynomial:
        return self * (fmpq(1, scalar) if isinstance(scalar, int) else 1 / scalar)

    def __pow__(self, exponent: int) -> Polynomial:
        if exponent < 0:
            raise ValueError("a polynomial has no negative power")
        return prod([self] * exponent, start=monomial())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: Any) -> bool:
        return not self - other

    def __repr__(self) -> str:
        return f"Polynomial({list(self.terms.items())})"

    def adjoint(self, star: Callable[[Any], Any] = lambda letter: letter) -> Polynomial:
        """Reverse each word and apply `star` to its letters. Coefficients are taken to be real."""
        return Polynomial((tuple(map(star, reversed(word))), value) for word, value in self.terms.items())

    def evaluated(self, values: Mapping[Any, Any]) -> Any:
        """Put a value, such as an exact matrix or another polynomial, in the place of each letter."""
        return sum(prod(map(values.__getitem__, word)) * value for word, value in self.terms.items())

    def rewritten(self, *rules: Rule) -> Polynomial:
        """Apply to each word the first rule that fits, until none does. The rules must terminate."""
        finished, pending = [], self
        while pending:
            images: list[tuple[Word, Any]] = []
            for word, value in pending.terms.items():
                image = _first_image([word], rules)
                if image is None:
                    finished.append((word, value))
                else:
                    images += [(new, value * factor) for new, factor in image.terms.items()]
            pending = Polynomial(images)
        return Polynomial(finished)

    def traced(self, *rules: Rule) -> Polynomial:
        """Rewrite as under a trace, where a word equals its rotations. The least rotation stands for them all."""

        def cyclic_rule(word: Word) -> Polynomial | None:
            rotations = sorted(word[start:] + word[:start] for start in range(len(word))) or [word]
            return _first_image(rotations, rules) if word == rotations[0] else monomial(*rotations[0])

        return self.rewritten(cyclic_rule)


def monomial(*letters: Any) -> Polynomial:
    """Return the product of the letters; with none, the identity."""
    return Polynomial([(letters, 1)])


def subword_rule(length: int, replacement: Callable[..., Any]) -> Rule:
    """Return the rule that replaces the first run of `length` letters for which `replacement(*run)` is not None."""

    def rule(word: Word) -> Polynomial | None:
        for start in range(len(word) - length + 1):
            image = replacement(*word[start : start + length])
            if image is not None:
                head, tail = word[:start], word[start + length :]
                return Polynomial((head + middle + tail, value) for middle, value in _lifted(image).terms.items())
        return None

    return rule


def _first_image(words: Iterable[Word], rules: Iterable[Rule]) -> Polynomial | None:
    images = (rule(word) for rule, word in product(rules, words))
    return next((image for image in images if image is not None), None)


def _lifted(value: Any) -> Polynomial:
    if isinstance(value, float | complex):
        raise TypeError(f"the coefficient {value} is not exact")
    return value if isinstance(value, Polynomial) else Polynomial([((), value)])
