"""`artifact check`, `artifact robustness` and `artifact parent`."""

import sys
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from artifact.cli.common import JsonFlag, LevelOption, OutputFile, print_fields, print_json, save_array, say
from artifact.errors import ComputationError, InputError
from artifact.files import require_writable
from artifact.tabular import printable

if TYPE_CHECKING:
    from artifact.povms.reading.effects import Measurements
    from artifact.povms.robustness import Robustness
    from artifact.povms.solving.bracket import Progress

_PROGRESS_SECONDS = 5.0

MeasurementFile = Annotated[Path, typer.Argument(help="A tuple of measurements: .npy, .npz, .json or .mat.")]
AccuracyOption = Annotated[
    float | None, typer.Option(help="The error of an entry, such as 1e-4. By default its digits tell.")
]
LayoutOption = Annotated[
    str,
    typer.Option(
        help="What one matrix for each setting is: a basis in its columns or rows, or observables.",
        metavar="columns|rows|observables",
    ),
]


def check(
    measurements: MeasurementFile,
    accuracy: AccuracyOption = None,
    as_json: JsonFlag = False,
    layout: LayoutOption = "columns",
) -> None:
    """Say whether a tuple is projective, pairwise unbiased, or an algebraic or spectral k-UM."""
    from artifact.povms import properties

    loaded = _load(measurements, accuracy, layout)
    result = properties.properties_of(loaded)
    _say_new_notes(result.notes, loaded)
    if as_json:
        print_json(asdict(result))
        return
    fields = {
        "valid": f"yes: {len(result.ranks)} settings in dimension {result.dimension}",
        "ranks": " | ".join(" ".join(map(str, setting)) for setting in result.ranks),
    }
    for name in "projective", "pairwise_unbiased", "algebraic", "spectral":
        verdict = {True: "yes", False: "no", None: "unknown"}[getattr(result, name)]
        evidence = "(the test was left out: too large)"
        if verdict == "no":
            evidence = "(without its own test, which is too large)"
        if residual := result.residuals.get(name):
            evidence = f"residual {residual.value:.1e} (tolerance {residual.tolerance:.1e}) at {residual.where}"
        fields[name.replace("_", " ")] = f"{verdict:<3}  {evidence}"
    largest = "left out" if result.largest_selected_sum is None else f"{result.largest_selected_sum:.12f}"
    if excess := result.excess_over_lambda:
        largest = f"left out; one is {result.largest_zero + excess.value:.12f} ({excess.where})"
    fields["largest selected sum"] = f"{largest}, against lambda = {result.largest_zero:.12f}"
    print_fields(fields, as_json=False)


def robustness(
    measurements: MeasurementFile,
    noise: Annotated[
        str, typer.Option(help="generalised, depolarising, random, probabilistic or jointly-measurable.")
    ] = "generalised",
    parent: Annotated[Path | None, typer.Option(help="Save the joint measurement behind `lower` (.npy).")] = None,
    noise_parent: Annotated[
        Path | None, typer.Option(help="Save the joint measurement of jointly measurable noise (.npy).")
    ] = None,
    witness: Annotated[Path | None, typer.Option(help="Save the witness behind `upper` (.npy).")] = None,
    digits: Annotated[int | None, typer.Option(help="Solve a small case to this many decimal places.")] = None,
    accuracy: AccuracyOption = None,
    as_json: JsonFlag = False,
    layout: LayoutOption = "columns",
) -> None:
    """Bound the visibility at which a tuple becomes jointly measurable. 1 means that it already is."""
    from artifact.povms import robustness as library
    from artifact.povms.solving.bracket import BoundsApartError
    from artifact.povms.solving.noise_models import noise_model

    noise = noise_model(noise)
    if noise_parent and noise != "jointly-measurable":
        raise InputError("--noise-parent needs --noise jointly-measurable")
    _require_outputs(measurements, parent, noise_parent, witness)
    loaded = _load(measurements, accuracy, layout)
    try:
        # SCS prints its warnings even when it is told to be quiet.
        with redirect_stdout(sys.stderr), _shown_progress() as progress:
            result = library.robustness_of(loaded, noise, digits, progress)
    except BoundsApartError as error:
        if not as_json:
            raise
        say(f"error: {error}")
        print_json({"error": str(error), "noise": noise, "lower": error.lower, "upper": error.upper})
        raise typer.Exit(1) from None
    _say_new_notes(result.notes, loaded)
    for path, array in (parent, result.parent), (noise_parent, result.noise_parent), (witness, result.witness):
        if path:
            save_array(path, array)
    if result.parent.dtype.names and (parent or noise_parent):
        say(f"note: saved as {len(result.parent):,} records with the fields string and effect; all other effects are 0")
    fields: dict[str, object] = {
        "noise": result.noise,
        "eta": result.eta_text or result.eta,
        "lower": result.lower_text or result.lower,
        "upper": result.upper_text or result.upper,
        "compatible": result.compatible if as_json else _compatibility_text(result),
    }
    for name, (bound, scope) in _bounds_for_every_tuple(loaded, result).items():
        fields[name] = bound if as_json else f"{bound}, on the generalised eta of {scope}"
    _print_result(fields, result.notes, as_json)


def _compatibility_text(result: "Robustness") -> str:
    from artifact.povms.solving.bracket import MAX_GAP

    return f"yes, to within {MAX_GAP:g} in eta" if result.compatible else "no"


def _bounds_for_every_tuple(loaded: "Measurements", result: "Robustness") -> dict[str, tuple[float, str]]:
    """Return each bound on the generalised robustness, with the tuples for which it holds."""
    from artifact.povms.robustness import BOUND_PLACES

    if result.dimension_lower_bound is None:
        return {}
    k, n = len(loaded.outcomes), max(loaded.outcomes)
    bounds = {}
    if min(k, n) >= 2:
        from artifact.certificates.api import universal_lower_bound

        try:
            rounded = universal_lower_bound(k, n) * 10**BOUND_PLACES // 1 / 10**BOUND_PLACES
            bounds["universal_lower_bound"] = rounded, f"any {k} settings with {n} outcomes"
        except ComputationError as error:
            say(f"note: no universal lower bound: {error}")
    bounds["dimension_lower_bound"] = result.dimension_lower_bound, f"any {k} settings in dimension {loaded.dimension}"
    return bounds


def parent(
    measurements: MeasurementFile,
    level: LevelOption,
    output: OutputFile,
    accuracy: AccuracyOption = None,
    as_json: JsonFlag = False,
    layout: LayoutOption = "columns",
) -> None:
    """Evaluate the certified universal parent on a tuple, and write it as a .npy array of shape (n, ..., n, d, d)."""
    from artifact.povms import universal

    _require_outputs(measurements, output)
    loaded = _load(measurements, accuracy, layout)
    result = universal.parent_of(loaded, level)
    _say_new_notes(result.notes, loaded)
    save_array(output, result.parent)
    _print_result({"eta": result.eta, "residual": result.residual}, result.notes, as_json)


def _require_outputs(source: Path, *outputs: Path | None) -> None:
    taken = {source.resolve()}
    for path in filter(None, outputs):
        require_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: it is also the input or another output")
        taken.add(path.resolve())


def _load(path: Path, accuracy: float | None, layout: str) -> "Measurements":
    """Say how the file was read before any long work, so that a wrong reading can be stopped."""
    from artifact.povms.reading.effects import load_measurements

    loaded = load_measurements(path, accuracy, layout)
    for note in loaded.reading_notes:
        say(f"note: {printable(note)}")
    return loaded


@contextmanager
def _shown_progress() -> Iterator["Progress"]:
    """Print the latest bounds every few seconds, from a thread, since one step of a solver can take longer."""
    from artifact.povms.solving.bracket import outward_text

    latest, start, is_done = (0.0, 1.0, "starting"), time.monotonic(), threading.Event()

    def record(lower: float, upper: float, activity: str) -> None:
        nonlocal latest
        latest = lower, upper, activity

    def show() -> None:
        while not is_done.wait(_PROGRESS_SECONDS):
            lower, upper, activity = latest
            bounds = f"{outward_text(lower, 'down')} <= eta <= {outward_text(upper, 'up')}"
            say(f"{time.monotonic() - start:4.0f} s: {bounds}; {activity}")

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield record
    finally:
        is_done.set()
        thread.join()


def _say_new_notes(notes: tuple[str, ...], loaded: "Measurements") -> None:
    for note in notes:
        if note not in loaded.reading_notes:
            say(f"note: {note}")


def _print_result(fields: Mapping[str, object], notes: tuple[str, ...], as_json: bool) -> None:
    print_fields({**fields, "notes": notes} if as_json else fields, as_json)
