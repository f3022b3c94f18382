"""What a release stored opens whole. `catalogue/` here was written by the release d26ac8d, and must never change."""

from pathlib import Path

import pytest

import artifact
from artifact.certificates.checker import run_checker
from artifact.resources import PUBLISHED_CATALOGUE

CATALOGUE = Path(__file__).with_name("catalogue")

pytestmark = pytest.mark.usefixtures("inline_workers")


def test_the_catalogue_verifies():
    verification = artifact.verify(CATALOGUE)
    assert verification.ok and verification.problems == ()
    assert (verification.cells, verification.certificates, len(verification.verdicts)) == (5, 9, 6)


def test_every_kind_of_certificate_is_accepted():
    paths = sorted(CATALOGUE.glob("certificates/**/*.json"))
    assert [ruling.verified for ruling in run_checker([path.read_bytes() for path in paths])] == [True] * 9


@pytest.mark.filterwarnings("error")
def test_the_catalogue_answers_queries_and_agrees_with_the_published_one():
    assert artifact.query("SELECT count(*) FROM hierarchy WHERE tight", CATALOGUE).rows == [(2,)]
    assert artifact.diff(CATALOGUE, PUBLISHED_CATALOGUE).disagreements == ()
