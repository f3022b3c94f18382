"""Reporting a check of many cases, so that a failure says which."""

from collections.abc import Callable, Mapping
from typing import Any

_MOST_NAMED = 3


def failing(holds: Mapping[str, object]) -> str:
    """Return "none" if the statement holds in each of these named cases, else the first few in which it does not."""
    if not holds:
        raise ValueError("a check with no case cannot fail")
    names = [name for name, outcome in holds.items() if not outcome]
    others = [f"and {len(names) - _MOST_NAMED} more"] if len(names) > _MOST_NAMED else []
    return "; ".join(names[:_MOST_NAMED] + others) or "none"


def failing_among(cases: Mapping[str, Any], test: Callable[[Any], object]) -> str:
    """The same for a test that each of these named cases should pass."""
    return failing({name: test(case) for name, case in cases.items()})
