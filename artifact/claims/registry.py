"""Which function measures which claim."""

import importlib
from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Integral

from flint import fmpq, fmpz

from artifact.claims.checklist import Claim

Measured = Mapping[str, object]
"""What a check found, by the names of `data/claims`: booleans, integers, rationals, doubles or short texts."""

Check = Callable[[], Measured]

_CHECKS: dict[str, Check] = {}


def check(claim_id: str) -> Callable[[Check], Check]:
    """Register the function that measures a claim and its controls. It reports; `data/claims` judges."""

    def register(function: Check) -> Check:
        _CHECKS[claim_id] = function
        return function

    return register


def measure(claim: Claim) -> dict[str, str]:
    """Run a claim's check, and return its quantities as they are stored."""
    importlib.import_module(f"artifact.claims.checks.{claim.group}")
    return as_texts(_CHECKS[claim.id]())


def as_texts(measured: Measured) -> dict[str, str]:
    return {name: _as_text(value) for name, value in measured.items()}


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(float(value))
    if isinstance(value, Integral | Fraction | fmpq | fmpz | str):
        return str(value)
    raise TypeError(f"a check cannot report a {type(value).__name__}")
