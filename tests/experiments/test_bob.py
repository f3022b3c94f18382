from itertools import product
from math import sqrt

import numpy as np
import pytest
from scipy.stats import unitary_group

from artifact.constructions.named import construct
from artifact.errors import InputError
from artifact.experiments.bob import given_bob, unbiased_bob
from tests.povms.samples import LOPSIDED, PAULIS, XYZ, projectors, random_povms

BASES = unitary_group.rvs(5, size=3, random_state=0)
TUPLES = [XYZ, LOPSIDED, random_povms(3, 4, 2), random_povms(3, 2, 5), np.array(list(map(projectors, BASES)))]


def listed_beta(effects):
    return max(np.linalg.eigvalsh(sum(string))[-1] for string in product(*effects))


@pytest.mark.parametrize("effects", TUPLES)
def test_beta_is_exact_where_the_strings_can_be_listed(effects):
    bob = given_bob(effects, None, "columns")
    assert 0 < bob.beta - listed_beta(effects) < 1e-9 and bob.method.startswith("exact")


@pytest.mark.parametrize("effects", TUPLES)
def test_the_overlaps_give_a_safe_bound(effects, monkeypatch):
    monkeypatch.setattr("artifact.experiments.bob._MAX_GRAM_WORK", 0)
    monkeypatch.setattr("artifact.experiments.bob._MAX_LISTING_WORK", 0)
    bob = given_bob(effects, None, "columns")
    assert listed_beta(effects) < bob.beta and bob.method.startswith("a safe bound")


def test_observables_with_few_digits_are_exact():
    assert given_bob(PAULIS, None, "observables").beta == pytest.approx((3 + sqrt(3)) / 2, abs=1e-10)


@pytest.mark.parametrize("places", [2, 3, 6])
def test_beta_holds_for_the_matrices_before_they_were_rounded(places):
    for seed in range(10):
        bases = unitary_group.rvs(2, size=3, random_state=seed)
        effects = np.array(list(map(projectors, bases)))
        for written in bases.round(places), effects.round(places):
            bob = given_bob(written, 10.0**-places if places < 6 else None, "columns")
            assert 0 < bob.beta - listed_beta(effects) < 20 * 10.0**-places and "accurate to" in bob.method


@pytest.mark.parametrize(("k", "d"), [(2, 2), (3, 2), (2, 5), (3, 3), (4, 3), (5, 4), (4, 5)])
def test_the_bound_for_any_unbiased_bases(k, d):
    slack = unbiased_bob((d,) * k).beta - listed_beta(construct("mub", d, k))
    assert 0 < slack < (1e-9 if k == 2 or d == 2 else 0.2)


def test_too_many_unbiased_bases():
    with pytest.raises(InputError, match="dimension 2 has at most 3"):
        unbiased_bob((2,) * 4)


def test_ten_bases_in_dimension_101():
    j = np.arange(101)
    bases = [np.exp(2j * np.pi * (x * j[:, None] ** 2 + np.outer(j, j)) / 101) / sqrt(101) for x in range(10)]
    assert given_bob(bases, None, "columns").beta == pytest.approx(1 + 9 / sqrt(101), abs=1e-7)
