import pytest
import sympy as sp

from artifact.algebra.symbolic import K, vanishes
from artifact.claims.robustness.conditional_means import PAIR_RULES, TRIPLE_RULES, moment, patterns


def test_patterns_are_counted_by_the_bell_numbers():
    assert [len(set(patterns(length))) for length in range(6)] == [sp.bell(length + 1) for length in range(6)]


@pytest.mark.parametrize("m", range(6))
def test_with_one_outcome_every_effect_is_the_identity(m):
    assert vanishes(sum(moment(m, TRIPLE_RULES, n=1)) - K**m)


def test_a_moment_that_the_rules_cannot_reduce_is_refused():
    with pytest.raises(ValueError, match="BCABC"):
        moment(5, PAIR_RULES)
