from collections import Counter
from itertools import product

import pytest

from artifact.paper_formulation.blocks import gram_blocks
from artifact.paper_formulation.words import multiply, parent_alphabet, sieved_alphabet


@pytest.mark.parametrize(("k", "n", "level"), [(2, 6, 4), (4, 2, 4), (4, 4, 3), (3, 3, 4), (8, 8, 2), (40, 40, 1)])
def test_blocks_fill_the_space_of_words(k, n, level):
    for alphabet in parent_alphabet(k), sieved_alphabet(k, n):
        blocks = gram_blocks(alphabet, level)
        assert sum(block.size * block.dimension for block in blocks) == len(alphabet.words(level))


@pytest.mark.parametrize(("k", "n", "level"), [(3, 4, 3), (4, 3, 2)])
def test_products_are_those_of_the_vectors_up_to_a_positive_scale_for_each(k, n, level):
    alphabet = sieved_alphabet(k, n)
    for block in gram_blocks(alphabet, level):
        quick, expanded = Counter(), Counter()
        for i, j, word, coefficient in block.products():
            quick[i, j, alphabet.representative(word)] += coefficient
        for (i, left), (j, right) in product(enumerate(block.vectors.values()), repeat=2):
            for u, v in product(left, right):
                if i <= j and (word := multiply(u[::-1], v)) is not None:
                    expanded[i, j, alphabet.representative(word)] += left[u] * right[v]
        assert {key for key in quick if quick[key]} == {key for key in expanded if expanded[key]}
        ratios = {(*key[:2], value / expanded[key]) for key, value in quick.items() if value}
        squared_scales = {i: ratio for i, j, ratio in ratios if i == j}
        assert len(squared_scales) == block.size
        assert all(ratio > 0 and ratio**2 == squared_scales[i] * squared_scales[j] for i, j, ratio in ratios)
