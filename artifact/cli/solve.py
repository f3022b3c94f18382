"""`artifact solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from artifact.cli.common import JsonFlag, print_fields, say

if TYPE_CHECKING:
    from artifact.programs.solution import Solution


def solve(
    problem: Annotated[Path, typer.Argument(help="An SDPA file, sparse or dense, perhaps compressed.")],
    digits: Annotated[int | None, typer.Option(help="30 by default, or what the parameter file asks for.")] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Take no entry of the file to be rounded.")] = False,
    param: Annotated[Path | None, typer.Option(help="SDPA's parameter file, used with no retry.")] = None,
    keep: Annotated[
        Path | None, typer.Option(help="A folder for the input, parameters, log, solution and proof.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Solve any SDPA file in extended precision, in SDPA's signs, and prove the answer if it can."""
    from artifact.programs import solving

    solution = solving.solve(problem, digits=digits, exact=exact, parameters=param, keep=keep, progress=say)
    for note in solution.notes:
        say(f"note: {note}")
    print_fields(solution.summary() if as_json else _lines(solution), as_json)
    if solution.status != "optimal":
        raise typer.Exit(1)


def _lines(solution: "Solution") -> dict[str, object]:
    from artifact.programs.solution import AS_WRITTEN

    fields = solution.summary() | {"certified": str(solution.certified).lower()}
    del fields["notes"]
    if solution.certified_for == AS_WRITTEN:
        del fields["certified_for"]
    if solution.as_written:
        fields["as_written"] = f"{_in_brief(solution.as_written)}; --exact takes the file as written"
    if solution.if_rounded:
        fields["if_rounded"] = f"{_in_brief(solution.if_rounded)}; --exact takes no number to be rounded"
    return fields


def _in_brief(solution: "Solution") -> str:
    words: list[str] = [solution.status]
    if solution.status == "optimal":
        words.append(f"{solution.primal:f}")
    elif solution.status == "duality_gap":
        words += [f"primal {solution.primal:f}", f"dual {solution.dual:f}"]
    return ", ".join([*words, "certified" if solution.certified else "not certified"])
