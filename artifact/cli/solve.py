"""`artifact solve`."""

from pathlib import Path
from typing import Annotated

import typer

from artifact.cli.common import JsonFlag, print_fields, say


def solve(
    problem: Annotated[Path, typer.Argument(help="An SDPA file, sparse or dense, perhaps compressed.")],
    digits: Annotated[int | None, typer.Option(help="30 by default, or what the parameter file asks for.")] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Take no entry of the file to be rounded.")] = False,
    param: Annotated[Path | None, typer.Option(help="SDPA's parameter file, used with no retry.")] = None,
    keep: Annotated[Path | None, typer.Option(help="A folder for the input, parameters, log and solution.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Solve any SDPA file in extended precision, in SDPA's signs."""
    from artifact.programs import solving

    solution = solving.solve(problem, digits=digits, exact=exact, parameters=param, keep=keep, progress=say)
    fields: dict[str, object] = {"status": solution.status}
    if solution.status == "optimal":
        fields |= {"primal": f"{solution.primal:f}", "dual": f"{solution.dual:f}", "digits": solution.digits}
    for note in solution.notes:
        say(f"note: {note}")
    print_fields(fields | {"notes": solution.notes} if as_json else fields, as_json)
    if solution.status != "optimal":
        raise typer.Exit(1)
