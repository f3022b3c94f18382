from collections import Counter

import pytest

from artifact.paper_formulation.words import concrete_alphabet, multiply, parent_alphabet, sieved_alphabet

P1, P2, Q1, Q2, R1, R2 = concrete_alphabet(3, 3).letters()


def test_projectors_of_one_setting_merge_or_annihilate():
    assert multiply((Q1, P1), (P1, R2)) == (Q1, P1, R2)
    assert multiply((Q1, P1), (P2, R2)) is None
    assert multiply((), (P1,)) == (P1,)


def test_the_selected_setting_is_not_renamed_in_the_sieved_alphabet():
    assert concrete_alphabet(3, 3).representative((R2, P1, R1)) == (P1, Q1, P2)
    assert sieved_alphabet(3, 3).representative((R2, P1, R1)) == (Q1, P1, Q2)


@pytest.mark.parametrize("alphabet", [parent_alphabet(5), concrete_alphabet(3, 4), sieved_alphabet(4, 3)])
def test_orbits_have_the_sizes_that_listing_the_words_gives(alphabet):
    assert alphabet.orbits(4) == Counter(map(alphabet.representative, alphabet.words(4)))
