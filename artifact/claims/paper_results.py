"""The paper's numbered results, as `data/results.toml` lists them, and how far the claims bear each out."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from artifact.claims.checklist import checklist
from artifact.claims.verdict import Verdict, worst
from artifact.resources import DATA

Status = Literal["proved", "steps", "cases", "sampled", "failed", "unchecked"]

STATUS_WORDS: dict[Status, str] = {
    "proved": "proved in general",
    "steps": "steps checked",
    "cases": "cases checked",
    "sampled": "only sampled",
    "failed": "FAILED",
    "unchecked": "not checked",
}


@dataclass(frozen=True)
class PaperResult:
    place: str
    says: str
    stated_by: Sequence[str] = ()
    """The claims that together are the result itself."""
    steps: Sequence[str] = ()
    """Claims that are steps of its proof."""
    special_cases: Sequence[str] = ()
    wording: Mapping[Status, str] | None = None
    """Better words for a status, such as "every entry certified" for a table."""
    since: int = 1
    """The first format of the catalogue that can have a row for it."""

    @property
    def claims(self) -> tuple[str, ...]:
        return *self.stated_by, *self.steps, *self.special_cases

    def status_if_all_hold(self) -> Status:
        if _are_proved_in_general(self.stated_by):
            return "proved"
        if _are_proved_in_general(self.steps):
            return "steps"
        about_the_result = (checklist()[name] for name in (*self.stated_by, *self.special_cases))
        return (
            "cases" if any(claim.evidence not in ("sampled", "conjecture") for claim in about_the_result) else "sampled"
        )


@dataclass(frozen=True)
class ResultVerdict:
    place: str
    says: str
    status: Status
    verdict: Verdict | None
    """The worst of its claims' verdicts, or None if it is unchecked."""
    claims: tuple[str, ...]
    words: str
    """The status, for a reader."""


def _are_proved_in_general(claim_ids: Sequence[str]) -> bool:
    return bool(claim_ids) and all(checklist()[name].is_proved_in_general for name in claim_ids)


@cache
def paper_results() -> list[PaperResult]:
    tables = tomllib.loads((DATA / "results.toml").read_text(encoding="utf-8"))
    return [PaperResult(place, **table) for place, table in tables.items()]


def judge_result(result: PaperResult, verdicts: Mapping[str, Verdict]) -> ResultVerdict:
    """A result has its status only if every one of its claims was judged and holds."""
    verdict = worst(verdicts.get(name, "remeasure") for name in result.claims)
    status: Status = result.status_if_all_hold()
    if verdict in ("fail", "remeasure"):
        status = "failed" if verdict == "fail" else "unchecked"
    words = {**STATUS_WORDS, **(result.wording or {})}[status]
    return ResultVerdict(
        result.place, result.says, status, None if status == "unchecked" else verdict, result.claims, words
    )
