"""The verdict on a whole catalogue."""

import os
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass

from artifact.audit.results import agreeing_rows, audit
from artifact.audit.theorems import theorem_rows
from artifact.catalogue.contents import Contents, Scope
from artifact.catalogue.folder import Folder, open_catalogue
from artifact.catalogue.parquet import load_contents
from artifact.claims.checklist import checklist
from artifact.claims.registry import measure_on_results
from artifact.claims.results import MissingResultError, Results
from artifact.claims.verdict import Judgement, judge
from artifact.workers import LocalWorkers

_MACHINE_DIFFERENCE = 1e-12
"""By which a residual in doubles may differ between the machine that stored it and this one."""


@dataclass(frozen=True)
class Verification:
    """The outcome of `verify`. Its stable parts are `ok`, `verdicts`, `problems`, `outside_scope` and the counts."""

    judgements: tuple[Judgement, ...]
    problems: tuple[str, ...]
    """Files, rows and certificates that are missing, damaged or wrong."""
    cells: int
    """How many have an enclosure of which both ends were checked."""
    certificates: int
    """How many the checker accepted."""

    @property
    def verdicts(self) -> dict[str, str]:
        """`pass`, `erratum` or `fail`, for each claim in the catalogue's scope."""
        return {judgement.claim.id: judgement.verdict for judgement in self.judgements}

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


def verify_folder(folder: Folder) -> tuple[Verification, Contents, Results]:
    problems: list[str] = []
    contents, scope = load_contents(folder, problems), folder.manifest.scope
    with closing(LocalWorkers()) as workers:
        results = audit(contents, scope, workers, problems)
    agreeing_rows("theorems", contents.rows("theorems"), theorem_rows(results), problems)

    stored = _stored_quantities(contents)
    judgements = [
        judge(found.claim, _also_stored(found.measured, stored[found.claim.id]))
        for found in judge_claims(contents, scope, results, problems)
    ]
    expected = {(j.claim.id, finding.expectation.quantity) for j in judgements for finding in j.findings}
    strays = ((claim, name) for claim in stored for name in stored[claim] if (claim, name) not in expected)
    problems += (f"nothing supports the row {key} of the table measurements" for key in strays)
    problems += _overstated_claims(contents, judgements)
    return conclude(judgements, results, problems), contents, results


def judge_claims(contents: Contents, scope: Scope, results: Results, problems: list[str]) -> list[Judgement]:
    """Judge each claim in the scope on its stored quantities, and on those that the results give now."""
    problems += (f"the scope has the unknown claim {name!r}" for name in sorted(scope.claims - checklist().keys()))
    stored = _stored_quantities(contents)
    judgements = []
    for claim in checklist().values():
        if claim.id in scope.claims:
            try:
                measured = stored[claim.id] | measure_on_results(claim, results)
            except MissingResultError as error:
                problems.append(f"{claim.id} lacks {error}")
                measured = {}
            judgements.append(judge(claim, measured))
    return judgements


def conclude(judgements: list[Judgement], results: Results, problems: list[str]) -> Verification:
    if not judgements and not results.enclosures:
        problems.append("the catalogue holds nothing to verify")
    certificates = len(results.enclosures) + len(results.exact_cells) + bool(results.triples) + bool(results.no_go)
    return Verification(tuple(judgements), tuple(problems), len(results.enclosures), certificates)


def _stored_quantities(contents: Contents) -> dict[str, dict[str, str]]:
    quantities: dict[str, dict[str, str]] = defaultdict(dict)
    for row in contents.rows("measurements"):
        quantities[row["claim"]][row["quantity"]] = row["value_text"]
    return quantities


def _also_stored(measured: dict[str, str], stored: dict[str, str]) -> dict[str, str]:
    """Leave out, and so fail, each quantity that was measured anew and is stored with another value."""

    def agree(first: str, second: str | None) -> bool:
        try:
            return first == second or abs(float(first) - float(second or "")) < _MACHINE_DIFFERENCE
        except ValueError:
            return False

    return {name: text for name, text in measured.items() if agree(text, stored.get(name))}


def _overstated_claims(contents: Contents, judgements: list[Judgement]) -> list[str]:
    """No stored verdict is used, but `query` shows them, so none may say more than was found."""
    stored = {row["id"]: row for row in contents.rows("claims")}
    problems = []
    for judgement in judgements:
        claim = judgement.claim
        row = stored.pop(claim.id, None)
        if not row:
            problems.append(f"the table claims lacks {claim.id}")
        elif row["verdict"] not in (judgement.verdict, "fail") or row["evidence"] != claim.evidence:
            problems.append(f"the table claims has {claim.id} as {row['verdict']}, {row['evidence']}, which is wrong")
    return problems + [f"the table claims has {name}, which is outside the scope" for name in stored]
