"""Families of words: which of a level's words the squares of a parent and of its marginal may use.

A smaller family still gives a lower bound on χ_k(n), but in general not the level's value.
"""

from dataclasses import dataclass

from artifact.hierarchy.combinatorics import Labels, relabel

Patterns = frozenset[Labels] | None
"""The patterns of settings that words may have, or None for any."""


@dataclass(frozen=True)
class Family:
    name: str
    parent: Patterns = None
    marginal: Patterns = None
    is_lean: bool = True
    """Whether, in the marginal's words, y can stand only first and all letters of a setting share one outcome."""


def _patterns(names: str) -> frozenset[Labels]:
    """Read names such as "abcb", which stands for each word y_x y_z y_w y_z. The empty word is always there."""
    return frozenset(map(relabel, ["", *names.split()]))


_SHORT = _patterns("a ab abc abcb")
_THREE_OUTCOMES = _SHORT | _patterns("aba abab")
_HEAD = _SHORT | _patterns("abcd abcbd abcdb abcdc")
_WIDE_HEAD = _HEAD | _patterns("abcbc")

SHORT = Family("short", _SHORT, _SHORT)
THREE_OUTCOMES = Family("three outcomes", _THREE_OUTCOMES, _THREE_OUTCOMES)
HEAD = Family("head", _HEAD, _HEAD)
WIDE_HEAD = Family("wide head", _WIDE_HEAD | _patterns("aba abac"), _WIDE_HEAD)
LEAN = Family("lean")
WHOLE_LEVEL = Family("whole level", is_lean=False)
