"""What valid certificates prove, and that nearby files prove nothing false."""

import random
from fractions import Fraction
from math import isqrt
from operator import mul

import pytest

from tests.verify.forgeries import ALL_N, THREE, on_interval, with_idle
from tests.verify.harness import (
    SAMPLES,
    certificate,
    changed,
    exact_pair,
    exceeds_a_known_value,
    level_one,
    paths,
    read,
    square,
    verdict,
)

SAMPLE_BOUNDS = {
    "k2-n4-level2-algebraic": "lambda/2 >= 0.750000000000000, where lambda is the largest zero of t^2 - 2 t + 3/4",
    "k3-n4-level2-rational": ">= 0.640370616763003",
    "k3-n4-level3-algebraic": "0.646564206928636, where lambda is the largest zero of t^3 - 3 t^2 + 9/4 t - 3/8",
    "k4-n2-level3-rational": ">= 0.749999999999999",  # 3/4 less 1e-32, rounded down
}


def test_the_theorem_is_stated_in_words(tmp_path):
    assert verdict(level_one(), tmp_path) == (
        "VERIFIED at level 1, any k = 2 measurements with n = 2 outcomes, in any finite dimension, "
        "have generalised robustness at least eta = 29/34 >= 0.852941176470588"
    )


def test_an_exact_bound_worked_out_by_hand(tmp_path):
    assert "eta = lambda/2 >= 0.853553390593273, " in verdict(exact_pair(), tmp_path)


@pytest.mark.parametrize("name", SAMPLE_BOUNDS)
def test_files_of_format_1_stay_valid(name, tmp_path):
    line = verdict(read(SAMPLES / f"{name}.json"), tmp_path)
    assert line.startswith("VERIFIED") and line.endswith(SAMPLE_BOUNDS[name])


def test_the_largest_cell_and_long_numbers_are_within_the_limits(tmp_path):
    line = verdict(level_one(10000, 10000, Fraction(10**400 + 1, 10**404)), tmp_path)
    assert line.startswith("VERIFIED") and "k = 10000 measurements with n = 10000" in line


@pytest.mark.parametrize(("sign", "expected"), [(1, "VERIFIED"), (0, "REJECTED"), (-1, "REJECTED")])
def test_definiteness_is_decided_by_the_last_digit(sign, expected, tmp_path):
    gram = [["1/9"], ["1/3", str(1 + Fraction(sign, 10**300))]]
    assert verdict(with_idle(level_one(), "parent", gram=gram, face=[["0", "0"]]), tmp_path).startswith(expected)


@pytest.mark.parametrize(("above", "sign"), [(False, 1), (False, -1), (True, 1), (True, -1)])
def test_definiteness_is_decided_at_lambda_and_not_near_it(above, sign, tmp_path):
    near = 1 + Fraction(isqrt(10**120 // 2) + above, 10**60)
    line = verdict(with_idle(exact_pair(), "parent", gram=[[[str(sign * near), str(-sign)]]]), tmp_path)
    assert line.startswith("VERIFIED" if above == (sign > 0) else "REJECTED")


def test_rounding_lets_no_singular_gram_matrix_pass(tmp_path):
    rng = random.Random(0)
    for order in range(2, 8):
        vectors = [[rng.randrange(-(10**50), 10**50) for _ in range(order - 1)] for _ in range(order)]
        gram = [[str(sum(map(mul, u, v))) for v in vectors[: i + 1]] for i, u in enumerate(vectors)]
        assert "not positive definite" in verdict(
            with_idle(level_one(), "parent", gram=gram, face=[["0"] * order]), tmp_path
        )


def test_a_gram_matrix_that_vanishes_at_lambda_is_not_definite(tmp_path):
    assert "not positive definite" in verdict(with_idle(exact_pair(), "parent", gram=[[["1", "-4", "2"]]]), tmp_path)


@pytest.mark.parametrize("level", [2, 4])
@pytest.mark.parametrize(("side", "reason"), [("parent", "the parent does not"), ("marginal", "the marginal is not")])
def test_an_identity_that_fails_only_on_its_longest_word_is_rejected(level, side, reason, tmp_path):
    """For n = 2 a word u has u*u = 1, so half the square of u + v is 1 + (u*v + v*u)/2."""
    tensors = {"tensors": {"2": [[1, [1] * (level // 2)]]}} if side == "marginal" else {}
    u, v = ({"word": pair * (level // 2)} | tensors for pair in ([1, 2], [2, 1]))
    trivial = certificate(2, 2, 0, [square(1, (1, []))], [square(1, (1, []))], level)
    assert verdict(trivial | {side: [square(1, (1, u))]}, tmp_path).startswith("VERIFIED")
    assert reason in verdict(trivial | {side: [square("1/2", (1, u), (1, v))]}, tmp_path)


def test_the_bound_for_all_triples(tmp_path):
    line = verdict(ALL_N, tmp_path)
    assert line.startswith("VERIFIED at level 4, any k = 3 measurements with n >= 4 outcomes")
    assert "eta = lambda/3, " in line


def test_a_shorter_interval_does_not_reach_four_outcomes(tmp_path):
    assert "the interval does not hold" in verdict(on_interval(ALL_N, Fraction(266, 1000)), tmp_path)


@pytest.mark.parametrize("path", [("interval",), ("denominator", 3), ("marginal", 0, "gram", 0, 0, 2)])
def test_the_bound_for_all_triples_fails_with_one_value_changed(path, tmp_path):
    nudged = Fraction(dict(paths(ALL_N))[path]) + Fraction(1, 10**40)
    line = verdict(changed(ALL_N, path, str(nudged)), tmp_path)
    assert line.startswith(("REJECTED the parent does not", "REJECTED the marginal is not"))


def test_the_no_go(tmp_path):
    assert verdict(THREE, tmp_path).startswith("VERIFIED no k = 3 measurements with n = 3 outcomes form a 3-UM")


@pytest.mark.parametrize("path", [("weight",), ("square", 1, 0), ("relations", 7, 0)])
def test_the_no_go_fails_with_one_coefficient_changed(path, tmp_path):
    assert "do not add up" in verdict(changed(THREE, path, "1/7"), tmp_path)


def mutated(rng, original):
    """One number nudged, one integer moved by one, or one list cut or reversed, under a key chosen first."""
    key = rng.choice(["eta", "k", "n", "gram", "face", "seeds", "rows", "columns"])
    places = [(path, value) for path, value in paths(original) if key in path and not isinstance(value, dict)]
    path, value = rng.choice(places or [(("eta",), original["eta"])])
    if isinstance(value, list):
        return changed(original, path, rng.choice([value[1:], value[::-1]]))
    if isinstance(value, int):
        return changed(original, path, value + rng.choice([-1, 1]))
    if value[0].isalpha():
        return changed(original, path, "0.76" if key == "eta" else 1)
    return changed(original, path, str(Fraction(value) + Fraction(rng.choice([-1, 1]), 10 ** rng.randrange(60))))


@pytest.mark.parametrize("name", SAMPLE_BOUNDS)
def test_a_mutation_is_rejected_or_proves_the_same_true_theorem(name, tmp_path):
    rng, original = random.Random(name), read(SAMPLES / f"{name}.json")
    lines = [verdict(mutated(rng, original), tmp_path) for _ in range(50)]
    assert {line for line in lines if line.startswith("VERIFIED")} <= {verdict(original, tmp_path)}
    assert sum(line.startswith("REJECTED") for line in lines) > 25
    assert original["eta"] == "lambda/k" or not exceeds_a_known_value(original)
