"""The commands for one cell: `bound`, `export`, `certify` and `construct`."""

from dataclasses import asdict
from decimal import Decimal
from typing import Annotated, Literal

import typer

import artifact
from artifact.cli.common import FromScratchFlag, JsonFlag, LevelOption, OutputFile, print_fields, save_array, say
from artifact.errors import InputError
from artifact.files import require_writable, write_atomically

Settings = Annotated[int, typer.Argument(metavar="K", help="The number of settings.")]
Outcomes = Annotated[int, typer.Argument(metavar="N", help="The number of outcomes.")]


def bound(
    k: Settings,
    n: Outcomes,
    level: LevelOption,
    digits: Annotated[int, typer.Option(help="Decimal places, at most 300.")] = 30,
    as_json: JsonFlag = False,
    from_scratch: FromScratchFlag = False,
) -> None:
    """Compute one value of the hierarchy, with a certified enclosure."""
    fields = asdict(artifact.bound(k, n, level, digits=digits, from_scratch=from_scratch))
    print_fields({name: f"{v:f}" if isinstance(v, Decimal) else v for name, v in fields.items()}, as_json)


def export(
    k: Settings,
    n: Outcomes,
    level: LevelOption,
    output: OutputFile,
    formulation: Annotated[
        Literal["reduced", "paper"], typer.Option(help="Our reduction, or the paper's own program.")
    ] = "reduced",
) -> None:
    """Write the SDPA instance whose optimum is that value."""
    require_writable(output)
    write_atomically(output, artifact.export(k, n, level, formulation=formulation).encode())
    say(f"wrote {output}")


def certify(
    k: Settings,
    n: Annotated[str, typer.Argument(metavar="N", help="The number of outcomes, or `all` for K = 3 at level 4.")],
    level: LevelOption,
    output: OutputFile,
    exact: Annotated[bool, typer.Option("--exact", help="Prove the bound λ/k itself.")] = False,
) -> None:
    """Write a certificate of a lower bound, which verify/check.py has accepted."""
    try:
        outcomes: int | Literal["all"] = "all" if n == "all" else int(n)
    except ValueError:
        raise InputError(f"N must be an integer or `all`, not {n!r}") from None
    require_writable(output)
    write_atomically(output, artifact.certify(k, outcomes, level, exact=exact, progress=say).text.encode())
    say(f"wrote {output}; the checker accepts it")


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
