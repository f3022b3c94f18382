"""Writing the report."""

import base64
import os
from itertools import groupby
from pathlib import Path

import jinja2

from artifact.audit import summary
from artifact.audit.verification import Verification, verify_folder
from artifact.catalogue.contents import Contents
from artifact.catalogue.folder import open_catalogue, require_inside
from artifact.claims.arguments import INDENT, argument
from artifact.claims.audited import AuditedResults
from artifact.errors import InputError
from artifact.files import write_atomically
from artifact.reporting.conjecture import STATES, conjecture_picture
from artifact.reporting.figures import gap_figures, gaps_of
from artifact.reporting.latex import claims_table, panel_table
from artifact.reporting.panels import computed_panels
from artifact.reporting.typesetting import typeset, typeset_value

PAGE = "index.html"
PICTURE = "figures/conjecture.svg"

_GENERATOR = '<meta name="generator" content="kfold-artifact">'
_VARYING_FILES = PICTURE, "figures/gap-k*.svg", "tables/level-?.tex", "tables/best-values.tex"


def report(out: str | os.PathLike[str], catalogue: str | os.PathLike[str] | None = None) -> Verification:
    """Verify a catalogue, and write `index.html`, `figures/` and `tables/` into the folder `out`.

    The default catalogue is `results/` if it exists, else the published one.
    """
    folder = open_catalogue(catalogue)
    _require_no_other_page(Path(out))
    verification, contents, results = verify_folder(folder)
    write_report(verification, contents, results, gap_figures(gaps_of(results)), Path(out))
    return verification


def write_report(
    verification: Verification, contents: Contents, results: AuditedResults, figures: dict[str, bytes], out: Path
) -> None:
    """Values, theorems and verdicts come from the audited results, never from the stored tables."""
    _require_no_other_page(out)
    panels = computed_panels(results)
    picture = conjecture_svg(verification)
    page = _template("page.html.jinja").render(
        picture=base64.b64encode(picture).decode() if results.enclosures else None,
        verification=verification,
        summary=summary,
        argument=argument,
        indent=INDENT,
        topics=[(topic, list(group)) for topic, group in groupby(verification.judgements, lambda j: j.claim.topic)],
        theorems=verification.theorems,
        panels=panels,
        figures={name: base64.b64encode(content).decode() for name, content in figures.items()},
        provenance=contents.rows("provenance"),
    )
    files = {PAGE: page.encode(), "tables/claims.tex": claims_table(verification).encode()}
    files |= {f"tables/{panel.name}.tex": panel_table(panel).encode() for panel in panels}
    files |= {f"figures/{name}": content for name, content in figures.items()}
    files |= {PICTURE: picture} if results.enclosures else {}
    _replace_report(files, out)


def conjecture_svg(verification: Verification) -> bytes:
    template = _template("conjecture.svg.jinja")
    return template.render(picture=conjecture_picture(verification.theorems), states=STATES).encode()


def _template(name: str) -> jinja2.Template:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"typeset": typeset, "typeset_value": typeset_value, "finding_cells": summary.finding_cells}
    return templates.get_template(name)


def _replace_report(files: dict[str, bytes], out: Path) -> None:
    has_report = (out / PAGE).exists()
    stale = {path for pattern in _VARYING_FILES for path in out.glob(pattern)} if has_report else set()
    for path in {out / name for name in files} | stale:
        require_inside(out, path)
        if os.path.lexists(path) and not (has_report and _is_plain_file(path)):
            raise InputError(f"{path} is not part of a report, and would be overwritten; choose another folder")
    for path in stale:
        path.unlink()
    for name, content in files.items():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(out / name, content)


def _is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _require_no_other_page(out: Path) -> None:
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file, not a folder")
    page = out / PAGE
    if os.path.lexists(page) and not (_is_plain_file(page) and _GENERATOR.encode() in page.read_bytes()):
        raise InputError(f"{page} is not a report, and would be overwritten; choose another folder")
