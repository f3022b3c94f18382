import pytest

from artifact.algebra.noncommutative import Polynomial
from artifact.paper_formulation.outcome_means import outcome_mean
from artifact.paper_formulation.unreduced import expanded_mean
from artifact.paper_formulation.words import Alphabet, Family, parent_alphabet


@pytest.mark.parametrize("selected", [None, 0, 1])
@pytest.mark.parametrize(("n", "length"), [(2, 6), (3, 5), (5, 4)])
def test_orbit_totals_are_those_of_the_full_expansion(n, length, selected):
    outcomes_only = Alphabet(tuple(Family(range(x, x + 1), n - 1) for x in range(3)))
    for word in parent_alphabet(3).orbits(length):
        terms = expanded_mean(word, n, selected).terms.items()
        totals = Polynomial((outcomes_only.representative(term), coefficient) for term, coefficient in terms)
        assert outcome_mean(word, n, selected) == totals.terms
