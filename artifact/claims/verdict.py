"""The one mechanism that turns measured quantities into verdicts."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from artifact.claims.checklist import Claim, Expectation, Number

Verdict = Literal["pass", "erratum", "fail"]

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

    @property
    def measured(self) -> dict[str, str]:
        return {f.expectation.quantity: f.measured for f in self.findings if f.measured is not None}

    @property
    def verdict(self) -> Verdict:
        verdicts = {finding.verdict for finding in self.findings}
        return "fail" if "fail" in verdicts or not verdicts else "erratum" if "erratum" in verdicts else "pass"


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
