import pytest
from flint import fmpq

from artifact.algebra.noncommutative import monomial
from artifact.algebra.relations import (
    completeness,
    free_pvm,
    idempotence,
    orthogonality,
    pair_unbiasedness,
    triple_relation,
    triple_unbiasedness,
    unitarity,
)
from artifact.constructions.fixtures import fixture

FOUR = fmpq(4)


@pytest.mark.parametrize(
    ("rule", "word"),
    [
        (idempotence, "ABBC"),
        (pair_unbiasedness(FOUR), "BCACB"),
        (triple_relation(FOUR), "BACBAC"),
        (triple_unbiasedness(FOUR), "BCABCA"),
    ],
)
def test_each_rule_is_true_of_a_3um(rule, word):
    rewritten = monomial(*word).rewritten(rule)
    difference = (monomial(*word) - rewritten).evaluated(dict(zip("ABC", fixture("HC4").selected(), strict=True)))
    assert tuple(word) not in rewritten.terms
    assert not difference


def test_completeness_spares_repeated_and_fixed_settings():
    assert monomial(*"BCAB").rewritten(completeness("BC", FOUR)) == monomial(*"BAB") / 4


def test_the_eliminated_outcome_is_a_projector_like_the_others():
    first, second, last = free_pvm("P", 3)
    assert (last * last).rewritten(orthogonality) == last
    assert not (last * first + second * last).rewritten(orthogonality)


def test_only_a_unitary_and_its_own_adjoint_cancel():
    assert monomial("U", "V", "V*", "U*", "U*", "V").rewritten(unitarity) == monomial("U*", "V")
