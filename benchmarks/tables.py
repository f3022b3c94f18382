"""Tables that set the working tree beside the baseline."""

from collections.abc import Callable, Mapping
from typing import Any

from artifact.tabular import as_markdown
from benchmarks.commits import baseline
from benchmarks.timing import Cost, best_of


def on_both_sides(function: Callable[..., Any], *arguments: Any, repeats: int = 1) -> tuple[Cost, Cost]:
    """Return the cost with the baseline, and that with the working tree."""
    return best_of(repeats, function, *arguments, code=baseline()), best_of(repeats, function, *arguments)


def print_comparison(title: str, costs: Mapping[str, tuple[Cost, Cost]]) -> None:
    """The speed-up is that of processor time, which depends least on what else the machine does."""
    header = [
        title,
        f"{baseline().name}: processor seconds",
        "Peak MB",
        "Now: processor seconds",
        "Peak MB",
        "Speed-up",
    ]
    rows = []
    for name, (old, new) in costs.items():
        speed_up = old.processor_seconds / new.processor_seconds
        rows.append([name, *cost_cells(old), *cost_cells(new), f"{speed_up:.1f}"])
    print(as_markdown(header, rows), flush=True)


def cost_cells(cost: Cost) -> list[str]:
    return [f"{cost.processor_seconds:.2f}", f"{cost.megabytes:.0f}"]
