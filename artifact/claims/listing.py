"""The claims for a reader: each with its argument and its files."""

import re

from artifact.claims.arguments import argument
from artifact.claims.checklist import Claim, checklist, find_claim
from artifact.claims.paper_results import paper_results


def list_claims() -> list[dict[str, str]]:
    """Return the `id`, `place` in the paper, class of `evidence`, `statement` and written `argument` of each claim.

    `covers` is "general" or "cases", `cases` lists those, and `rests_on` the ids of its premises, with commas between.
    `file` holds its check, and `data` the conditions on what that measures.
    """
    return list(map(described, checklist().values()))


def described(claim: Claim) -> dict[str, str]:
    return {
        "id": claim.id,
        "place": claim.place,
        "evidence": claim.evidence,
        "statement": claim.statement,
        "covers": claim.covers,
        "cases": claim.cases or "",
        "rests_on": ", ".join(claim.rests_on),
        "argument": argument(claim),
        "file": claim.check_file,
        "data": claim.data_file,
    }


def claims_named(name: str) -> list[Claim]:
    """Return the claim with this id, or all those behind a result or a place such as "Theorem 7" or "Eq. (15)"."""
    wanted = _spelling(name)
    for result in paper_results():
        if _spelling(result.place) == wanted:
            return [checklist()[claim_id] for claim_id in result.claims]
    found = []
    for claim in checklist().values():
        names = [claim.id, *claim.place.split("; "), *filter(None, [claim.theorem])]
        if wanted in map(_spelling, names):
            found.append(claim)
    return found or [find_claim(name)]


def _spelling(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
