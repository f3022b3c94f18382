"""The hierarchy with no use of symmetry, expanded term by term: the reference for the reductions in small cases."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations_with_replacement, product

from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, Word, monomial
from artifact.algebra.relations import free_pvm, orthogonality
from artifact.paper_formulation.words import Letter, concrete_alphabet, parent_alphabet
from artifact.sdp.problem import BlockMatrix, Problem

Sieve = Callable[[int, Letter], bool]
"""Whether the Gram vector for the marginal of a setting keeps a letter."""


def survives_sieve(selected: int, letter: Letter) -> bool:
    """The paper's sieve keeps the first projector of the selected setting and every letter of the others."""
    return letter[0] != selected or letter[1] == 0


@cache
def expanded_mean(word: Word, n: int, selected: int | None = None) -> Polynomial:
    """Return the mean of word(P_a, Q_b, …) over all outcomes, except that the selected setting keeps its first."""
    effects = {letter: free_pvm(letter[0], n)[: 1 if letter[0] == selected else n] for letter in word}
    terms = [
        monomial(*word).evaluated(dict(zip(effects, chosen, strict=True))) for chosen in product(*effects.values())
    ]
    return sum(terms, Polynomial()).rewritten(orthogonality) / len(terms)


def unreduced_problem(k: int, n: int, level: int, sieve: Sieve) -> Problem:
    """Return the program with one Gram matrix for g, one for the marginal of each setting, and η.

    One g serves every string of outcomes, so the condition on the first outcome of a setting implies the others.
    There is an equation for each word and its adjoint; they can be dependent.
    """
    parent_words, words = parent_alphabet(k).words(level), concrete_alphabet(k, n).words(level)
    bases = [_sieved(words, sieve, x) for x in range(k)]
    eta = k + 1, 0, 0
    equations: dict[tuple[int | None, Word], BlockMatrix] = defaultdict(lambda: defaultdict(fmpq))
    for (i, j, word), x in product(_products(parent_words), [None, *range(k)]):
        for term, coefficient in expanded_mean(word, n, x).terms.items():
            equations[x, min(term, term[::-1])][0, i, j] += coefficient
    for x, basis in enumerate(bases):
        equations[x, ((x, 0),)][eta] = fmpq(-n)
        for i, j, word in _products(basis):
            equations[x, min(word, word[::-1])][x + 1, i, j] = fmpq(-1)
    right_sides = [fmpq(key == (None, ())) for key in equations]
    return Problem((len(parent_words), *map(len, bases), 1), {eta: fmpq(1)}, list(equations.values()), right_sides)


def _sieved(words: list[Word], sieve: Sieve, selected: int) -> list[Word]:
    """Return the words of which the sieve keeps every letter."""
    return [word for word in words if all(map(partial(sieve, selected), word))]


def _products(basis: Sequence[Word]) -> Iterator[tuple[int, int, Word]]:
    """Yield (i, j, w_i* w_j) for i ≤ j, unless the product is zero."""
    for (i, left), (j, right) in combinations_with_replacement(enumerate(basis), 2):
        for word in monomial(*reversed(left), *right).rewritten(orthogonality).terms:
            yield i, j, word
