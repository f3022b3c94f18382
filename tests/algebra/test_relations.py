from itertools import product
from random import Random

import numpy as np
import pytest
from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import (
    completeness,
    free_pvm,
    idempotence,
    involution,
    orthogonality,
    pair_unbiasedness,
    sorting,
    triple_relation,
    triple_unbiasedness,
    unitarity,
)
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import haar_tuples

FOUR = fmpq(4)


RULES_OF_A_3UM = idempotence, pair_unbiasedness(FOUR), triple_relation(FOUR), triple_unbiasedness(FOUR)


def value(polynomial, matrices):
    one = np.eye(len(matrices["A"]))
    total = 0 * one
    for word, coefficient in polynomial.terms.items():
        total = total + float(coefficient) * np.linalg.multi_dot([one, one, *map(matrices.get, word)])
    return total


def random_polynomial(random):
    return Polynomial((tuple(random.choices("ABC", k=random.randint(0, 9))), random.randint(1, 5)) for _ in range(3))


def selected(effects, outcomes):
    return {name: setting[outcome] for name, setting, outcome in zip("ABC", effects, outcomes, strict=True)}


@pytest.mark.parametrize("rule", RULES_OF_A_3UM)
def test_each_rule_alone_is_true_of_a_3um_on_all_words_of_length_six(rule):
    """Alone, so that idempotence does not hide what a rule does to a repeated setting."""
    matrices = selected(fixture("HC4").to_complex(), (0, 1, 3))
    images = {word: rule(word) for word in product("ABC", repeat=6) if rule(word) is not None}
    assert images
    for word, image in images.items():
        assert np.allclose(value(image, matrices), value(monomial(*word), matrices)), word


def test_rewriting_keeps_the_value_of_random_polynomials_on_a_3um():
    random, effects = Random(0), fixture("HC4").to_complex()
    for _ in range(100):
        polynomial, matrices = random_polynomial(random), selected(effects, random.choices(range(4), k=3))
        rules = random.sample(RULES_OF_A_3UM[:2] + random.choice([RULES_OF_A_3UM[2:3], RULES_OF_A_3UM[3:]]), 3)
        assert np.allclose(value(polynomial.rewritten(*rules), matrices), value(polynomial, matrices))


def test_completeness_keeps_the_mean_of_random_polynomials_on_random_pvms():
    random, (effects,) = Random(1), haar_tuples(3, 3, 5, count=1)
    strings = [selected(effects, (0, b, c)) for b, c in product(range(3), repeat=2)]
    for _ in range(60):
        polynomial = random_polynomial(random)
        difference = polynomial - polynomial.rewritten(completeness("BC", fmpq(3)), idempotence)
        assert np.allclose(sum(value(difference, matrices) for matrices in strings), 0)


def test_sorting_keeps_the_value_of_random_polynomials_in_anticommuting_observables():
    random, effects = Random(2), fixture("CL(3)").to_complex()
    observables = dict(zip("ABC", effects[:, 0] - effects[:, 1], strict=True))
    for _ in range(60):
        polynomial = random_polynomial(random)
        in_order = polynomial.rewritten(involution, sorting(-1))
        assert np.allclose(value(in_order, observables), value(polynomial, observables))
        assert all(list(word) == sorted(set(word)) for word in in_order.terms)


@pytest.mark.parametrize("sign", [3, monomial("X", "Y")])
def test_sorting_takes_only_a_sign(sign):
    with pytest.raises(ValueError, match="no sign"):
        sorting(sign)


def test_completeness_spares_repeated_and_fixed_settings():
    assert monomial(*"BCAB").rewritten(completeness("BC", FOUR)) == monomial(*"BAB") / 4


def test_the_eliminated_outcome_is_a_projector_like_the_others():
    first, second, last = free_pvm("P", 3)
    assert (last * last).rewritten(orthogonality) == last
    assert not (last * first + second * last).rewritten(orthogonality)


def test_only_a_unitary_and_its_own_adjoint_cancel():
    assert monomial("U", "V", "V*", "U*", "U*", "V").rewritten(unitarity) == monomial("U*", "V")
