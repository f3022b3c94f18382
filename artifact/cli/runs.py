"""The commands that write catalogues: `reproduce` and `sweep`."""

import contextlib
import math
import re
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import artifact
from artifact.cli.common import FromScratchFlag, say
from artifact.cli.terminal import terminal_width, wrapped
from artifact.errors import InputError

if TYPE_CHECKING:
    from artifact.pipeline.runs import Reproduction

_SECONDS_BETWEEN_LINES = 5

OutOption = Annotated[Path, typer.Option(help="The catalogue to write. What it already holds is kept.")]
JobsOption = Annotated[int | None, typer.Option(help="Worker processes; by default one for each core.")]
SchedulerOption = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask cluster.")]
NoCacheFlag = Annotated[bool, typer.Option("--no-cache", help="Compute everything again.")]
NumbersOption = Annotated[str, typer.Option(help="Numbers and ranges that include both ends, such as 3:5,9.")]


def reproduce(
    target: Annotated[str, typer.Argument(help="`all`, or the id of one claim.")],
    out: OutOption = Path("results"),
    jobs: JobsOption = None,
    scope: Annotated[
        Literal["paper", "extended"],
        typer.Option(help="`extended` adds the rest of level 4, and the costly exact certificates."),
    ] = "paper",
    scheduler: SchedulerOption = None,
    no_cache: NoCacheFlag = False,
    from_scratch: FromScratchFlag = False,
) -> None:
    """Regenerate the paper's results into a catalogue, and verify it."""
    with _progress() as progress:
        run = artifact.reproduce(
            target,
            out,
            scope=scope,
            jobs=jobs,
            scheduler=scheduler,
            use_cache=not no_cache,
            progress=progress,
            from_scratch=from_scratch,
        )
    _finish(run, out, details=target != "all")


def sweep(
    settings: NumbersOption,
    outcomes: NumbersOption,
    levels: NumbersOption,
    out: OutOption,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    no_cache: NoCacheFlag = False,
    from_scratch: FromScratchFlag = False,
) -> None:
    """Solve and certify your own cells into a catalogue."""
    axes = _numbers("--settings", settings), _numbers("--outcomes", outcomes), _numbers("--levels", levels)
    with _progress() as progress:
        run = artifact.sweep(
            *axes,
            out,
            jobs=jobs,
            scheduler=scheduler,
            use_cache=not no_cache,
            progress=progress,
            from_scratch=from_scratch,
        )
    _finish(run, out, details=False)


def _numbers(option: str, text: str) -> set[int]:
    numbers: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,5})\s*(?::\s*([0-9]{1,5})\s*)?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(f"{option} takes numbers within the limits and rising ranges, such as 3:5,9, not {part!r}")
        numbers.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return numbers


@contextlib.contextmanager
def _progress() -> Iterator[Callable[[int, int, str], None]]:
    """A bar on a terminal, and elsewhere a plain line every few seconds."""
    last_time = -math.inf

    def print_line(done: int, total: int, message: str) -> None:
        nonlocal last_time
        if time.monotonic() - last_time >= _SECONDS_BETWEEN_LINES or " failed: " in message:
            last_time = time.monotonic()
            say(f"[{done}/{total}] {message}")

    if not sys.stderr.isatty():
        yield print_line
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    last_event = progress.TextColumn("{task.description}", markup=False)
    with progress.Progress(*columns, last_event, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, total, message: bar.update(task, completed=done, total=total, description=message)


def _finish(run: "Reproduction", out: Path, details: bool) -> None:
    from artifact.cli.verdicts import print_comparison, print_verification
    from artifact.pipeline.runs import REPORT_FOLDER
    from artifact.reporting.writing import PAGE

    print_verification(run.verification, details)
    if run.comparison:
        print_comparison(run.comparison, "This run and the published catalogue")
    ending = f"{run.cached} of {run.jobs} jobs came from the cache. The report is {out / REPORT_FOLDER / PAGE}."
    print(wrapped(ending, terminal_width()))
    if run.failures:
        say("\n".join([*run.failures, f"error: {len(run.failures)} of {run.jobs} cells failed, and are left out"]))
    raise typer.Exit(0 if run.ok else 1)
