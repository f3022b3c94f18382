"""`artifact construct`."""

import io
from typing import Annotated

import typer

from artifact.cli.common import OutputFile, say
from artifact.files import require_writable, write_atomically


def construct(
    name: Annotated[str, typer.Argument(help="hadamard-clifford, um43, clifford, fourier or mub.")],
    output: OutputFile,
    outcomes: Annotated[
        int | None, typer.Option(help="n, for hadamard-clifford (4 by default), fourier (3) and mub (3).")
    ] = None,
    settings: Annotated[int | None, typer.Option(help="k, for clifford (3 by default) and mub (n + 1).")] = None,
) -> None:
    """Write one of the paper's tuples of measurements as a .npy array of shape (k, n, d, d)."""
    import numpy as np

    from artifact.constructions import named

    require_writable(output)
    effects = named.construct(name, outcomes, settings)
    content = io.BytesIO()
    np.save(content, effects)
    write_atomically(output, content.getvalue())
    k, n, dimension, _ = effects.shape
    say(f"wrote {output}: {k} measurements with {n} outcomes in dimension {dimension}")
