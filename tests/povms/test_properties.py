from itertools import permutations, product
from math import cos, pi

import numpy as np
import pytest

from artifact.constructions.named import construct
from artifact.constructions.sampling import perturbed
from artifact.povms.properties import check
from tests.povms.samples import LOPSIDED, XYZ, ZX, random_povms, rotated

TRIPLE = construct("hadamard-clifford", 4)


def verdicts(result):
    return result.projective, result.pairwise_unbiased, result.algebraic, result.spectral


@pytest.mark.parametrize("save", [lambda a: a, lambda a: a.round(6), lambda a: a.astype(np.complex64)])
@pytest.mark.parametrize(
    ("effects", "expected"),
    [
        (TRIPLE, (True, True, True, True)),
        (construct("clifford", settings=6), (True, True, True, True)),
        (construct("fourier", 6), (True, True, True, True)),
        (construct("um43"), (True, True, False, False)),
        (construct("mub", 3, 3), (True, True, False, False)),
        (construct("mub", 4), (True, True, False, False)),
        (perturbed(TRIPLE, 1e-3), (True, False, False, False)),
        (0.999 * XYZ + 0.0005 * np.eye(2), (False, False, False, False)),
    ],
)
def test_verdicts_do_not_depend_on_how_the_tuple_was_saved(effects, expected, save):
    assert verdicts(check(save(rotated(effects)))) == expected


def test_doubles_show_a_defect_that_singles_would_hide():
    assert verdicts(check(perturbed(rotated(TRIPLE), 1e-8))) == (True, False, False, False)


@pytest.mark.parametrize("settings", [LOPSIDED, ZX[:1], np.ones((2, 1, 1, 1))])
def test_unbiasedness_needs_two_settings_with_two_outcomes_of_one_rank(settings):
    assert verdicts(check(settings)) == (True, False, False, False)


def test_ranks_and_the_selected_sum():
    assert check(LOPSIDED).ranks == ((1, 2), (1, 1, 1))
    result = check(TRIPLE)
    assert result.ranks == ((2,) * 4,) * 3
    assert (result.largest_selected_sum, result.largest_zero) == pytest.approx((1 + cos(pi / 9),) * 2, abs=1e-12)


def test_the_algebraic_residual_is_the_worst_of_the_definition():
    effects = random_povms(4, 2, 3)
    norms = {}
    for x, string in product(range(4), product(range(2), repeat=4)):
        chosen = list(effects[range(4), string])
        outer = chosen.pop(x)
        total = sum(np.linalg.multi_dot([outer, *order, outer]) for order in permutations(chosen))
        norms[f"setting {x + 1}, outcomes {str([a + 1 for a in string])[1:-1]}"] = np.linalg.norm(total - 6 / 8 * outer)
    residual = check(effects).residuals["algebraic"]
    assert (residual.value, residual.where) == (pytest.approx(max(norms.values())), max(norms, key=norms.get))


def test_the_place_of_an_unsharp_setting():
    result = check([XYZ[0], [np.diag([0.5, 0]), np.diag([0.25, 0]), np.diag([0.25, 1])]])
    assert (result.residuals["projective"].where, result.residuals["projective"].value) == (
        "setting 2, outcome 1",
        0.25,
    )


def test_one_selected_sum_decides_for_eight_mubs():
    effects = construct("mub", 7, 8)
    result = check(effects)
    assert verdicts(result) == (True, True, False, False) and result.largest_selected_sum is None
    assert result.left_out == ("algebraic", "spectral") and "the algebraic test was left out" in result.notes[0]
    excess = result.excess_over_lambda
    string = [int(a) - 1 for a in excess.where.removeprefix("outcomes ").split(",")]
    norm = np.linalg.norm(effects[range(8), string].sum(axis=0), 2)
    assert norm == pytest.approx(result.largest_zero + excess.value) and "Theorem B" in result.notes[2]


@pytest.mark.parametrize("save", [lambda a: a, lambda a: a.round(6), lambda a: a.astype(np.complex64)])
def test_rounding_never_puts_a_selected_sum_of_a_kum_above_lambda(save, monkeypatch):
    monkeypatch.setattr("artifact.povms.properties._MAX_MEMORY", 0)
    for effects in TRIPLE, construct("clifford", settings=6):
        assert verdicts(check(save(rotated(effects)))) == (True, True, None, None)
    assert verdicts(check(save(rotated(construct("um43"))))) == (True, True, False, False)


def test_only_a_no_carries_over_from_the_spectral_test(monkeypatch):
    monkeypatch.setattr("artifact.povms.properties._too_large", lambda *_: {"algebraic": "too large"})
    assert verdicts(check(construct("um43"))) == (True, True, False, False)
    assert verdicts(check(TRIPLE)) == (True, True, None, True)


def test_a_verdict_that_follows_from_a_cheaper_one_is_given():
    assert verdicts(check(ZX[[0, 1] * 15])) == (True, False, False, False)
    assert verdicts(check(random_povms(30, 2, 2))) == (False, False, False, False)
