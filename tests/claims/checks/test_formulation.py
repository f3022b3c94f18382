import pytest

from artifact.claims.checklist import checklist
from artifact.claims.registry import measure
from artifact.claims.verdict import judge

CLAIMS = [claim for claim in checklist().values() if claim.group == "formulation"]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_claim(claim):
    measured = measure(claim)
    assert set(measured) == {expectation.quantity for expectation in claim.expectations}
    assert judge(claim, measured).verdict == ("erratum" if claim.id == "normalisation-equation-counts" else "pass")
