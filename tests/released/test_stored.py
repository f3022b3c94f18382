"""What a release stored opens whole. `catalogue/` here was written by the release d26ac8d, and must never change."""

import shutil
from pathlib import Path

import pytest

import artifact
from artifact.certificates.checker import run_checker
from artifact.resources import PUBLISHED_CATALOGUE
from tests.tampering import change_row, edit_json, snapshot

CATALOGUE = Path(__file__).with_name("catalogue")

pytestmark = pytest.mark.usefixtures("inline_workers")


def test_the_catalogue_verifies():
    verification = artifact.verify(CATALOGUE)
    assert verification.ok and verification.problems == ()
    assert (verification.cells, verification.certificates, len(verification.verdicts)) == (5, 9, 6)
    assert set(verification.verdicts.values()) == {"remeasure"}
    assert {result.status for result in verification.results} == {"unchecked"}


def test_every_kind_of_certificate_is_accepted():
    paths = sorted(CATALOGUE.glob("certificates/**/*.json"))
    assert [ruling.verified for ruling in run_checker([path.read_bytes() for path in paths])] == [True] * 9


@pytest.mark.filterwarnings("error")
def test_the_catalogue_answers_queries_and_agrees_with_the_published_one():
    assert artifact.query("SELECT count(*) FROM hierarchy WHERE tight", CATALOGUE).rows == [(2,)]
    assert artifact.query("SELECT count(*) FROM results", CATALOGUE).rows == [(0,)]
    assert artifact.diff(CATALOGUE, PUBLISHED_CATALOGUE).disagreements == ()


def test_a_run_adds_to_it_and_loses_nothing(cli, tmp_path):
    folder = shutil.copytree(CATALOGUE, tmp_path / "old")
    others = "FROM measurements WHERE claim NOT LIKE 'mu-%'"
    assert artifact.reproduce("mu-duality", folder).verification.verdicts == {"mu-duality": "pass"}
    assert artifact.query(others, folder).rows == artifact.query(others, CATALOGUE).rows
    proofs = {name: content for name, content in snapshot(CATALOGUE).items() if name.startswith(("duals/", "cert"))}
    del proofs["certificates.parquet"]
    assert snapshot(folder).items() >= proofs.items()
    result = cli("verify", "--catalogue", folder)
    assert result.exit_code == 0 and "0 fail, 5 to measure again" in result.stdout


def test_its_cells_are_still_held_to_their_proofs(tmp_path):
    folder = shutil.copytree(CATALOGUE, tmp_path / "old")
    change_row(folder, "hierarchy", 0, upper_text="0.7")
    assert "the table hierarchy has the wrong upper_text" in artifact.verify(folder).problems[0]


def test_a_certificate_for_triples_of_a_higher_level_proves_nothing_about_level_4(tmp_path, monkeypatch):
    monkeypatch.setattr("artifact.audit.auditing.FIXTURE_NAMES", ())
    folder = shutil.copytree(CATALOGUE, tmp_path / "old")
    edit_json(folder, "certificates/triples.json", lambda certificate: certificate.update(level=5))
    assert "triples.json: it is a certificate of something else" in artifact.verify(folder).problems[0]
