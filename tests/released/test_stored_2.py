"""`catalogue-2/` here was written by the release 38b8c93, in format 2, and must never change."""

import shutil
from pathlib import Path

import pytest

import artifact
from artifact.certificates.checker import run_checker
from artifact.resources import PUBLISHED_CATALOGUE
from tests.tampering import change_row, snapshot

CATALOGUE = Path(__file__).with_name("catalogue-2")

pytestmark = pytest.mark.usefixtures("inline_workers")


def test_the_catalogue_verifies_and_keeps_its_verdicts():
    verification = artifact.verify(CATALOGUE)
    assert verification.ok and verification.problems == ()
    assert (verification.cells, verification.certificates) == (6, 11)
    stored = dict(artifact.query("SELECT id, verdict FROM claims", CATALOGUE).rows)
    # It stored a search for a counter-example there, which must not count as the proof that took its place.
    assert verification.verdicts == stored | {"selected-bound-any-rank": "remeasure"}
    assert verification.upper_ends_on_trust == 6
    assert {result.place for result in verification.results if result.status == "proved"} == {"Theorem 8"}


def test_every_kind_of_certificate_is_accepted():
    paths = sorted(CATALOGUE.glob("certificates/**/*.json"))
    assert [ruling.verified for ruling in run_checker([path.read_bytes() for path in paths])] == [True] * 11


@pytest.mark.filterwarnings("error")
def test_the_catalogue_answers_queries_and_agrees_with_the_published_one():
    assert artifact.query("SELECT count(*) FROM results", CATALOGUE).rows == [(14,)]
    assert artifact.query("SELECT count(*) FROM dimension_bounds", CATALOGUE).rows == [(0,)]
    assert artifact.diff(CATALOGUE, PUBLISHED_CATALOGUE).disagreements == ()


def test_a_run_adds_to_it_and_loses_nothing(tmp_path):
    folder = shutil.copytree(CATALOGUE, tmp_path / "old")
    others = "FROM measurements WHERE claim <> 'mu-two-forms'"
    assert artifact.reproduce("mu-two-forms", folder).verification.verdicts == {"mu-two-forms": "pass"}
    assert artifact.query(others, folder).rows == artifact.query(others, CATALOGUE).rows
    proofs = {name: content for name, content in snapshot(CATALOGUE).items() if name.endswith(".json") and "/" in name}
    assert snapshot(folder).items() >= proofs.items()
    assert artifact.verify(folder).ok


@pytest.mark.parametrize(
    ("table", "change"),
    [("hierarchy", {"upper_text": "0.7"}), ("theorems", {"lower_text": "0.99"}), ("results", {"status": "proved"})],
)
def test_its_tables_are_still_held_to_their_proofs(tmp_path, table, change):
    folder = shutil.copytree(CATALOGUE, tmp_path / "old")
    change_row(folder, table, 0, **change)
    assert artifact.verify(folder).problems[0].startswith(f"the table {table} has ")
