from decimal import Decimal

import pytest

from artifact.claims.checklist import Claim, Expectation
from artifact.claims.verdict import judge, with_premises_judged

PRINTED = {"equals": Decimal("0.50397"), "erratum": Decimal("0.50396"), "tolerance": Decimal("5e-6")}


def verdict(measured, *expectations):
    return judge(Claim("id", "group", "topic", "eq:mu", "statement", "numeric", expectations), measured).verdict


@pytest.mark.parametrize(
    ("conditions", "text", "expected"),
    [
        (PRINTED, "0.503971", "pass"),
        (PRINTED, "0.5039649", "erratum"),
        (PRINTED, "0.50395", "fail"),
        (PRINTED, "nan", "fail"),
        ({"differs": "none"}, "none", "fail"),
        ({"differs": "none"}, "n = 3", "pass"),
        ({"equals": 0}, "0/1", "pass"),
        ({"equals": 0}, "false", "fail"),
        ({"equals": True}, "1", "fail"),
        ({"at_most": 0}, "0", "pass"),
        ({"below": 0}, "0", "fail"),
        ({"above": 0}, "inf", "fail"),
        ({"above": 0}, "1e999999999", "fail"),
        ({"at_least": 1, "at_most": 2}, "3", "fail"),
    ],
)
def test_conditions(conditions, text, expected):
    assert verdict({"x": text}, Expectation("x", False, **conditions)) == expected


def test_a_control_that_passes_or_is_missing_fails_the_claim():
    expectations = Expectation("holds", False, equals=True), Expectation("holds_on_control", True, equals=False)
    assert verdict({"holds": "true", "holds_on_control": "false"}, *expectations) == "pass"
    assert verdict({"holds": "true", "holds_on_control": "true"}, *expectations) == "fail"
    assert verdict({"holds": "true"}, *expectations) == "fail"
    assert verdict({}) == "fail"


@pytest.mark.parametrize(("lemma_holds", "expected"), [("true", "pass"), ("false", "fail"), (None, "remeasure")])
def test_a_claim_goes_with_all_that_it_rests_on(lemma_holds, expected):
    def judged(name, text, *premises):
        holds = (Expectation("holds", False, equals=True),)
        return judge(Claim(name, "", "", "", "", "exact", holds, rests_on=premises), {"holds": text})

    judgements = [judged("corollary", "true", "theorem"), judged("theorem", "true", "lemma")]
    judgements += [judged("lemma", lemma_holds)] if lemma_holds else []
    assert [judgement.verdict for judgement in with_premises_judged(judgements)][:2] == [expected, expected]
