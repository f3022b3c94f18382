"""The claims about μ and about measurements, which need nothing from a catalogue."""

from collections import Counter

import pytest

from artifact.claims.checklist import checklist
from artifact.claims.registry import measure
from artifact.claims.verdict import judge

CLAIMS_BY_GROUP = {
    "roots": 11,
    "definitions": 10,
    "rank_one": 6,
    "no_go": 10,
    "construction": 11,
    "fixed_tuples": 8,
    "selected_bounds": 8,
    "harmonic": 10,
    "moments": 9,
}
CLAIMS = [claim for claim in checklist().values() if claim.group in CLAIMS_BY_GROUP]


def test_no_claim_is_missing():
    assert Counter(claim.group for claim in CLAIMS) == CLAIMS_BY_GROUP


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_claim_passes_and_all_that_it_measures_is_judged(claim):
    measured = measure(claim)
    judgement = judge(claim, measured)
    assert judgement.verdict == "pass", [finding for finding in judgement.findings if finding.verdict != "pass"]
    assert set(measured) == {expectation.quantity for expectation in claim.expectations}
