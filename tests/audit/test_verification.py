import hashlib
import json
import shutil
from dataclasses import replace

import pyarrow as pa
import pytest

import artifact
from artifact.claims.checklist import Expectation, checklist
from tests.tampering import change_quantity, change_row, edit_json, edit_manifest, edit_rows, edit_table, replace_file

pytestmark = pytest.mark.usefixtures("inline_workers")

CERTIFICATE, DUAL = "certificates/k2-n3-level1-rational.json", "duals/k2-n3-level1.json"
PREMISE = "sieve-homomorphism"
INSTANCE = "instances/k2-n3-level1.dat-s"


def remove_cell_and_its_scope(folder):
    for table in "hierarchy", "certificates", "theorems":
        edit_rows(folder, table, lambda rows: rows[1:])
    edit_manifest(folder, lambda manifest: manifest["scope"]["cells"].pop(0))


def shift_dual_point(amount):
    def shift(dual):
        dual["eta"] = dual["N"]["1"] = f"{float(dual['eta']) * amount:.12f}"

    return lambda folder: edit_json(folder, DUAL, shift)


def replace_instance_and_its_hash(folder):
    replace_file(folder, INSTANCE, b"junk")
    change_row(folder, "hierarchy", 1, instance_sha256=hashlib.sha256(b"junk").hexdigest())


FORGERIES = {
    "value": lambda folder: change_row(folder, "hierarchy", 1, value=0.7602588021),
    "last digit": lambda folder: change_row(folder, "hierarchy", 1, value_text="0.760258802134805045818450821332"),
    "upper end": lambda folder: change_row(folder, "hierarchy", 1, upper_text="0.7"),
    "null": lambda folder: change_row(folder, "hierarchy", 1, k=None),
    "row removed": lambda folder: edit_rows(folder, "hierarchy", lambda rows: rows[:-1]),
    "row doubled": lambda folder: edit_rows(folder, "hierarchy", lambda rows: [rows[0] | {"value": 1.0}, *rows]),
    "cell and scope removed": remove_cell_and_its_scope,
    "not parquet": lambda folder: replace_file(folder, "hierarchy.parquet", b"PAR1"),
    "visibility": lambda folder: edit_json(folder, CERTIFICATE, lambda c: c.update(eta="77/100")),
    "another cell's certificate": lambda folder: replace_file(
        folder, CERTIFICATE, (folder / "certificates/k2-n2-level1-rational.json").read_bytes()
    ),
    "higher level": lambda folder: edit_json(folder, CERTIFICATE, lambda c: c.update(level=2)),
    "certificate removed": lambda folder: (folder / CERTIFICATE).unlink(),
    "certificate's path": lambda folder: change_row(folder, "certificates", 1, path="../../elsewhere.json"),
    "dual point infeasible": shift_dual_point(0.9),
    "dual point loose": shift_dual_point(1.1),
    "dual point short": lambda folder: edit_json(folder, DUAL, lambda d: d["marginal"].pop()),
    "dual point removed": lambda folder: (folder / DUAL).unlink(),
    "another cell's dual point": lambda folder: replace_file(
        folder, DUAL, (folder / "duals/k2-n2-level1.json").read_bytes()
    ),
    "certificate for a dual point": lambda folder: replace_file(folder, DUAL, (folder / CERTIFICATE).read_bytes()),
    "dual point for a certificate": lambda folder: replace_file(folder, CERTIFICATE, (folder / DUAL).read_bytes()),
    "equations": lambda folder: change_row(folder, "hierarchy", 1, equations=4),
    "dual point garbled": lambda folder: replace_file(folder, DUAL, b"[" * 100_000),
    "instance": lambda folder: replace_file(folder, INSTANCE, b"1\n1\n1\n1\n"),
    "instance and its row": replace_instance_and_its_hash,
    "column that shadows another": lambda folder: edit_table(
        folder, "hierarchy", lambda table: table.add_column(0, "Value", pa.array([0.99] * 49))
    ),
    "column of another type": lambda folder: edit_table(
        folder, "hierarchy", lambda table: table.set_column(0, "k", table["k"].cast(pa.string()))
    ),
    "measurement": lambda folder: change_quantity(folder, "table-level-1", "cells", "48"),
}


@pytest.mark.parametrize("forge", FORGERIES.values(), ids=FORGERIES)
def test_a_forgery_fails_the_claim_even_with_fitting_hashes(level_1, forge):
    forge(level_1)
    verification = artifact.verify(level_1)
    assert not verification.ok
    assert verification.verdicts == {PREMISE: "pass", "table-level-1": "fail"}


@pytest.mark.parametrize(
    ("forge", "problem"),
    [
        (lambda folder: change_row(folder, "theorems", 3, upper_text="0.7"), "theorems has the wrong upper_text"),
        (lambda folder: change_row(folder, "claims", 1, evidence="exact"), "table-level-1 as pass, exact"),
        (lambda folder: change_row(folder, "claims", 1, rests_on=""), "table-level-1 as pass, certified"),
        (lambda folder: change_row(folder, "results", 0, status="proved"), "Conjecture 10 as proved"),
        (lambda folder: change_row(folder, "theorems", 3, selected_sums="all"), "has the wrong selected_sums"),
        (lambda folder: change_row(folder, "claims", 0, id="mu-duality"), "outside the scope"),
        (lambda folder: change_row(folder, "printed", 0, value_text="0.5"), "printed has the wrong value_text"),
        (lambda folder: edit_rows(folder, "measurements", lambda r: [*r, r[0] | {"claim": "x"}]), "nothing supports"),
        (lambda folder: replace_file(folder, "certificates/triples.json", b"{}"), "nothing in the scope accounts"),
        (lambda folder: edit_manifest(folder, lambda m: m["sha256"].pop(INSTANCE)), "not in the manifest"),
        (lambda folder: shutil.copytree(folder, folder / ".kfold-committed"), "a run was stopped"),
        (lambda folder: change_row(folder, "provenance", 0, environment="x" * 10**7), "larger than the limit"),
        (lambda folder: (folder / "datapackage.json").write_text("{}"), "does not have the hash"),
        (lambda folder: edit_manifest(folder, lambda m: m["scope"]["claims"].append("x")), "unknown claim"),
    ],
)
def test_other_damage_fails_the_catalogue(level_1, forge, problem):
    forge(level_1)
    verification = artifact.verify(level_1)
    assert not verification.ok and problem in "\n".join(verification.problems)


def test_a_stored_quantity_that_meets_its_bound_must_still_be_the_true_one(level_1, monkeypatch):
    claim = checklist()["table-level-1"]
    loose = replace(claim, expectations=(Expectation("cells", False, at_least=1), *claim.expectations[1:]))
    monkeypatch.setitem(checklist(), claim.id, loose)
    assert artifact.verify(level_1).ok
    change_quantity(level_1, claim.id, "cells", "50")
    assert artifact.verify(level_1).verdicts[claim.id] == "fail"


def test_a_claim_in_the_scope_with_no_result_fails(level_1):
    edit_manifest(level_1, lambda manifest: manifest["scope"]["claims"].extend(["mu-duality", "table-level-2"]))
    verdicts = artifact.verify(level_1).verdicts
    assert [verdicts[name] for name in ("mu-duality", "table-level-1", "table-level-2")] == ["fail", "pass", "fail"]


def test_a_claim_fails_with_its_premise_and_the_screen_names_the_cause(cli, level_1):
    quantity = checklist()[PREMISE].expectations[0].quantity
    change_quantity(level_1, PREMISE, quantity, "the third step")
    result = cli("verify", "--catalogue", level_1)
    assert result.exit_code == 1 and "0 pass, 0 erratum, 2 fail" in result.stdout
    assert f"- {PREMISE}: " in result.stdout and "computed the third step" in result.stdout


def test_another_revision_is_neither_passed_nor_failed_and_is_not_compared(cli, level_1, level_1_original):
    change_row(level_1, "claims", 0, revision=1, verdict="fail")
    verification = artifact.verify(level_1)
    assert verification.ok and verification.verdicts == {PREMISE: "remeasure", "table-level-1": "remeasure"}
    assert artifact.diff(level_1, level_1_original).agree


def test_a_made_up_construction_proves_no_upper_bound(tmp_path, monkeypatch):
    monkeypatch.setattr("artifact.audit.auditing.FIXTURE_NAMES", ("MUB(3,3)",))
    artifact.reproduce("universal-upper-bracket", tmp_path / "out")
    change_row(tmp_path / "out", "constructions", 0, spectral=True)
    assert "the table constructions has the wrong spectral" in artifact.verify(tmp_path / "out").problems[0]


def test_the_bounds_in_a_fixed_dimension_are_computed_again(tmp_path):
    assert artifact.reproduce("dimension-bound", tmp_path / "out").ok
    change_row(tmp_path / "out", "dimension_bounds", 40, lower_text="0.9")
    assert artifact.verify(tmp_path / "out").problems == (
        "the table dimension_bounds has the wrong lower_text in the row (3, 11)",
    )


def test_the_screen_states_a_theorem_only_while_its_claim_and_its_premises_pass(cli, tmp_path):
    artifact.reproduce("selected-bound-any-rank", tmp_path / "out")
    assert "- Theorem A: " in cli("verify", "--catalogue", tmp_path / "out").stdout
    change_quantity(tmp_path / "out", "mu-two-forms", checklist()["mu-two-forms"].expectations[0].quantity, "a step")
    assert "Theorem A" not in cli("verify", "--catalogue", tmp_path / "out").stdout


def test_a_partial_catalogue_says_so_and_needs_no_solver(cli, level_1, monkeypatch):
    monkeypatch.setattr("artifact.sdp.gmp._extension", None)
    result = cli("verify", "--catalogue", level_1)
    assert result.exit_code == 0
    assert result.stdout.endswith(
        f"IN PART: 2 pass, 0 erratum, 0 fail; {len(checklist()) - 2} claims lie outside the scope.\n"
    )
    assert "on trust" in result.stdout and "(stored)" in cli("verify", "--catalogue", level_1, "--details").stdout


def test_json_is_one_object_on_failure_too(cli, level_1):
    FORGERIES["row removed"](level_1)
    result = cli("verify", "--catalogue", level_1, "--json")
    answer = json.loads(result.stdout)
    assert (result.exit_code, answer["ok"], answer["claims"][0]["verdict"]) == (1, False, "fail")
    assert (answer["claims"][0]["covers"], answer["claims"][0]["rests_on"]) == ("general", [PREMISE])
    statuses = {result["place"]: result["status"] for result in answer["results"]}
    assert (statuses["Table III"], statuses["Theorem 7"]) == ("failed", "unchecked")


def link_outside(folder):
    shutil.move(folder / "certificates", folder.parent / "elsewhere")
    (folder / "certificates").symlink_to(folder.parent / "elsewhere")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (shutil.rmtree, "no such folder"),
        (lambda folder: (folder / "manifest.json").unlink(), "not a catalogue"),
        (lambda folder: (folder / "manifest.json").write_text("[]"), "not the manifest"),
        (lambda folder: edit_manifest(folder, lambda m: m.update(format_version=4, scope=0)), "newer format"),
        (lambda folder: edit_manifest(folder, lambda m: m["sha256"].update({"../secret": ""})), "not a plain path"),
        (lambda folder: edit_manifest(folder, lambda m: m["sha256"].update({"/etc/passwd": ""})), "not a plain path"),
        (link_outside, "leads outside"),
    ],
)
def test_what_is_no_catalogue_gets_status_2(cli, level_1, spoil, cause):
    spoil(level_1)
    result = cli("verify", "--catalogue", level_1)
    assert result.exit_code == 2 and cause in result.stderr
