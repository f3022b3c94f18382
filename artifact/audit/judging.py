"""Judging the claims of a catalogue, and holding its stored verdicts to what was found."""

from collections import defaultdict
from dataclasses import replace

from artifact.audit.rows import claim_row, result_row
from artifact.catalogue.contents import Contents, Scope
from artifact.catalogue.schema import FORMAT_VERSION, TABLES, Row
from artifact.claims.audited import AuditedResults, MissingResultError
from artifact.claims.checklist import Claim, checklist
from artifact.claims.paper_results import ResultVerdict, paper_results
from artifact.claims.registry import measure_on_results
from artifact.claims.verdict import Judgement, judge, with_premises_judged

_MACHINE_DIFFERENCE = 1e-12
"""By which a residual in doubles may differ between the machine that stored it and this one."""


def judge_claims(
    contents: Contents, scope: Scope, results: AuditedResults, problems: list[str], *, must_be_stored: bool
) -> list[Judgement]:
    """Judge each claim in the scope on its stored quantities, and on those that the results give now.

    With `must_be_stored`, the latter must be what the catalogue says that they are.
    """
    problems += (f"the scope has the unknown claim {name!r}" for name in sorted(scope.claims - checklist().keys()))
    stored, outdated = _stored_quantities(contents), outdated_claims(contents)
    judgements = []
    for claim in checklist().values():
        if claim.id not in scope.claims:
            continue
        if claim.id in outdated:
            judgements.append(Judgement(claim, (), is_outdated=True))
            continue
        try:
            judgements.append(_judge(claim, stored[claim.id], measure_on_results(claim, results), must_be_stored))
        except MissingResultError as error:
            problems.append(f"{claim.id} lacks {error}")
            judgements.append(judge(claim, {}))
    return with_premises_judged(judgements)


def outdated_claims(contents: Contents) -> set[str]:
    """Return the claims whose quantities were measured by another revision of their check."""
    revisions = {claim.id: claim.revision for claim in checklist().values()}
    return {
        row["id"] for row in contents.rows("claims") if row["revision"] != revisions.get(row["id"], row["revision"])
    }


def _judge(claim: Claim, stored: dict[str, str], fresh: dict[str, str], must_be_stored: bool) -> Judgement:
    measured = stored | fresh
    if must_be_stored:
        # One that is left out fails.
        measured = {name: text for name, text in measured.items() if _agree(text, stored.get(name))}
    judgement = judge(claim, measured)
    return replace(judgement, on_trust=tuple(name for name in judgement.measured if name not in fresh))


def _agree(first: str, second: str | None) -> bool:
    try:
        return first == second or abs(float(first) - float(second or "")) < _MACHINE_DIFFERENCE
    except ValueError:
        return False


def _stored_quantities(contents: Contents) -> dict[str, dict[str, str]]:
    quantities: dict[str, dict[str, str]] = defaultdict(dict)
    for row in contents.rows("measurements"):
        quantities[row["claim"]][row["quantity"]] = row["value_text"]
    return quantities


def stray_quantities(contents: Contents, judgements: list[Judgement]) -> list[str]:
    expected = {(j.claim.id, finding.expectation.quantity) for j in judgements for finding in j.findings}
    outdated = outdated_claims(contents)
    keys = map(TABLES["measurements"].key, contents.rows("measurements"))
    strays = [key for key in keys if key not in expected and key[0] not in outdated]
    return [f"nothing supports the row {key} of the table measurements" for key in strays]


def overstated_claims(contents: Contents, judgements: list[Judgement], version: int) -> list[str]:
    """No stored verdict is used, but `query` shows them, so none may say more than was found."""
    stored = {row["id"]: row for row in contents.rows("claims")}
    problems = []
    for judgement in judgements:
        row = stored.pop(judgement.claim.id, None)
        if not row:
            problems.append(f"the table claims lacks {judgement.claim.id}")
        elif not judgement.is_outdated and _says_more(row, judgement, version):
            described = ", ".join(str(row[name]) for name in ("verdict", "evidence", "covers") if row[name])
            problems.append(f"the table claims has {judgement.claim.id} as {described}, which is wrong")
    return problems + [f"the table claims has {name}, which is outside the scope" for name in stored]


def _says_more(row: Row, judgement: Judgement, version: int) -> bool:
    found = claim_row(judgement)
    if row["verdict"] in ("fail", "remeasure"):
        found["verdict"] = row["verdict"]
    if version < FORMAT_VERSION and (row["covers"], found["covers"]) == ("cases", "general"):
        found |= {"covers": "cases", "cases": row["cases"]}  # the general argument was written later
    return any(row[column.name] != found[column.name] for column in TABLES["claims"].columns_in(version))


def overstated_results(contents: Contents, results: list[ResultVerdict], waiting: set[str], version: int) -> list[str]:
    """The same for the paper's results. One with a claim that is `waiting` to be measured again has the row it had."""
    stored = {row["place"]: row for row in contents.rows("results")}
    too_new = {result.place for result in paper_results() if result.since > version}
    problems = []
    for result in results:
        if result.place in too_new:
            continue
        row = stored.pop(result.place, None)
        if not row:
            problems.append(f"the table results lacks {result.place}")
        elif row["status"] in ("failed", "unchecked") or waiting.intersection(result.claims):
            continue
        elif row != result_row(result):
            problems.append(f"the table results has {result.place} as {row['status']}, which is wrong")
    return problems + [f"the table results has {place}, which the paper does not" for place in stored]
