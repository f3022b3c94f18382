"""`artifact steering`."""

import sys
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from artifact.cli.common import JsonFlag, print_fields, print_json, save_array, say
from artifact.cli.povms import LayoutOption
from artifact.errors import InputError
from artifact.files import require_writable, write_atomically
from artifact.tabular import printable

if TYPE_CHECKING:
    from artifact.experiments.certification import Steering

_PLOT_SUFFIXES = (".svg", ".pdf", ".png")
_PLACES = 6


def steering(
    data: Annotated[
        list[Path], typer.Argument(help="Coincidence counts, in one file or one for each setting; or an assemblage.")
    ],
    bob: Annotated[
        str | None,
        typer.Option(help="For counts: Bob's measurements, or mub for any unbiased bases.", metavar="FILE|mub"),
    ] = None,
    risk: Annotated[float, typer.Option(help="The most probability that chance alone certifies too much.")] = 1e-3,
    no_margin: Annotated[bool, typer.Option("--no-margin", help="For whole numbers that are not raw counts.")] = False,
    dimension: Annotated[int | None, typer.Option(help="Bob's dimension, to divide a full table.")] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the result against the thresholds (.svg, .pdf, .png).")
    ] = None,
    witness: Annotated[Path | None, typer.Option(help="For an assemblage: save its witness (.npy).")] = None,
    accuracy: Annotated[
        float | None, typer.Option(help="The error of an entry of Bob's matrices or of the assemblage, such as 1e-4.")
    ] = None,
    as_json: JsonFlag = False,
    layout: LayoutOption = "columns",
) -> None:
    """Certify the dimension of entanglement, a Schmidt number, from the data of a steering experiment."""
    from artifact.experiments import certification

    if witness and bob is not None:
        raise InputError("--witness needs an assemblage; for counts, the witness is Bob's measurements over β")
    if plot and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise InputError(f"cannot write {plot}: the name must end in {', '.join(_PLOT_SUFFIXES)}")
    taken = [path.resolve() for path in (*data, Path(bob or "."))]
    for path in filter(None, (plot, witness)):
        require_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: it is also an input or another output")
        taken.append(path.resolve())
    with redirect_stdout(sys.stderr):  # SCS prints its warnings even when it is told to be quiet
        result = certification.steering(
            data, bob, risk=None if no_margin else risk, dimension=dimension, accuracy=accuracy, layout=layout
        )
    if witness:
        save_array(witness, result.witness)
    if plot:
        from artifact.experiments.plot import plot as draw

        write_atomically(plot, draw(result, plot.suffix.lower()[1:]))
    for note in result.notes if as_json else result.notes[:-1]:  # the last has the assumptions, which are printed
        say(f"note: {printable(note)}")
    if as_json:
        print_json({"answer": str(result)} | {key: value for key, value in asdict(result).items() if key != "witness"})
    else:
        print(f"{result}.")
        print_fields(_fields(result), as_json=False)


def _fields(result: "Steering") -> dict[str, str]:
    from artifact.rounding import Direction, decimal_text, parse_decimal

    def text(value: float, direction: Direction) -> str:
        return decimal_text(parse_decimal(repr(value)), _PLACES, direction)

    robustness = f"at least {text(result.steering_robustness, 'down')}"
    if result.upper is not None:
        robustness += f", at most {text(result.upper, 'up')}"
    fields = {"steering robustness": robustness}
    for name, threshold in ("threshold passed", result.passed), ("threshold missed", result.missed):
        if threshold:
            most = text(threshold.steering_robustness, "up")
            fields[name] = f"{most}, the most for Schmidt number {threshold.schmidt_number}: {threshold.rests_on}"
    if not result.missed:
        fields["threshold missed"] = f"none: Bob's dimension is {result.dimension}"
    return fields | {"assumes": result.assumptions}
