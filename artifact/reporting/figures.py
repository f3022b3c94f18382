"""Plots of the gap to λ/k."""

import io

from artifact.claims.audited import AuditedResults
from artifact.hierarchy.cell import Cell
from artifact.reporting.panels import gap_of

_MAX_CURVES = 10


def gaps_of(results: AuditedResults) -> dict[Cell, float | None]:
    return {cell: gap_of(results, cell) for cell in sorted(results.enclosures)}


def gap_figures(gaps: dict[Cell, float | None]) -> dict[str, bytes]:
    """Return an SVG file for each k, with a curve for each n. A tight cell is drawn on the lower edge."""
    if not gaps:
        return {}
    import matplotlib as mpl  # slow to load, and only needed here
    from matplotlib.figure import Figure

    open_gaps = [abs(gap) for gap in gaps.values() if gap]
    floor, ceiling = min(open_gaps, default=1) / 10, max(open_gaps, default=1) * 2
    levels = sorted({cell.level for cell in gaps})
    outcomes = sorted({cell.n for cell in gaps})[:_MAX_CURVES]
    files = {}
    for k in sorted({cell.k for cell in gaps})[:_MAX_CURVES]:
        figure = Figure(figsize=(4.2, 3.1))
        figure.subplots_adjust(left=0.19, right=0.78, bottom=0.15, top=0.9)
        axes = figure.add_subplot(yscale="log", ylim=(floor, ceiling), xlim=(levels[0] - 0.2, levels[-1] + 0.2))
        axes.set(title=f"k = {k}", xlabel="level", ylabel="gap to λ/k", xticks=levels)
        axes.minorticks_off()
        axes.yaxis.set_major_formatter("{x:.0e}")
        for colour, n in enumerate(outcomes):
            points = {t: abs(gaps[Cell(k, n, t)] or floor) for t in levels if Cell(k, n, t) in gaps}
            axes.plot([*points], [*points.values()], f"o-C{colour}", markersize=4, clip_on=False, label=f"n = {n}")
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize="small")
        content = io.BytesIO()
        with mpl.rc_context({"svg.hashsalt": "kfold"}):  # else the ids are random
            figure.savefig(content, format="svg", metadata={"Date": None})
        files[f"gap-k{k}.svg"] = content.getvalue()
    return files
