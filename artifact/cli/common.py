"""Options and output that the commands share."""

import io
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from artifact.cli.terminal import fitted_fields, terminal_width
from artifact.files import write_atomically

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
OutputFile = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
FromScratchFlag = Annotated[
    bool, typer.Option("--from-scratch", help="Give SDPA-GMP no starting point. Far slower at level 4.")
]
LevelOption = Annotated[int, typer.Option("--level", help="The level t of the hierarchy.")]


def say(message: str) -> None:
    """Tell the user something that is not a result."""
    print(message, file=sys.stderr)


def save_array(path: Path, array: Any) -> None:
    """Write a .npy file to exactly this path."""
    import numpy as np

    content = io.BytesIO()
    np.save(content, array)
    write_atomically(path, content.getvalue())


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def print_fields(result: Mapping[str, object], as_json: bool) -> None:
    """Print a flat result as JSON, or as one aligned line for each field."""
    if as_json:
        print_json(result)
        return
    print(fitted_fields(list(result), list(map(str, result.values())), terminal_width()))
