"""The measured steering robustness against the thresholds."""

import io
import textwrap

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from artifact.experiments.certification import Steering
from artifact.experiments.thresholds import threshold

_SHOWN_EACH_SIDE = 6


def plot(result: Steering, file_format: str) -> bytes:
    """Draw a bar for each Schmidt number near the result, up to the most that it allows."""
    m = result.schmidt_number
    numbers = range(max(1, m - _SHOWN_EACH_SIDE), min(result.dimension, m + _SHOWN_EACH_SIDE) + 1)
    figure = Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = figure.add_subplot(xlabel="Schmidt number", ylabel="steering robustness")
    axes.set_title(textwrap.fill(str(result), 60))
    for label, colour, own in (
        ("threshold, passed", "0.65", [each for each in numbers if each < m]),
        ("threshold, not passed", "C0", [each for each in numbers if each >= m]),
    ):
        heights = [threshold(result.settings, each).steering_robustness for each in own]
        if own:
            axes.bar(own, heights, 0.7, color=colour, alpha=0.35)
            axes.hlines(heights, [x - 0.35 for x in own], [x + 0.35 for x in own], colour, lw=2.5, label=label)
    axes.axhline(result.measured, color="C3", linestyle=":", label=f"measured, with {result.settings} settings")
    axes.axhline(result.steering_robustness, color="C3", label="lower bound")
    axes.xaxis.set_major_locator(MaxNLocator(len(numbers) + 1, integer=True))
    axes.set_xlim(numbers[0] - 0.6, numbers[-1] + 0.6)
    top = max(result.measured, threshold(result.settings, numbers[-1]).steering_robustness)
    bottom = min(result.measured, threshold(result.settings, numbers[0]).steering_robustness)
    axes.set_ylim(bottom - (top - bottom) / 20, top + (top - bottom) / 20)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    content = io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "kfold"}):  # else the ids are random
        figure.savefig(content, format=file_format, metadata={"Date": None} if file_format == "svg" else None)
    return content.getvalue()
