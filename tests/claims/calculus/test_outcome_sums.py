from itertools import product
from math import prod

import numpy as np
import pytest

from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.outcome_sums import effect
from artifact.constructions.sampling import rational_tuple

P, Q = effect("P"), effect("Q")
EXAMPLE = rational_tuple(3, 3)
EFFECTS = {setting: list(EXAMPLE.effects(x)) for x, setting in enumerate("PQR")}


def summed_in_letters(word, settings):
    return prod(map(effect, word)).sum_over(settings)


def summed_in_matrices(word, settings):
    total = 0
    for outcomes in product(range(3), repeat=len(settings)):
        chosen = dict(zip(settings, outcomes, strict=True))
        total += prod(EFFECTS[setting][chosen.get(setting, 0)] for setting in word)
    return total


@pytest.mark.parametrize("seed", range(20))
def test_products_adjoints_and_traces_agree_with_matrices(seed):
    generator = np.random.default_rng(seed)
    left, right = ("".join(generator.choice(list("PQR"), 5)) for _ in range(2))
    over_left, over_right = generator.choice(["", "P", "Q", "PQ", "QR"], 2)
    letters = summed_in_letters(left, over_left) * summed_in_letters(right, over_right).adjoint()
    matrix = summed_in_matrices(left, over_left) * summed_in_matrices(right, over_right).adjoint()
    one = sum(EFFECTS["P"])
    assert matrix == letters.evaluated(EFFECTS)
    assert matrix.trace() == (one * letters.traced().evaluated(EFFECTS)).trace()


def test_the_factors_of_a_product_are_summed_independently():
    pinched = (P * Q * P).sum_over("P")
    assert pinched * pinched == (P * Q * P * Q * P).sum_over("P")
    assert pinched * Q * pinched != (P * Q * P * Q * P * Q * P).sum_over("P")


def test_a_sum_gives_one_for_an_effect_and_n_for_a_constant():
    assert (P + Q).sum_over("P") == 1 + Q * FORMAL_N
    assert (P * Q * P).sum_over("P") != Q
