import json
from dataclasses import replace

import pytest

from artifact.claims import checklist as module
from artifact.claims.checklist import EVIDENCE_CLASSES, checklist
from artifact.claims.paper_results import PaperResult, judge_result, paper_results
from artifact.claims.registry import has_check
from artifact.claims.verdict import BOUNDS
from artifact.errors import InputError
from artifact.resources import DATA
from tests.claims.breaks import BREAKS


def test_every_claim_has_a_place_a_control_and_conditions_that_can_fail():
    for claim in checklist().values():
        assert all(place[0].isupper() for place in claim.place.split("; ")), claim.id
        assert {expectation.is_control for expectation in claim.expectations} == {True, False}, claim.id
        for expectation in claim.expectations:
            assert any(getattr(expectation, name) is not None for name in ("equals", "differs", *BOUNDS)), claim.id
            assert expectation.erratum is None or expectation.is_printed, claim.id


def test_every_claim_has_a_break_that_still_applies():
    assert BREAKS.keys() == checklist().keys()
    stale = [name for name, row in BREAKS.items() if (DATA.parent / row["file"]).read_text().count(row["old"]) != 1]
    assert stale == []


def test_no_claim_is_stronger_than_one_that_it_rests_on():
    for claim in checklist().values():
        for premise in map(checklist().get, claim.rests_on):
            assert EVIDENCE_CLASSES.index(claim.evidence) >= EVIDENCE_CLASSES.index(premise.evidence)
            assert claim.covers == "cases" or premise.covers == "general"
    proof = checklist()["mu-duality"]
    weakened = module._no_stronger_than(proof, [replace(proof, id="lemma", evidence="sampled", cases="n = 2")])
    assert (weakened.evidence, weakened.covers, weakened.cases) == ("sampled", "cases", "those of lemma")


def test_every_numbered_result_is_listed_with_claims_that_exist():
    numbered = [int(result.place.split()[1]) for result in paper_results() if result.place[-1].isdigit()]
    assert numbered == list(range(3, 14)) and len(paper_results()) == 15
    assert {name for result in paper_results() for name in result.claims} <= checklist().keys()


@pytest.mark.parametrize(
    ("roles", "verdict", "status"),
    [
        ({"stated_by": ["mu-duality"]}, "pass", "proved"),
        ({"stated_by": ["mu-duality"]}, "erratum", "proved"),
        ({"stated_by": ["mu-duality"]}, "fail", "failed"),
        ({"stated_by": ["mu-duality"]}, "remeasure", "unchecked"),
        ({"stated_by": ["mu-duality", "universal-upper-bracket"]}, "pass", "cases"),
        ({"steps": ["mu-duality"]}, "pass", "steps"),
        ({"stated_by": ["conjecture-hierarchy-limit"]}, "pass", "sampled"),
    ],
)
def test_a_result_is_as_strong_as_its_claims(roles, verdict, status):
    result = PaperResult("Theorem 0", "something", **roles)
    assert judge_result(result, dict.fromkeys(result.claims, verdict)).status == status
    assert judge_result(result, {}).status == "unchecked"


def test_claims_lists_them_all(cli):
    listed = json.loads(cli("claims", "--json").stdout)["claims"]
    assert [claim["id"] for claim in listed] == list(checklist())
    assert listed[0]["id"] == "mu-two-forms" and listed[0]["place"].startswith("Eq. (5)")
    assert len(cli("claims").stdout.splitlines()) == 2 + len(listed)


def test_a_mistyped_id_gets_a_suggestion(cli, tmp_path):
    result = cli("reproduce", "mu-dualty", "--out", tmp_path / "out")
    assert result.exit_code == 2 and "did you mean mu-duality" in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_claim_without_its_module_names_the_file():
    with pytest.raises(InputError, match=r"needs its check in artifact/claims/zeros/absent\.py"):
        has_check(replace(checklist()["mu-duality"], group="zeros/absent"))
