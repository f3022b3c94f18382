"""The published catalogue."""

import json
from dataclasses import replace
from fractions import Fraction

import frictionless
import pytest

import artifact
from artifact.audit.verification import conclude, verify_folder
from artifact.catalogue.folder import Folder
from artifact.claims.checklist import checklist
from artifact.cli.verdicts import verification_text
from artifact.pipeline.plan import reproduction_plan
from artifact.reporting.writing import PICTURE, conjecture_svg
from artifact.resources import PUBLISHED_CATALOGUE
from tests.reference import REFERENCE


def rows(sql):
    return artifact.query(sql, PUBLISHED_CATALOGUE).rows


def example(name):
    return rows((PUBLISHED_CATALOGUE / "queries" / f"{name}.sql").read_text())


ERRATA = {
    "length-six-survivor",
    "moments-general-k",
    "normalisation-equation-counts",
    "table-best-values",
    "table-gaps",
    "table-level-3",
}


def test_every_claim_and_cell_verifies_and_the_readme_shows_it():
    verification, _, results = verify_folder(Folder(PUBLISHED_CATALOGUE))
    assert (verification.problems, verification.cells, verification.upper_ends_on_trust) == ((), 196, 0)
    assert verification.verdicts == {claim: "erratum" if claim in ERRATA else "pass" for claim in checklist()}
    assert (PUBLISHED_CATALOGUE / "report" / PICTURE).read_bytes() == conjecture_svg(verification)

    # `reproduce all` holds a part of this catalogue, and takes nothing on trust.
    plan = reproduction_plan("all", "paper")
    results.enclosures = {cell: results.enclosures[cell] for cell in plan.scope.cells}
    results.exact_cells = {cell: results.exact_cells[cell] for cell in plan.scope.exact_cells}
    judgements = [replace(judgement, on_trust=()) for judgement in verification.judgements]
    screen = verification_text(conclude(judgements, results, []), 80)
    assert f"```text\n{screen}\n" in (PUBLISHED_CATALOGUE.parent / "README.md").read_text()
    assert f" of {len(plan.jobs)} jobs came" in (PUBLISHED_CATALOGUE.parent / "README.md").read_text()
    for text in screen, verification_text(verification, 80):
        assert len(text.splitlines()) <= 45 and max(map(len, text.splitlines())) <= 80


def test_the_theorems_state_the_row_k_4_and_the_limit_for_triples():
    row_4 = rows("SELECT statement, selected_sums FROM theorems WHERE k = 4 AND n > 3 ORDER BY n")
    assert row_4 == [
        (
            f"χ_4({n}) ≥ λ_{{4,{n}}}/4" if n > 4 else "λ_{4,4}/4 ≤ χ_4(4) ≤ (√3 + 3)/8",
            f"max ‖S_j‖ ≥ λ_{{4,{n}}} for projective measurements of any ranks",
        )
        for n in range(4, 9)
    ]
    assert rows("SELECT k, n FROM theorems WHERE hierarchy_limit IS NOT NULL") == [(3, None)]
    assert rows("SELECT count(*) FROM theorems WHERE lower_is_conjectured AND k > 4 AND n > 3") == [(0,)]


def test_the_theorems_state_theorem_a_in_every_cell_and_enclose_the_cell_4_4():
    assert rows("SELECT count(*), count(selected_sums) FROM theorems") == [(50, 50)]
    assert rows("SELECT equality, lower_text[:7], upper_text FROM theorems WHERE k = 4 AND n = 4") == [
        (False, "0.58719", "0.591506350946109661690930792689")  # (3 + √3)/8, rounded up
    ]


def test_the_bounds_in_a_fixed_dimension():
    assert rows("SELECT count(*), max(k), max(d) FROM dimension_bounds WHERE lower >= lambda_over_k") == [(961, 32, 32)]
    assert rows("SELECT lambda_over_k, lower FROM dimension_bounds WHERE k = 25 AND d = 2") == [(0.6, 0.75)]
    joined = "FROM dimension_bounds JOIN roots USING (k) WHERE d = n"
    assert rows(f"SELECT count(*) {joined} AND abs(lambda_over_k - roots.lambda / k) < 1e-15") == [(49,)]


def test_enclosures_are_narrow_and_hold_the_prototypes_values():
    enclosures = {
        tuple(cell): (Fraction(lower), Fraction(upper))
        for *cell, lower, upper in rows("SELECT k, n, level, lower_text, upper_text FROM hierarchy")
    }
    assert max(upper - lower for lower, upper in enclosures.values()) <= Fraction(2, 10**30)
    for *cell, value, _ in REFERENCE:
        assert abs(enclosures[tuple(cell)][0] - Fraction(value)) < Fraction(1, 10**28)


def test_upper_bounds_are_proved_only_where_a_tuple_is_built():
    expected = {(k, n) for k in range(2, 9) for n in range(2, 9) if 2 in (k, n)} | {(3, 4), (3, 8), (4, 4)}
    assert set(rows("SELECT k, n FROM theorems WHERE upper_text IS NOT NULL")) == expected
    assert rows("SELECT path FROM certificates WHERE n IS NULL") == [("certificates/triples.json",)]


def test_the_example_queries():
    assert len(list((PUBLISHED_CATALOGUE / "queries").iterdir())) == 4
    assert [row[:4] for row in example("against_the_paper")] == [(5, 5, 3, "0.50397")]
    assert [row[2] for row in example("best_bounds")] == [4] * 49
    assert "χ_3(4) = (1 + cos(π/9))/3" in [row[0] for row in example("known_exactly")]
    assert sum(row[2] for row in example("verdicts")) == len(checklist())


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
