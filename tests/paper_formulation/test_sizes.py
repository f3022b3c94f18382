import pytest

from artifact.errors import InputError
from artifact.paper_formulation.sizes import normalisation_equations, size_row
from artifact.paper_formulation.unreduced import expanded_mean
from artifact.paper_formulation.words import parent_alphabet


def test_counting_by_orbits_gives_the_support_of_the_full_expansion():
    support = {term for word in parent_alphabet(4).words(4) for term in expanded_mean(word, 3).terms}
    assert size_row(4, 3, 2).normalisation_equations_before == len(support)


def test_the_only_equation_that_reads_zero_is_that_of_two_projectors():
    equations = normalisation_equations(3, 4, 3)
    assert {orbit for orbit, totals in equations.items() if not any(totals.values())} == {((0, 0), (1, 0))}


def test_a_cell_past_the_limit_is_refused():
    with pytest.raises(InputError, match="sieved words"):
        size_row(8, 8, 4)
