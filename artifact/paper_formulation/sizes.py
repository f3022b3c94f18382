"""The paper's table of sizes. Equations are counted by orbits, so that millions of them need not be listed."""

from dataclasses import dataclass
from functools import cache

from artifact.paper_formulation.blocks import gram_blocks
from artifact.paper_formulation.outcome_means import outcome_mean
from artifact.paper_formulation.program import Totals, by_orbit, require_within_limits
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
    equations = normalisation_equations(k, n, level)
    orbit_sizes = concrete.orbits(2 * level)
    return SizeRow(
        level=level,
        parent_words=parent.count_words(level),
        largest_parent_block=gram_blocks(parent, level)[0].size,
        marginal_words=concrete.count_words(level),
        sieved_words=sieved.count_words(level),
        largest_marginal_block=gram_blocks(sieved, level)[0].size,
        normalisation_equations_before=sum(orbit_sizes[word] for word in equations),
        normalisation_equations_after=sum(any(totals.values()) for totals in equations.values()),
        marginal_equations_before=sieved.count_words(2 * level),
        marginal_equations_after=len(sieved.orbits(2 * level)),
    )


@cache
def normalisation_equations(k: int, n: int, level: int) -> dict[Word, Totals]:
    """Return for each orbit that occurs its total coefficient in the mean of each parent word over all outcomes.

    If these are all zero, its equation reads 0 = 0 for an S_k-invariant parent polynomial.
    """
    means = {word: [outcome_mean(word, n)] for word in parent_alphabet(k).orbits(2 * level)}
    return by_orbit(concrete_alphabet(k, n).representative, means)
