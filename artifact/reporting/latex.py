"""The report's tables for LaTeX. The panels need the packages xcolor and colortbl."""

from artifact.audit.verification import Verification
from artifact.reporting.panels import Entry, Panel
from artifact.tabular import as_latex, latex_tabular


def panel_table(panel: Panel) -> str:
    lines = [[r"$k \backslash n$", *map(str, panel.outcomes)]]
    for k in panel.settings:
        lines.append([str(k), *(_cell(panel.entries.get((k, n))) for n in panel.outcomes)])
    legend = "% Needs xcolor and colortbl. Bold: not in the paper. Dagger: the paper prints another value.\n"
    return legend + latex_tabular(lines)


def _cell(entry: Entry | None) -> str:
    if entry is None:
        return "--"
    grey = rf"\cellcolor[gray]{{{1 - entry.shade / 10:.1f}}}" if entry.shade else ""
    marks = (f"[{entry.level}]" if entry.level else "") + (r"\dagger" if entry.misprint else "")
    return grey + (rf"\textbf{{{entry.value}}}" if entry.is_new else entry.value) + (f"$^{{{marks}}}$" if marks else "")


def claims_table(verification: Verification) -> str:
    rows = [(j.claim.id, j.claim.place, j.claim.evidence, j.verdict, j.claim.covers) for j in verification.judgements]
    return as_latex(("claim", "place", "evidence", "verdict", "covers"), rows)
