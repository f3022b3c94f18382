"""The claims as `data/claims` states them; `data/README.md` describes the files."""

import difflib
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from graphlib import TopologicalSorter
from typing import Any

from artifact.errors import InputError
from artifact.resources import DATA

EVIDENCE_CLASSES = ("exact", "certified", "numeric", "sampled", "conjecture")
"""From the strongest down."""
PROOFS = EVIDENCE_CLASSES[:2]

Number = int | Decimal


@dataclass(frozen=True)
class Expectation:
    """What one measured quantity must be. Every condition that is given must hold."""

    quantity: str
    is_control: bool
    equals: bool | Number | str | None = None
    tolerance: Number | None = None
    at_most: Number | None = None
    at_least: Number | None = None
    above: Number | None = None
    below: Number | None = None
    differs: str | None = None
    label: str | None = None
    """What to call the quantity, where its name would puzzle a reader."""
    is_printed: bool = False
    """Whether the paper itself prints `equals`."""
    erratum: bool | Number | str | None = None
    """The value that is known to come out where the paper prints `equals`."""


@dataclass(frozen=True)
class Claim:
    id: str
    group: str
    """Such as "existence/packing": its file under `data/claims`, and that of its check under `artifact/claims`."""
    topic: str
    where: str
    """Labels in the paper's source, or places such as "Eq. (E1)" that have none."""
    statement: str
    evidence: str
    expectations: tuple[Expectation, ...]
    cases: str | None = None
    """The cases that it covers, or None if it covers the statement in general."""
    rests_on: tuple[str, ...] = ()
    """The claims that its argument uses. Its `evidence` and `cases` are no stronger than theirs."""
    revision: int = 1
    """It rises when the check changes, so that quantities which an earlier one stored are not judged."""
    proof_page: str = ""
    proof_sections: Sequence[str] = ()
    """The headings under which that page of the docs has its argument."""
    theorem: str = ""
    headline: str = ""
    """Our name for it and its line on the screen, if it is a theorem beyond the paper."""
    coq: str = ""
    """The theorem of `verify/formal` that covers it."""

    @property
    def check_file(self) -> str:
        return f"artifact/claims/{self.group}.py"

    @property
    def data_file(self) -> str:
        return f"data/claims/{self.group}.toml"

    @property
    def strength(self) -> str:
        return f"{self.evidence}, " + ("in general" if self.cases is None else f"for cases: {self.cases}")

    @property
    def covers(self) -> str:
        return "general" if self.cases is None else "cases"

    @property
    def is_proved_in_general(self) -> bool:
        return self.cases is None and self.evidence in PROOFS

    @property
    def place(self) -> str:
        """The same by their numbers, as a reader sees them."""
        return "; ".join(_places().get(label, label) for label in self.where.split(", "))


@cache
def _places() -> dict[str, str]:
    return tomllib.loads((DATA / "places.toml").read_text(encoding="utf-8"))


def _groups() -> list[str]:
    listed = tomllib.loads((DATA / "claims" / "order.toml").read_text(encoding="utf-8"))["files"]
    present = {f"{path.parent.name}/{path.stem}" for path in (DATA / "claims").glob("*/*.toml")}
    return [*listed, *sorted(present.difference(listed))]


@cache
def checklist() -> dict[str, Claim]:
    """Return every claim by its id, in the order of the paper."""
    claims = {}
    for group in _groups():
        tables = tomllib.loads((DATA / "claims" / f"{group}.toml").read_text(encoding="utf-8"), parse_float=Decimal)
        topic = tables.pop("topic")
        for claim_id, table in tables.items():
            claims[claim_id] = _claim(claim_id, group, topic, **table)
    for claim_id in premises_first(claims):
        claim = claims[claim_id]
        claims[claim_id] = _no_stronger_than(claim, [claims[premise] for premise in claim.rests_on])
    return claims


def premises_first(claims: Mapping[str, Claim]) -> list[str]:
    """Return the ids of these claims, each after those that it rests on. Raises CycleError for a circular proof."""
    order = TopologicalSorter({claim.id: claim.rests_on for claim in claims.values()}).static_order()
    return [claim_id for claim_id in order if claim_id in claims]


def with_premises(claim: Claim) -> set[str]:
    """Return the id of a claim and of all that it rests on, directly or not."""
    ids = {claim.id}
    for premise in claim.rests_on:
        ids |= with_premises(checklist()[premise])
    return ids


def _no_stronger_than(claim: Claim, premises: list[Claim]) -> Claim:
    weakest = max((each.evidence for each in (claim, *premises)), key=EVIDENCE_CLASSES.index)
    inherited = ", ".join(premise.id for premise in premises if premise.cases is not None)
    cases = claim.cases or (f"those of {inherited}" if inherited else None)
    return replace(claim, evidence=weakest, cases=cases)


def find_claim(claim_id: str) -> Claim:
    if claim_id in checklist():
        return checklist()[claim_id]
    close = difflib.get_close_matches(claim_id.lower(), [*checklist(), "all"], n=3)
    hint = f"did you mean {' or '.join(close)}?" if close else "`artifact claims` lists them."
    raise InputError(f"there is no claim {claim_id!r}; {hint}")


def _claim(claim_id: str, group: str, topic: str, covers: str, **table: Any) -> Claim:
    expectations = [_expectation(name, False, **conditions) for name, conditions in table.pop("expect").items()]
    expectations += [_expectation(name, True, **conditions) for name, conditions in table.pop("control").items()]
    rests_on = tuple(table.pop("rests_on", ()))
    claim = Claim(claim_id, group, topic, expectations=tuple(expectations), rests_on=rests_on, **table)
    if claim.evidence not in EVIDENCE_CLASSES or claim.covers != covers:
        raise InputError(f"the claim {claim_id} needs a known class of evidence, and `cases` just if it covers cases")
    return claim


def _expectation(quantity: str, is_control: bool, **conditions: Any) -> Expectation:
    if "printed" in conditions:
        return Expectation(quantity, is_control, equals=conditions.pop("printed"), is_printed=True, **conditions)
    return Expectation(quantity, is_control, **conditions)
