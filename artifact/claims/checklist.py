"""The claims as `data/claims` states them; `data/README.md` describes the files."""

import difflib
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from artifact.errors import InputError
from artifact.resources import DATA

EVIDENCE_CLASSES = ("exact", "certified", "numeric", "sampled", "conjecture")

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
    erratum: bool | Number | str | None = None
    """The value that is known to come out where the paper prints `equals`."""


@dataclass(frozen=True)
class Claim:
    id: str
    group: str
    """The module that checks it, and the name of its file without the number."""
    topic: str
    where: str
    """Labels in the paper's source."""
    statement: str
    evidence: str
    expectations: tuple[Expectation, ...]

    @property
    def place(self) -> str:
        """The same by their numbers, as a reader sees them."""
        return "; ".join(_places()[label] for label in self.where.split(", "))


@cache
def _places() -> dict[str, str]:
    return tomllib.loads((DATA / "places.toml").read_text(encoding="utf-8"))


@cache
def checklist() -> dict[str, Claim]:
    """Return every claim by its id, in the order of the files."""
    claims = {}
    for path in sorted((DATA / "claims").glob("*.toml")):
        tables = tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
        topic = tables.pop("topic")
        for claim_id, table in tables.items():
            claims[claim_id] = _claim(claim_id, path.stem.partition("-")[2], topic, **table)
    return claims


def list_claims() -> list[dict[str, str]]:
    """Return the `id`, `place` in the paper, class of `evidence` and `statement` of each claim."""
    return [
        {key: getattr(claim, key) for key in ("id", "place", "evidence", "statement")} for claim in checklist().values()
    ]


def find_claim(claim_id: str) -> Claim:
    if claim_id in checklist():
        return checklist()[claim_id]
    close = difflib.get_close_matches(claim_id.lower(), [*checklist(), "all"], n=3)
    hint = f"did you mean {' or '.join(close)}?" if close else "`artifact claims` lists them."
    raise InputError(f"there is no claim {claim_id!r}; {hint}")


def _claim(
    claim_id: str,
    group: str,
    topic: str,
    where: str,
    statement: str,
    evidence: str,
    expect: dict[str, Any],
    control: dict[str, Any] | None = None,
) -> Claim:
    expectations = [Expectation(name, False, **conditions) for name, conditions in expect.items()]
    expectations += [Expectation(name, True, **conditions) for name, conditions in (control or {}).items()]
    return Claim(claim_id, group, topic, where, statement, evidence, tuple(expectations))
