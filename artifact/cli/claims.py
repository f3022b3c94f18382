"""`artifact claims`."""

from typing import TYPE_CHECKING, Annotated

import typer

from artifact.cli.common import JsonFlag, print_json
from artifact.cli.terminal import fitted_fields, fitted_table, terminal_width, wrapped

if TYPE_CHECKING:
    from artifact.claims.checklist import Claim

_COLUMNS = ("id", "place", "evidence", "statement", "covers", "cases", "rests_on")
_WIDEST_PROSE = 120


def claims(
    name: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]", help="A claim's id, or a result such as Theorem 7.", show_default=False),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the claims, or print those of one name with their whole arguments."""
    from artifact.claims.checklist import checklist
    from artifact.claims.listing import claims_named, described

    chosen = claims_named(" ".join(name)) if name else list(checklist().values())
    width = terminal_width()
    if as_json:
        print_json({"claims": list(map(described, chosen))})
    elif name:
        print("\n\n\n".join(_in_full(claim, width and min(width, _WIDEST_PROSE)) for claim in chosen))
    elif width:
        print("\n\n".join(_in_short(claim, width) for claim in chosen))
    else:
        rows = []
        for fields in map(described, chosen):
            rows.append([fields[column] for column in _COLUMNS])
        print(fitted_table(_COLUMNS, rows, None))


def _in_short(claim: "Claim", width: int | None) -> str:
    place = "; ".join(filter(None, (claim.theorem, claim.place)))
    heading = wrapped(f"{claim.id} ({place}): {claim.strength}", width, indent="  ")
    return heading + "\n" + wrapped(claim.statement, width, "    ")


def _in_full(claim: "Claim", width: int | None) -> str:
    from artifact.claims.arguments import INDENT, argument

    fields = {
        "Rests on": ", ".join(claim.rests_on),
        "Check": claim.check_file,
        "Data": claim.data_file,
        "Page": claim.proof_page and f"docs/{claim.proof_page}",
        "In Coq": claim.coq and f"{claim.coq}, in verify/formal/Main.v",
    }
    fields = {name: text for name, text in fields.items() if text}
    lines = [line if line.startswith(INDENT) else wrapped(line, width) for line in argument(claim).split("\n")]
    pointers = fitted_fields(list(fields), list(fields.values()), width)
    return "\n\n".join([_in_short(claim, width), pointers, "\n".join(lines)])
