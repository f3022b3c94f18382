"""The verdict on a whole catalogue."""

import os
from contextlib import closing
from dataclasses import dataclass, replace

from artifact.audit.auditing import agreeing_rows, audit
from artifact.audit.judging import judge_claims, overstated_claims, overstated_results, stray_quantities
from artifact.audit.theorems import CEILING_CLAIM, theorem_rows
from artifact.catalogue.contents import Contents
from artifact.catalogue.folder import Folder, open_catalogue
from artifact.catalogue.migration import values_not_stored
from artifact.catalogue.parquet import load_contents
from artifact.catalogue.schema import TABLES, Row
from artifact.claims.audited import AuditedResults
from artifact.claims.checklist import checklist
from artifact.claims.paper_results import ResultVerdict, judge_result, paper_results
from artifact.claims.verdict import Judgement, Verdict
from artifact.workers import LocalWorkers


@dataclass(frozen=True)
class Verification:
    """The outcome of `verify`. Its stable parts are those that docs/api.md names."""

    judgements: tuple[Judgement, ...]
    problems: tuple[str, ...]
    """Files, rows and certificates that are missing, damaged or wrong."""
    cells: int
    """How many have an enclosure of which both ends were checked."""
    certificates: int
    """How many the checker accepted."""
    theorems: tuple[Row, ...] = ()
    """What the certificates and the constructions prove, as rows of the table `theorems`."""
    upper_ends_on_trust: int = 0
    """How many of the cells have a dual point that the checker does not take, and so rely on our reduction."""

    @property
    def verdicts(self) -> dict[str, Verdict]:
        """`pass`, `erratum`, `fail` or `remeasure`, for each claim in the catalogue's scope."""
        return {judgement.claim.id: judgement.verdict for judgement in self.judgements}

    @property
    def results(self) -> list[ResultVerdict]:
        """The `place`, `status`, `verdict` and `claims` of each numbered result of the paper."""
        return [judge_result(result, self.verdicts) for result in paper_results()]

    @property
    def outside_scope(self) -> int:
        """How many claims of the paper were not judged."""
        return len(checklist()) - len(self.judgements)

    @property
    def ok(self) -> bool:
        return not self.problems and "fail" not in self.verdicts.values()


def verify(catalogue: str | os.PathLike[str] | None = None) -> Verification:
    """Check a catalogue's hashes, certificates and dual points, and judge its claims. No SDP is solved.

    The default is `results/` if it exists, else the published catalogue.
    """
    return verify_folder(open_catalogue(catalogue))[0]


def verify_folder(folder: Folder) -> tuple[Verification, Contents, AuditedResults]:
    problems: list[str] = []
    contents, scope, version = load_contents(folder, problems), folder.manifest.scope, folder.manifest.version
    with closing(LocalWorkers()) as workers:
        results = audit(contents, scope, workers, problems)
    judgements = judge_claims(contents, scope, results, problems, must_be_stored=True)
    found = conclude(judgements, results, problems)

    waiting = {judgement.claim.id for judgement in judgements if judgement.is_outdated}
    _compare_theorems(contents, found, version, CEILING_CLAIM in waiting, problems)
    problems += stray_quantities(contents, judgements) + overstated_claims(contents, judgements, version)
    if TABLES["results"].columns_in(version):
        problems += overstated_results(contents, found.results, waiting, version)
    return replace(found, problems=tuple(problems)), contents, results


def _compare_theorems(
    contents: Contents, found: Verification, version: int, ceiling_waits: bool, problems: list[str]
) -> None:
    blanks = values_not_stored("theorems", version) | ({"hierarchy_limit": None} if ceiling_waits else {})
    stored, expected = ([row | blanks for row in rows] for rows in (contents.rows("theorems"), found.theorems))
    agreeing_rows("theorems", stored, expected, problems)


def conclude(judgements: list[Judgement], results: AuditedResults, problems: list[str]) -> Verification:
    if not judgements and not results.enclosures:
        problems.append("the catalogue holds nothing to verify")
    certificates = len(results.enclosures) + len(results.exact_cells) + bool(results.triples) + bool(results.no_go)
    theorems = theorem_rows(results, {judgement.claim.id: judgement.verdict for judgement in judgements})
    on_trust = sum(not enclosure.upper_by_checker for enclosure in results.enclosures.values())
    cells = len(results.enclosures)
    return Verification(tuple(judgements), tuple(problems), cells, certificates, tuple(theorems), on_trust)
