"""Each check that needs nothing from a catalogue. tests/catalogue/test_published.py runs the others."""

import pytest

from artifact.claims.cases import failing
from artifact.claims.checklist import checklist
from artifact.claims.registry import has_check, measure, reads_results
from artifact.claims.verdict import judge

CLAIMS = [claim for claim in checklist().values() if not reads_results(claim)]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_claim_holds_and_all_that_it_measures_is_judged(claim):
    assert has_check(claim)
    measured = measure(claim)
    findings = judge(claim, measured).findings
    wanted = ["pass" if finding.expectation.erratum is None else "erratum" for finding in findings]
    assert [finding for finding, verdict in zip(findings, wanted, strict=True) if finding.verdict != verdict] == []
    assert set(measured) == {expectation.quantity for expectation in claim.expectations}


def test_a_failure_names_its_cases():
    assert failing({"n = 2": True}) == "none"
    assert failing({f"n = {n}": n == 3 for n in range(2, 8)}) == "n = 2; n = 4; n = 5; and 2 more"
    with pytest.raises(ValueError, match="no case"):
        failing({})
