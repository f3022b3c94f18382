"""Reproduce, check and prove the results of "k-fold unbiased measurements and maximal incompatibility".

The names here are the whole public API; docs/api.md shows them in use. Everything in the subpackages is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from artifact.errors import ComputationError, InputError

if TYPE_CHECKING:
    from artifact.audit.verification import verify
    from artifact.catalogue.diff import diff
    from artifact.catalogue.query import query
    from artifact.certificates.api import bound, certify
    from artifact.claims.listing import list_claims
    from artifact.constructions.named import construct
    from artifact.experiments.certification import steering
    from artifact.instances import export
    from artifact.pipeline.runs import reproduce, sweep
    from artifact.povms.properties import check
    from artifact.povms.robustness import robustness
    from artifact.povms.universal import parent
    from artifact.programs.solving import solve
    from artifact.reporting.writing import report

__all__ = [
    "ComputationError",
    "InputError",
    "bound",
    "certify",
    "check",
    "construct",
    "diff",
    "export",
    "list_claims",
    "parent",
    "query",
    "report",
    "reproduce",
    "robustness",
    "solve",
    "steering",
    "sweep",
    "verify",
]

# Each function is imported when it is first used, so that the command line starts at once.
_HOMES = {
    "bound": "certificates.api",
    "certify": "certificates.api",
    "check": "povms.properties",
    "construct": "constructions.named",
    "diff": "catalogue.diff",
    "export": "instances",
    "list_claims": "claims.listing",
    "parent": "povms.universal",
    "query": "catalogue.query",
    "report": "reporting.writing",
    "reproduce": "pipeline.runs",
    "robustness": "povms.robustness",
    "solve": "programs.solving",
    "steering": "experiments.certification",
    "sweep": "pipeline.runs",
    "verify": "audit.verification",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'artifact' has no attribute {name!r}")
        return getattr(importlib.import_module(f"artifact.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
