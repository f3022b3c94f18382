"""Printing a verification or a comparison."""

from dataclasses import asdict

from artifact.audit import summary
from artifact.audit.rows import claim_row
from artifact.audit.summary import FINDING_COLUMNS, finding_cells
from artifact.audit.verification import Verification
from artifact.catalogue.diff import Comparison
from artifact.claims.verdict import Finding, Judgement
from artifact.cli.common import print_json
from artifact.cli.terminal import fitted_table, print_coloured, terminal_width, wrapped
from artifact.tabular import printable

_MOST_LISTED = 6
"""Of failures and of problems, so that the verdict stays on one screen."""


def print_verification(verification: Verification, details: bool = False) -> None:
    print_coloured(verification_text(verification, terminal_width(), details))


def verification_text(verification: Verification, width: int | None, details: bool = False) -> str:
    """Return the verdict by the paper's results, or with `details` by every quantity and control of every claim."""
    if details:
        sections = [_details(verification, width)]
    else:
        sections = [
            _beyond_the_paper(verification, width),
            _by_result(verification, width),
            _failures(verification, width),
            _errata(verification, width),
        ]
    problems = [f"problem: {printable(problem)}" for problem in verification.problems]
    closing = [*(problems if details else _first_few(problems)), *summary.summary_lines(verification)]
    sections.append("\n".join(wrapped(line, width) for line in [*closing, summary.headline(verification)]))
    return "\n\n".join(filter(None, sections))


def _by_result(verification: Verification, width: int | None) -> str:
    rows = [(each.place, each.says, summary.result_words(each)) for each in summary.results_in_scope(verification)]
    return fitted_table(("Result", "What it says", "How far we checked"), rows, width) if rows else ""


def _failures(verification: Verification, width: int | None) -> str:
    """A claim that fails only with another is left to the details."""
    lines = []
    for judgement in verification.judgements:
        if failed := [finding for finding in judgement.findings if finding.verdict == "fail"]:
            quantity, printed, expected, computed = map(printable, finding_cells(failed[0]))
            wanted = f"printed {printed}" if printed else f"expected {expected}"
            lines.append(f"{judgement.claim.id}: {quantity}: {wanted}, computed {computed}")
    return _listed("Failures", _first_few(lines), width)


def _errata(verification: Verification, width: int | None) -> str:
    lines = []
    for judgement in verification.judgements:
        for finding in judgement.findings:
            if finding.verdict == "erratum":
                quantity, printed, _, computed = map(printable, finding_cells(finding))
                place = judgement.claim.place.partition(";")[0]
                lines.append(f"{place}, {quantity}: printed {printed}, computed {computed}")
    return _listed("Errata", lines, width)


def _beyond_the_paper(verification: Verification, width: int | None) -> str:
    lines = summary.beyond_the_paper(verification)
    return "\n".join(filter(None, [_listed("Proved beyond the paper", lines, width), summary.coq_note(lines)]))


def _listed(title: str, lines: list[str], width: int | None) -> str:
    return "\n".join([f"{title}:", *(wrapped(line, width, "- ") for line in lines)]) if lines else ""


def _first_few(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LISTED:
        return lines
    return [*lines[: _MOST_LISTED - 1], f"and {len(lines) - _MOST_LISTED + 1} more, which `verify --details` lists"]


def _details(verification: Verification, width: int | None) -> str:
    if width is not None:
        return "\n\n".join(_claim_block(judgement, width) for judgement in verification.judgements)
    rows = []
    for judgement in verification.judgements:
        claim = judgement.claim
        for finding in judgement.findings:
            rows.append([claim.id, claim.place, *_marked_cells(judgement, finding), claim.evidence, finding.verdict])
        if remark := summary.remark(judgement):
            rows.append([claim.id, claim.place, remark, "", "", "", claim.evidence, judgement.verdict])
    return fitted_table(["claim", "place", *FINDING_COLUMNS, "evidence", "verdict"], rows, None) if rows else ""


def _claim_block(judgement: Judgement, width: int) -> str:
    claim = judgement.claim
    premises = f" Rests on {', '.join(claim.rests_on)}." if claim.rests_on else ""
    paragraphs = [
        f"{claim.id} ({claim.place}): {judgement.verdict}",
        claim.statement,
        f"Evidence: {claim.strength}.{premises} {summary.remark(judgement)}",
    ]
    lines = [wrapped(paragraph, width) for paragraph in paragraphs]
    if judgement.findings:
        cells = [[*_marked_cells(judgement, finding), finding.verdict] for finding in judgement.findings]
        header, *rows = summary.filled_columns([*FINDING_COLUMNS, "verdict"], cells)
        lines.append(fitted_table(header, rows, width))
    return "\n".join(lines)


def _marked_cells(judgement: Judgement, finding: Finding) -> list[str]:
    *cells, computed = finding_cells(finding)
    return [*cells, computed + (" (stored)" if finding.expectation.quantity in judgement.on_trust else "")]


def print_verification_json(verification: Verification) -> None:
    names = "ok", "outside_scope", "cells", "certificates", "upper_ends_on_trust", "problems"
    counts = {name: getattr(verification, name) for name in names}
    results = [asdict(result) for result in verification.results]
    print_json(counts | {"claims": list(map(_claim_json, verification.judgements)), "results": results})


def _claim_json(judgement: Judgement) -> dict[str, object]:
    return claim_row(judgement) | {
        "rests_on": judgement.claim.rests_on,
        "measured": judgement.measured,
        "on_trust": judgement.on_trust,
    }


def print_comparison(comparison: Comparison, subject: str) -> None:
    word = "agree" if comparison.agree else "DISAGREE"
    lines = [*map(printable, comparison.disagreements)]
    if comparison.changed_claims:
        lines.append(f"Not compared: {comparison.changed_claims} claims whose checks differ between the two.")
    lines.append(f"{subject} {word}; both hold {comparison.cells} cells and {comparison.claims} claims.")
    print_coloured("\n".join(wrapped(line, terminal_width()) for line in lines))
