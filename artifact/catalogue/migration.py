"""Reading a catalogue of an earlier format as one of today's format. The files themselves stay as they are."""

from collections.abc import Collection

from artifact.catalogue.contents import Extra
from artifact.catalogue.schema import TABLES, Row

_CLAIMS_THAT_BROUGHT: dict[Extra, set[str]] = {
    "triples": {"conjecture-maximal-triples"},
    "no-go": {"qutrit-certificate"},
    "fixtures": {"conjecture-maximal-triples", "universal-upper-bracket"},
    "sizes": {
        "marginal-blocks",
        "marginal-equation-counts",
        "marginal-word-counts",
        "normalisation-equation-counts",
        "parent-blocks",
        "parent-word-count",
        "reductions-preserve-value",
        "sieve-homomorphism",
        "size-stabilisation",
        "symmetry-groups",
    },
}


def extras_of_format_1(claims: Collection[str]) -> frozenset[Extra]:
    """Format 1 did not list its extras: they followed from its claims."""
    return frozenset(extra for extra, needing in _CLAIMS_THAT_BROUGHT.items() if needing.intersection(claims))


def values_not_stored(table: str, version: int) -> Row:
    """Return the value of each column that this format lacks."""
    values: Row = {column.name: None for column in TABLES[table].columns if column.since > version}
    if "revision" in values:
        values["revision"] = 1
    return values
