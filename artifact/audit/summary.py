"""A verification in words, for the terminal and for the report."""

from collections import Counter
from decimal import Decimal

from artifact.audit.verification import Verification
from artifact.claims.checklist import EVIDENCE_CLASSES
from artifact.claims.verdict import BOUNDS, Finding, Judgement

FINDING_COLUMNS = ("quantity", "printed", "computed", "tolerance")


def finding_cells(finding: Finding) -> tuple[str, str, str, str]:
    """Return FINDING_COLUMNS. `printed` is what the paper prints or implies."""
    expectation = finding.expectation
    conditions = [] if expectation.equals is None else [_short(expectation.equals)]
    bounds = ((sign, getattr(expectation, name)) for name, (sign, _) in BOUNDS.items())
    conditions += [f"{sign} {_short(bound)}" for sign, bound in bounds if bound is not None]
    conditions += [] if expectation.differs is None else [f"not {expectation.differs}"]
    return (
        "control: " * expectation.is_control + expectation.quantity.replace("_", " "),
        ", ".join(conditions),
        "missing" if finding.measured is None else _short_measurement(finding.measured),
        "" if expectation.equals is None else _short(expectation.tolerance or "exact"),
    )


def leading_findings(judgement: Judgement) -> list[Finding]:
    """Return those that did not pass, or else the claim's last own quantity."""
    not_passed = [finding for finding in judgement.findings if finding.verdict != "pass"]
    if all(finding.measured is None for finding in judgement.findings):
        return not_passed[:1]
    return not_passed or [finding for finding in judgement.findings if not finding.expectation.is_control][-1:]


def headline(verification: Verification) -> str:
    counts = Counter(verification.verdicts.values())
    word = "FAILED" if not verification.ok else "VERIFIED IN PART" if verification.outside_scope else "VERIFIED"
    return (
        f"{word}: {counts['pass']} pass, {counts['erratum']} erratum, {counts['fail']} fail; "
        f"{verification.outside_scope} claims lie outside the scope."
    )


def summary_lines(verification: Verification) -> list[str]:
    classes = Counter(j.claim.evidence for j in verification.judgements if j.verdict != "fail")
    counts = [f"{classes[name]} {name}" for name in EVIDENCE_CLASSES]
    return [
        f"Checked exactly: {verification.cells} cells, {verification.certificates} certificates. "
        f"Problems: {len(verification.problems)}.",
        f"Proved: {', '.join(counts[:2])}. To a tolerance: {counts[2]}. Not proved: {', '.join(counts[3:])}.",
    ]


def _short(value: object) -> str:
    if isinstance(value, Decimal) and 0 < abs(value) < Decimal("1e-4"):
        return f"{value:e}"
    return str(value).lower() if isinstance(value, bool | Decimal) else str(value)


def _short_measurement(text: str) -> str:
    """Cut a double to the digits that matter. Exact values stay as they are."""
    try:
        value = float(text)
    except ValueError:
        return text
    return text if repr(value) != text else f"{value:.3g}" if abs(value) < 1e-4 else f"{value:.9g}"
