"""The paper's table of sizes. Equations are counted by orbits, so that millions of them need not be listed."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from artifact.paper_formulation.blocks import gram_blocks
from artifact.paper_formulation.outcome_means import outcome_mean
from artifact.paper_formulation.program import require_within_limits
from artifact.paper_formulation.words import Word, concrete_alphabet, parent_alphabet, sieved_alphabet


@dataclass(frozen=True)
class SizeRow:
    """Equations are counted before and after the symmetry reduction, and a word apart from its adjoint."""

    level: int
    parent_words: int
    largest_parent_block: int
    marginal_words: int
    sieved_words: int
    largest_marginal_block: int
    normalisation_equations_before: int
    normalisation_equations_after: int
    marginal_equations_before: int
    marginal_equations_after: int


@cache
def size_row(k: int, n: int, level: int) -> SizeRow:
    require_within_limits(k, n, level)
    parent, concrete, sieved = parent_alphabet(k), concrete_alphabet(k, n), sieved_alphabet(k, n)
    support, non_zero = normalisation_orbits(k, n, level)
    orbit_sizes = concrete.orbits(2 * level)
    return SizeRow(
        level=level,
        parent_words=parent.count_words(level),
        largest_parent_block=gram_blocks(parent, level)[0].size,
        marginal_words=concrete.count_words(level),
        sieved_words=sieved.count_words(level),
        largest_marginal_block=gram_blocks(sieved, level)[0].size,
        normalisation_equations_before=sum(orbit_sizes[word] for word in support),
        normalisation_equations_after=len(non_zero),
        marginal_equations_before=sieved.count_words(2 * level),
        marginal_equations_after=len(sieved.orbits(2 * level)),
    )


@cache
def normalisation_orbits(k: int, n: int, level: int) -> tuple[frozenset[Word], frozenset[Word]]:
    """Return the orbits that occur in the mean of some parent word, and those whose total in some mean is not zero.

    The equation of any other orbit reads 0 = 0 for an S_k-invariant parent polynomial.
    """
    totals = normalisation_coefficients(k, n, level)
    return frozenset(word for word, _ in totals), frozenset(word for (word, _), total in totals.items() if total)


def normalisation_coefficients(k: int, n: int, level: int) -> dict[tuple[Word, Word], fmpq]:
    """Return, by (orbit, parent word), the total coefficient of the orbit in the word's mean over all outcomes."""
    representative = cache(concrete_alphabet(k, n).representative)
    totals: dict[tuple[Word, Word], fmpq] = defaultdict(fmpq)
    for parent_word in parent_alphabet(k).orbits(2 * level):
        for word, coefficient in outcome_mean(parent_word, n).items():
            totals[representative(word), parent_word] += coefficient
    return dict(totals)
