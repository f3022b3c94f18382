"""The commands that read catalogues: `verify`, `query`, `diff` and `report`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import artifact
from artifact.cli.common import JsonFlag, say
from artifact.cli.terminal import fitted_table, print_coloured, terminal_width, wrapped
from artifact.tabular import FORMATS

CatalogueOption = Annotated[
    Path | None, typer.Option(help="The catalogue; by default results/ if it exists, else the published one.")
]


def _chosen(catalogue: Path | None) -> Path:
    from artifact.catalogue.folder import RESULTS, default_catalogue

    if catalogue is None:
        catalogue = default_catalogue()
        say(f"reading {RESULTS}/" if catalogue == RESULTS else "reading the published catalogue")
    return catalogue


def verify(
    catalogue: CatalogueOption = None,
    details: Annotated[
        bool, typer.Option("--details", help="Show every claim, with its quantities and controls.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Check a catalogue's hashes and certificates, and judge every claim. Solves no SDP."""
    from artifact.cli.verdicts import print_verification, print_verification_json

    outcome = artifact.verify(_chosen(catalogue))
    if as_json:
        print_verification_json(outcome)
    else:
        print_verification(outcome, details)
    raise typer.Exit(0 if outcome.ok else 1)


def query(
    sql: Annotated[str, typer.Argument(help="One SELECT statement. SHOW TABLES lists the tables.")],
    catalogue: CatalogueOption = None,
    output_format: Annotated[Literal["table", "csv", "json", "markdown", "latex"], typer.Option("--format")] = "table",
) -> None:
    """Run SQL on a catalogue's tables with DuckDB."""
    from artifact.catalogue.query import plan_drawing

    result = artifact.query(sql, _chosen(catalogue))
    if output_format != "table":
        print(FORMATS[output_format](result.columns, result.rows), end="")
    elif plan := plan_drawing(result):
        print(plan, end="")
    else:
        print(fitted_table(result.columns, result.rows, terminal_width()))


def diff(first: Path, second: Path) -> None:
    """Compare two catalogues on what both hold."""
    from artifact.cli.verdicts import print_comparison

    comparison = artifact.diff(first, second)
    print_comparison(comparison, "The catalogues")
    raise typer.Exit(0 if comparison.agree else 1)


def report(
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    catalogue: CatalogueOption = None,
) -> None:
    """Verify a catalogue, and write index.html, figures and LaTeX tables."""
    from artifact.audit.summary import headline
    from artifact.reporting.writing import PAGE

    verification = artifact.report(output, _chosen(catalogue))
    say(f"wrote {output / PAGE}")
    print_coloured(wrapped(headline(verification), terminal_width()))
    raise typer.Exit(0 if verification.ok else 1)
