"""Which function measures which claim."""

import importlib
from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Integral

from flint import fmpq, fmpz

from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.checklist import Claim
from artifact.errors import InputError

Measured = Mapping[str, object]
"""What a check found, by the names of `data/claims`: booleans, integers, rationals, doubles or short texts."""

Check = Callable[[], Measured]
ResultsCheck = Callable[[AuditedResults], Measured]

_CHECKS: dict[str, Check] = {}
_RESULTS_CHECKS: dict[str, tuple[ResultsCheck, Needs]] = {}


def check(claim_id: str) -> Callable[[Check], Check]:
    """Register the function that measures a claim and its controls. It reports; `data/claims` judges."""

    def register(function: Check) -> Check:
        _CHECKS[claim_id] = function
        return function

    return register


def results_check(claim_id: str, needs: Needs) -> Callable[[ResultsCheck], ResultsCheck]:
    """Register a function that measures a claim on a catalogue's audited results, anew at each verification."""

    def register(function: ResultsCheck) -> ResultsCheck:
        _RESULTS_CHECKS[claim_id] = function, needs
        return function

    return register


def has_check(claim: Claim) -> bool:
    _import_checks(claim)
    return claim.id in _CHECKS


def reads_results(claim: Claim) -> bool:
    _import_checks(claim)
    return claim.id in _RESULTS_CHECKS


def measure(claim: Claim) -> dict[str, str]:
    """Run a claim's check, and return its quantities as they are stored."""
    _import_checks(claim)
    return as_texts(_CHECKS[claim.id]())


def needs_of(claim: Claim) -> Needs:
    return _RESULTS_CHECKS[claim.id][1] if reads_results(claim) else Needs()


def measure_on_results(claim: Claim, results: AuditedResults) -> dict[str, str]:
    """Return nothing for a claim that does not read the results. Raises MissingResultError."""
    results.require(needs_of(claim))
    return as_texts(_RESULTS_CHECKS[claim.id][0](results)) if reads_results(claim) else {}


def _import_checks(claim: Claim) -> None:
    module = "artifact.claims." + claim.group.replace("/", ".")
    try:
        importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        raise InputError(f"the claim {claim.id} needs its check in {claim.check_file}") from None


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
