import json

from artifact.claims.checklist import EVIDENCE_CLASSES, checklist
from artifact.claims.verdict import BOUNDS


def test_every_claim_has_a_place_a_class_and_conditions_that_can_fail():
    for claim in checklist().values():
        assert claim.place and claim.evidence in EVIDENCE_CLASSES and claim.expectations
        for expectation in claim.expectations:
            assert any(getattr(expectation, name) is not None for name in ("equals", "differs", *BOUNDS)), claim.id


def test_claims_lists_all_108(cli):
    listed = json.loads(cli("claims", "--json").stdout)["claims"]
    assert len(listed) == 108
    assert listed[0]["id"] == "mu-two-forms" and listed[0]["place"].startswith("Eq. (5)")
    assert len(cli("claims").stdout.splitlines()) == 2 + 108


def test_a_mistyped_id_gets_a_suggestion(cli, tmp_path):
    result = cli("reproduce", "mu-dualty", "--out", tmp_path / "out")
    assert result.exit_code == 2 and "did you mean mu-duality" in result.stderr
    assert not (tmp_path / "out").exists()
