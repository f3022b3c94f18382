"""Printing a verification or a comparison."""

from artifact.audit.summary import FINDING_COLUMNS, finding_cells, headline, leading_findings, summary_lines
from artifact.audit.verification import Verification
from artifact.catalogue.diff import Comparison
from artifact.cli.common import print_json
from artifact.tabular import as_table, printable

_WIDTH = 34


def print_verification(verification: Verification, details: bool = False) -> None:
    """One line for each claim, or with `details` one for each quantity and control, uncut."""
    rows = []
    for judgement in verification.judgements:
        claim = judgement.claim
        for finding in judgement.findings if details else leading_findings(judgement):
            cells = [claim.place if details else claim.place.partition(";")[0], *finding_cells(finding)]
            cut = [text if details or len(text) <= _WIDTH else text[: _WIDTH - 1] + "…" for text in cells]
            rows.append([claim.id, *cut, claim.evidence, finding.verdict])
    if rows:
        print(as_table(["claim", "place", *FINDING_COLUMNS, "evidence", "verdict"], rows))
    for problem in verification.problems:
        print(f"problem: {printable(problem)}")
    print(*summary_lines(verification), headline(verification), sep="\n")


def print_verification_json(verification: Verification) -> None:
    claims = [
        {"id": j.claim.id, "verdict": j.verdict, "evidence": j.claim.evidence, "measured": j.measured}
        for j in verification.judgements
    ]
    counts = {
        name: getattr(verification, name) for name in ("ok", "outside_scope", "cells", "certificates", "problems")
    }
    print_json(counts | {"claims": claims})


def print_comparison(comparison: Comparison, subject: str) -> None:
    for disagreement in comparison.disagreements:
        print(printable(disagreement))
    word = "agree" if comparison.agree else "DISAGREE"
    print(f"{subject} {word}; both hold {comparison.cells} cells and {comparison.claims} claims.")
