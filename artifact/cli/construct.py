"""`artifact construct`."""

from typing import Annotated

import typer

import artifact
from artifact.cli.common import OutputFile, save_array, say
from artifact.files import require_writable


def construct(
    name: Annotated[str, typer.Argument(help="hadamard-clifford, um43, clifford, fourier or mub.")],
    output: OutputFile,
    outcomes: Annotated[
        int | None, typer.Option(help="n, for hadamard-clifford (4 by default), fourier (3) and mub (3).")
    ] = None,
    settings: Annotated[int | None, typer.Option(help="k, for clifford (3 by default) and mub (n + 1).")] = None,
) -> None:
    """Write one of the paper's tuples of measurements as a .npy array of shape (k, n, d, d)."""
    require_writable(output)
    effects = artifact.construct(name, outcomes, settings)
    save_array(output, effects)
    k, n, dimension, _ = effects.shape
    say(f"wrote {output}: {k} measurements with {n} outcomes in dimension {dimension}")
