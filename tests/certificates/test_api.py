import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import artifact
from artifact.certificates.document import Certificate, with_fields
from tests.certificates.oracle import joint_measurement, largest_root, random_measurements, violation


def test_level_3_of_four_outcome_triples_to_100_digits():
    bound = artifact.bound(3, 4, 3, digits=100)
    with mpmath.workdps(120):
        exact = Fraction(mpmath.nstr((1 + mpmath.cos(mpmath.pi / 9)) / 3, 110))
    assert Fraction(bound.lower) <= exact <= Fraction(bound.upper) <= Fraction(bound.lower) + Fraction(2, 10**100)


@pytest.mark.parametrize("digits", [1, 7, 300])
def test_the_enclosure_holds_a_known_value_at_any_digits(digits):
    bound = artifact.bound(2, 4, 2, digits=digits)
    assert bound.lower <= bound.value <= bound.upper
    assert (
        Fraction(bound.lower)
        < Fraction(3, 4)
        < Fraction(bound.upper)
        <= Fraction(bound.lower) + Fraction(2, 10**digits)
    )


def test_a_thousand_settings_and_outcomes():
    with mpmath.workdps(50):
        closed_form = Fraction(str((2998 + mpmath.sqrt(998**2 + 4000 * 999)) / 2_000_000))
    bound = artifact.bound(1000, 1000, 1)
    assert Fraction(bound.lower) <= closed_form <= Fraction(bound.upper)


@pytest.mark.parametrize(
    ("level", "ranks"),
    [(2, [[1, 1, 1], [2, 0, 1], [1, 1, 1], [1, 2, 0]]), (3, [[1, 2, 1, 1, 1], [1, 1, 1, 1, 2], [3, 1, 1, 0, 1]])],
)
def test_a_certified_parent_is_a_joint_measurement_of_random_tuples(level, ranks):
    document = json.loads(artifact.certify(len(ranks), len(ranks[0]), level).text)
    for seed in range(3):
        effects = random_measurements(ranks, seed)
        assert violation(joint_measurement(document, effects), effects, float(Fraction(document["eta"]))) < 1e-12


def test_the_exact_certificate_of_four_outcome_triples_is_small_and_has_no_slack():
    certificate = artifact.certify(3, 4, 3, exact=True)
    assert len(certificate.text) < 20_000
    root, effects = largest_root([8, -24, 18, -3]), artifact.construct("hadamard-clifford", 4)
    assert float(certificate.eta) == pytest.approx(root / 3, abs=1e-14)
    joint = joint_measurement(json.loads(certificate.text), effects, root)
    assert violation(joint, effects, root / 3) < 1e-12 < 1e-5 < violation(joint, effects, root / 3 + 1e-4)


@pytest.mark.parametrize("cell", [(2, 9, 4), (9, 2, 1), (3, 100, 4)])
def test_exact_certificates_with_a_rational_lambda_a_spare_level_or_many_outcomes(cell):
    document = json.loads(artifact.certify(*cell, exact=True).text)
    assert tuple(document[key] for key in ("k", "n", "level", "eta")) == (*cell, "lambda/k")


def test_a_certificate_that_the_checker_rejects_is_not_returned(monkeypatch):
    forged = with_fields(artifact.certify(2, 3, 1), eta="lambda/k")
    monkeypatch.setattr("artifact.certificates.api.algebraic_certificate", lambda cell, progress: forged)
    with pytest.raises(artifact.ComputationError, match="the checker rejects"):
        artifact.certify(2, 3, 1, exact=True)


def test_families_that_fall_short_say_nothing_about_the_level(monkeypatch):
    monkeypatch.setattr("artifact.certificates.algebraic.MAX_UNKNOWNS", 120)
    with pytest.raises(artifact.ComputationError, match="the families of words that were tried fall short") as error:
        artifact.certify(5, 5, 5, exact=True)
    assert "tight" not in str(error.value)


def test_from_scratch_gives_the_solver_no_start(monkeypatch):
    with_start = artifact.bound(3, 2, 4)
    monkeypatch.setattr("artifact.hierarchy.solving.central_point", None)
    assert abs(artifact.bound(3, 2, 4, from_scratch=True).value - with_start.value) <= 2e-30


def test_a_range_of_n_has_no_single_visibility():
    with pytest.raises(ValueError, match="range of n"):
        _ = Certificate('{"k": 3, "n": ">=4", "eta": "lambda/k"}').eta


def test_numpys_integers_are_integers():
    assert artifact.bound(*np.array([3, 4, 2])) == artifact.bound(3, 4, 2)
