"""Sums of operators over indices whose range is a symbol, such as Σ_a P_{a|x} over n outcomes.

An expression is a non-commutative `Polynomial` whose letters carry indices. A sign Σ is a letter too, and binds its
index in all that follows it. Nothing is known of a letter but the rules handed to `simplified`, so what simplifies to
zero vanishes for every size of the ranges, in every dimension.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import count, permutations
from typing import Any, Literal, NamedTuple

from artifact.algebra.noncommutative import Polynomial, Rule, Word, monomial
from artifact.algebra.relations import star

Kind = Literal["sum", "real", "hermitian", "operator"]
Letter = Callable[..., Polynomial]

_unused_numbers = count()


class Index(NamedTuple):
    name: str
    range: str
    """What it runs over, such as "outcomes"."""


class _Factor(NamedTuple):
    name: str
    kind: Kind
    indices: tuple[Index, ...]

    def renamed(self, names: Mapping[Index, Index]) -> _Factor:
        indices = [names.get(index, index) for index in self.indices]
        return self._replace(indices=tuple(sorted(indices) if self.name == "δ" else indices))


class _Term(NamedTuple):
    """The sum, over the `summed` indices, of a product of real numbers and a word of operators."""

    summed: tuple[Index, ...]
    reals: tuple[_Factor, ...]
    operators: tuple[_Factor, ...]

    def word(self) -> Word:
        signs = [_Factor("Σ", "sum", (index,)) for index in self.summed]
        return (*signs, *self.reals, *self.operators)

    def renamed(self, names: Mapping[Index, Index]) -> _Term:
        return _Term(
            tuple(sorted(names.get(index, index) for index in self.summed)),
            tuple(sorted(factor.renamed(names) for factor in self.reals)),
            tuple(factor.renamed(names) for factor in self.operators),
        )

    def free(self) -> set[Index]:
        return set().union(*(factor.indices for factor in self.reals + self.operators)) - set(self.summed)

    def mentions(self, index: Index) -> bool:
        return any(index in factor.indices for factor in self.reals + self.operators)

    def without_sums(self, *indices: Index) -> _Term:
        return self._replace(summed=tuple(index for index in self.summed if index not in indices))


def letter(name: str, kind: Kind) -> Letter:
    """Return a function that writes this letter with its indices. A real one commutes with everything."""
    return lambda *indices: monomial(_Factor(name, kind, indices))


def delta(first: Index, second: Index) -> Polynomial:
    """Return Kronecker's δ."""
    if first.range != second.range:
        raise ValueError(f"δ cannot compare {first.range} with {second.range}")
    return letter("δ", "real")(first, second)


def sum_over(index: Index, expression: Polynomial) -> Polynomial:
    """Return Σ_index expression. The index is renamed, so that it can be used again outside."""
    bound = _fresh(index)
    return monomial(_Factor("Σ", "sum", (bound,))) * _renamed(expression, {index: bound})


def adjoint(expression: Polynomial) -> Polynomial:
    """Return the adjoint of an expression with real coefficients."""
    words = []
    for word, coefficient in expression.terms.items():
        term = _parsed(word)
        starred = [f._replace(name=star(f.name)) if f.kind == "operator" else f for f in reversed(term.operators)]
        words.append((term._replace(operators=tuple(starred)).word(), coefficient))
    return Polynomial(words)


def simplified(expression: Polynomial, *rules: Rule) -> Polynomial:
    """Apply these rules and those of δ, and collect the terms that differ only in the names of summed indices."""
    return expression.rewritten(_delta_rule, *rules, _standard_form_rule)


def are_equal(left: Polynomial, right: Any, *rules: Rule) -> bool:
    """Return True only if the rules prove left = right."""
    return not simplified(left - right, *rules)


def as_number(expression: Polynomial, *rules: Rule) -> Any:
    """Return c if the rules prove that the expression is c times the identity, else None."""
    terms = simplified(expression, *rules).terms
    return terms.get((), 0) if set(terms) <= {()} else None


def range_size(index: Index, size: Any) -> Rule:
    """Return the rule Σ_index 1 = size."""

    def rule(word: Word) -> Polynomial | None:
        term = _parsed(word)
        for summed in term.summed:
            if summed.range == index.range and not term.mentions(summed):
                return monomial(*term.without_sums(summed).word()) * size
        return None

    return rule


def relation(left: Polynomial, right: Any) -> Rule:
    """Return the rule that replaces `left`, a single term, by `right`, for all values of their free indices.

    A sum in `left` matches only a sum whose index occurs nowhere else in the term.
    """
    if len(left.terms) != 1:
        raise ValueError("the left side of a relation must be a single term")
    ((left_word, coefficient),) = left.terms.items()
    pattern, replacement = _parsed(left_word), monomial() * right
    if not left_word or not all(map(pattern.mentions, pattern.summed)):
        raise ValueError("the left side of a relation needs a letter, and one for each of its sums")
    if any(_parsed(word).free() - pattern.free() for word in replacement.terms):
        raise ValueError("the right side of a relation has a free index that the left side lacks")
    if coefficient != 1:
        replacement /= coefficient

    def rule(word: Word) -> Polynomial | None:
        term = _parsed(word)
        for names, rest, place in _occurrences(pattern, term):
            used_up = [names[index] for index in pattern.summed]
            images = list(names.values())
            if all(index in term.summed and images.count(index) == 1 and not rest.mentions(index) for index in used_up):
                return _inserted(_renamed(replacement, names), rest.without_sums(*used_up), place)
        return None

    return rule


def anticommutation(product: Polynomial) -> Rule:
    """Return the rule X_a Y_b + X_b Y_a = 2δ_ab, given the product X_a Y_b.

    Of a term T and the term T′ with a and b exchanged in that product, the later in alphabetical order becomes 2δ
    minus the other. If T′ is T but for the names of summed indices, then 2T = 2δ.
    """
    pattern = _parsed(next(iter(product.terms), ()))
    shape = [len(factor.indices) for factor in pattern.operators]
    if product != monomial(*pattern.operators) or shape != [1, 1] or len(pattern.free()) != 2:
        raise ValueError("only a plain product X_a Y_b of two operators, each with an index of its own, anticommutes")
    a, b = (factor.indices[0] for factor in pattern.operators)
    contraction = delta(a, b)

    def rule(word: Word) -> Polynomial | None:
        term = _parsed(word)
        for names, rest, place in _occurrences(pattern, term):
            contracted = _inserted(_renamed(contraction, names), rest, place)
            exchanged = _inserted(_renamed(product, {a: names[b], b: names[a]}), rest, place)
            (other,) = map(_standard_form, exchanged.terms)
            if other == _standard_form(word):
                return contracted
            if other < _standard_form(word):
                return 2 * contracted - exchanged
        return None

    return rule


@lru_cache(maxsize=4096)
def _parsed(word: Word) -> _Term:
    """Move the sums and the real factors to the front, and give each sum an index of its own: #0, #1, and so on."""
    names: dict[Index, Index] = {}
    summed: list[Index] = []
    reals: list[_Factor] = []
    operators: list[_Factor] = []
    for factor in word:
        if factor.kind == "sum":
            (index,) = factor.indices
            names[index] = Index(f"#{len(summed)}", index.range)
            summed.append(names[index])
        elif any(index.name[0] in "#Σ" and index not in names for index in factor.indices):
            raise ValueError(f"an index of {factor.name} stands outside its sum")
        else:
            (reals if factor.kind == "real" else operators).append(factor.renamed(names))
    return _Term(tuple(summed), tuple(reals), tuple(operators))


def _fresh(index: Index) -> Index:
    return Index(f"Σ{next(_unused_numbers)}", index.range)


def _renamed(expression: Polynomial, names: Mapping[Index, Index]) -> Polynomial:
    """Rename free indices. The summed ones get names that nothing else has, so that none is captured."""
    words = []
    for word, coefficient in expression.terms.items():
        term = _parsed(word)
        unused = {index: _fresh(index) for index in term.summed}
        words.append((term.renamed({**names, **unused}).word(), coefficient))
    return Polynomial(words)


def _occurrences(pattern: _Term, term: _Term) -> Iterator[tuple[dict[Index, Index], _Term, int]]:
    """Yield each way to find the pattern's factors in a term: what its indices stand for, the rest, and the place."""
    length = len(pattern.operators)
    for place in range(len(term.operators) - length + 1) if length else [0]:
        operators = term.operators[place : place + length]
        if _unified(pattern.operators, operators) is None:
            continue
        for chosen in permutations(range(len(term.reals)), len(pattern.reals)):
            names = _unified(pattern.reals + pattern.operators, (*(term.reals[i] for i in chosen), *operators))
            if names is not None:
                reals = tuple(factor for i, factor in enumerate(term.reals) if i not in chosen)
                yield names, _Term(term.summed, reals, term.operators[:place] + term.operators[place + length :]), place


def _unified(patterns: tuple[_Factor, ...], factors: tuple[_Factor, ...]) -> dict[Index, Index] | None:
    """Return the renaming of indices that turns the patterns into the factors, if there is one."""
    names: dict[Index, Index] = {}
    for pattern, factor in zip(patterns, factors, strict=True):
        if (pattern.name, pattern.kind) != (factor.name, factor.kind):
            return None
        for variable, index in zip(pattern.indices, factor.indices, strict=True):
            if variable.range != index.range or names.setdefault(variable, index) != index:
                return None
    return names


def _inserted(expression: Polynomial, term: _Term, place: int) -> Polynomial:
    """Put an expression before the operator at this place in a term."""
    head = term._replace(operators=term.operators[:place])
    return monomial(*head.word()) * expression * monomial(*term.operators[place:])


def _delta_rule(word: Word) -> Polynomial | None:
    """δ_aa = 1, Σ_b δ_ab X_b = X_a, and δ_ab X_b = δ_ab X_a."""
    term = _parsed(word)
    for place, factor in enumerate(term.reals):
        if factor.name != "δ":
            continue
        rest = term._replace(reals=term.reals[:place] + term.reals[place + 1 :])
        first, second = factor.indices
        if first == second:
            return monomial(*rest.word())
        for summed, other in (first, second), (second, first):
            if summed in term.summed:
                return monomial(*rest.without_sums(summed).renamed({summed: other}).word())
        if rest.mentions(second):
            return monomial(*rest.renamed({second: first}).word(), factor)
    return None


def _standard_form(word: Word) -> Word:
    """Return the first in alphabetical order of the ways to number the summed indices."""
    term = _parsed(word)
    forms = []
    for order in permutations(term.summed):
        names = {index: Index(f"#{number}", index.range) for number, index in enumerate(order)}
        forms.append(term.renamed(names).word())
    return min(forms)


def _standard_form_rule(word: Word) -> Polynomial | None:
    standard = _standard_form(word)
    return None if standard == word else monomial(*standard)
