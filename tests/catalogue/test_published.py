"""The published catalogue. It also pins format 1: it must go on verifying in every release."""

import json
from fractions import Fraction

import frictionless
import pytest

import artifact
from artifact.resources import PUBLISHED_CATALOGUE
from tests.reference import REFERENCE


def rows(sql):
    return artifact.query(sql, PUBLISHED_CATALOGUE).rows


def example(name):
    return rows((PUBLISHED_CATALOGUE / "queries" / f"{name}.sql").read_text())


def test_every_claim_and_cell_verifies():
    verification = artifact.verify(PUBLISHED_CATALOGUE)
    assert verification.problems == ()
    assert (len(verification.verdicts), verification.outside_scope, verification.cells) == (108, 0, 196)
    assert {claim: verdict for claim, verdict in verification.verdicts.items() if verdict != "pass"} == dict.fromkeys(
        ["table-level-3", "table-gaps", "normalisation-equation-counts"], "erratum"
    )


def test_enclosures_are_narrow_and_hold_the_prototypes_values():
    enclosures = {
        tuple(cell): (Fraction(lower), Fraction(upper))
        for *cell, lower, upper in rows("SELECT k, n, level, lower_text, upper_text FROM hierarchy")
    }
    assert max(upper - lower for lower, upper in enclosures.values()) <= Fraction(2, 10**30)
    for *cell, value, _ in REFERENCE:
        assert abs(enclosures[tuple(cell)][0] - Fraction(value)) < Fraction(1, 10**28)


def test_upper_bounds_are_proved_only_where_a_k_um_exists():
    expected = {(k, n) for k in range(2, 9) for n in range(2, 9) if 2 in (k, n)} | {(3, 4), (3, 8)}
    assert set(rows("SELECT k, n FROM theorems WHERE upper_text IS NOT NULL")) == expected
    assert rows("SELECT path FROM certificates WHERE n IS NULL") == [("certificates/triples.json",)]


def test_the_example_queries():
    assert len(list((PUBLISHED_CATALOGUE / "queries").iterdir())) == 4
    assert [row[:4] for row in example("against_the_paper")] == [(5, 5, 3, "0.50397")]
    assert [row[2] for row in example("best_bounds")] == [4] * 49
    assert "χ_3(4) = (1 + cos(π/9))/3" in [row[0] for row in example("known_exactly")]
    assert sum(row[2] for row in example("verdicts")) == 108


def test_the_data_package_is_valid_and_describes_every_column(monkeypatch):
    monkeypatch.chdir(PUBLISHED_CATALOGUE)
    report = frictionless.validate("datapackage.json")
    assert report.valid, report.flatten(["type", "message"])[:5]
    for resource in json.loads((PUBLISHED_CATALOGUE / "datapackage.json").read_text())["resources"]:
        described = [field["name"] for field in resource["schema"]["fields"] if field["description"]]
        assert tuple(described) == artifact.query(f"FROM {resource['name']}", ".").columns


@pytest.mark.parametrize("folder", ["results", "published"])
def test_commands_say_which_catalogue_they_read(cli, level_1, monkeypatch, folder):
    monkeypatch.chdir(level_1.parent)
    level_1.rename(folder)
    result = cli("query", "SELECT count(*) FROM hierarchy", "--format", "csv")
    assert folder in result.stderr
    assert result.stdout.split()[-1] == {"results": "49", "published": "196"}[folder]
