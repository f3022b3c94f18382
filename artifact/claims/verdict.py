"""The one mechanism that turns measured quantities into verdicts."""

import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from artifact.claims.checklist import Claim, Expectation, Number, premises_first

Verdict = Literal["pass", "erratum", "fail", "remeasure"]
"""The last is neither a pass nor a failure: the stored quantities are those of an earlier check."""

BOUNDS = {
    "at_most": ("≤", operator.le),
    "at_least": ("≥", operator.ge),
    "above": (">", operator.gt),
    "below": ("<", operator.lt),
}

_NUMBER = re.compile(r"-?[0-9]{1,2000}(/[1-9][0-9]{0,2000}|(\.[0-9]{1,2000})?(e[+-]?[0-9]{1,3})?)")


@dataclass(frozen=True)
class Finding:
    expectation: Expectation
    measured: str | None
    """None if the catalogue lacks it."""
    verdict: Verdict


@dataclass(frozen=True)
class Judgement:
    claim: Claim
    findings: tuple[Finding, ...]
    failed_premises: tuple[str, ...] = ()
    is_outdated: bool = False
    """Whether it, or a claim that it rests on, has to be measured again."""
    on_trust: tuple[str, ...] = ()
    """The quantities that were taken from the catalogue, and not measured now."""

    @property
    def measured(self) -> dict[str, str]:
        return {f.expectation.quantity: f.measured for f in self.findings if f.measured is not None}

    @property
    def verdict(self) -> Verdict:
        verdicts: list[Verdict] = [finding.verdict for finding in self.findings]
        if self.failed_premises:
            return "fail"
        return worst([*verdicts, "remeasure"] if self.is_outdated else verdicts or ["fail"])


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=["pass", "erratum", "remeasure", "fail"].index)


def with_premises_judged(judgements: list[Judgement]) -> list[Judgement]:
    """Let each claim fail with any that it rests on, and wait for any that is absent or outdated."""
    judged = {judgement.claim.id: judgement for judgement in judgements}
    for claim_id in premises_first({judgement.claim.id: judgement.claim for judgement in judgements}):
        own = judged[claim_id]
        premises = {name: judged[name].verdict if name in judged else "remeasure" for name in own.claim.rests_on}
        judged[claim_id] = replace(
            own,
            failed_premises=tuple(name for name, verdict in premises.items() if verdict == "fail"),
            is_outdated=own.is_outdated or "remeasure" in premises.values(),
        )
    return list(judged.values())


def judge(claim: Claim, measured: Mapping[str, str]) -> Judgement:
    """Hold each quantity and each control to what `data/claims` expects. A missing one fails."""
    findings = []
    for expectation in claim.expectations:
        text = measured.get(expectation.quantity)
        findings.append(Finding(expectation, text, "fail" if text is None else _verdict(expectation, text)))
    return Judgement(claim, tuple(findings))


def _verdict(expectation: Expectation, text: str) -> Verdict:
    for name, (_, compare) in BOUNDS.items():
        bound = getattr(expectation, name)
        if bound is not None and not (_NUMBER.fullmatch(text) and compare(Fraction(text), Fraction(bound))):
            return "fail"
    if text == expectation.differs:
        return "fail"
    if expectation.equals is None or _agrees(text, expectation.equals, expectation.tolerance):
        return "pass"
    if expectation.erratum is not None and _agrees(text, expectation.erratum, expectation.tolerance):
        return "erratum"
    return "fail"


def _agrees(text: str, expected: bool | Number | str, tolerance: Number | None) -> bool:
    if isinstance(expected, bool):
        return text == str(expected).lower()
    if isinstance(expected, str):
        return text == expected
    return bool(_NUMBER.fullmatch(text)) and abs(Fraction(text) - Fraction(expected)) <= Fraction(tolerance or 0)
