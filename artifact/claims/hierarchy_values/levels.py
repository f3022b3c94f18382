"""χ_{k,t}(n) ≤ χ_{k,t+1}(n) ≤ χ_k(n) (Appendix F 1), and the conjectured limit, on the cells of the paper's tables."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from flint import fmpq

from artifact.algebra.mu import lambda_enclosure
from artifact.certificates.checker import run_checker
from artifact.certificates.document import Certificate, with_fields
from artifact.certificates.parent import parent_polynomial
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.cases import failing
from artifact.claims.hierarchy_values.tables import CLOSE, conjectured
from artifact.claims.printed import paper_cells
from artifact.claims.registry import Measured, results_check
from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.hierarchy.cell import Cell
from artifact.povms.universal import evaluate_parent, largest_violation

CELLS = sorted(paper_cells())
FOUR_OUTCOME_TRIPLES = [Cell(3, 4, level) for level in (1, 2, 3)]
ROUNDING_ERROR = 1e-10
"""Allowed when a parent is evaluated in doubles."""


@results_check("hierarchy-monotone", Needs(frozenset(CELLS), upper_ends=True))
def monotone(results: AuditedResults) -> Measured:
    """A value falls by at most its upper end less the next level's lower end.

    Where two levels have the same value their enclosures overlap, so they cannot show that it does not fall at all.
    """

    def steps_that_fall(steps: Iterable[tuple[Cell, Cell]]) -> str:
        holds = {}
        for before, after in steps:
            largest_fall = results.enclosures[before].upper - results.enclosures[after].lower
            holds[f"({before.k}, {before.n}) from level {before.level} to {after.level}"] = largest_fall <= CLOSE
        return failing(holds)

    steps = [(replace(cell, level=cell.level - 1), cell) for cell in CELLS if cell.level > 1]
    return {
        "steps": len(steps),
        "steps_that_fall": steps_that_fall(steps),
        "steps_that_fall_in_reverse_order": steps_that_fall((after, before) for before, after in steps),
    }


@results_check("hierarchy-soundness", Needs(frozenset(FOUR_OUTCOME_TRIPLES)))
def soundness(results: AuditedResults) -> Measured:
    """The checker accepts each certificate, and docs/soundness.md proves that it then is a parent for every tuple.

    As a cross-check of that proof, each parent is also evaluated on the paper's 3-UM and on random tuples.
    """
    certificates = {f"level {cell.level}": results.enclosures[cell].certificate for cell in FOUR_OUTCOME_TRIPLES}
    too_high = lambda_enclosure(3, 4, 10)[1] / 3 + fmpq(1, 10**4)
    forged = {name: with_fields(certificate, eta=str(too_high)) for name, certificate in certificates.items()}

    three_um = {"the 3-UM": construct("hadamard-clifford", outcomes=4)}
    tuples = dict(three_um)
    for dimension in 4, 6:
        for index, effects in enumerate(haar_tuples(3, 4, dimension, count=10), 1):
            tuples[f"random tuple {index} in dimension {dimension}"] = effects
    return {
        "certificates_rejected": _rejected(certificates),
        "tuples_on_which_the_parent_fails": _failing_tuples(certificates, tuples),
        "certificates_rejected_above_conjectured": _rejected(forged),
        "parent_fails_on_the_3um_above_conjectured": _failing_tuples({"level 3": forged["level 3"]}, three_um),
    }


def _rejected(certificates: Mapping[str, Certificate]) -> str:
    rulings = run_checker([certificate.text.encode() for certificate in certificates.values()])
    return failing({name: ruling.verified for name, ruling in zip(certificates, rulings, strict=True)})


def _failing_tuples(certificates: Mapping[str, Certificate], tuples: Mapping[str, Any]) -> str:
    """Name those on which G_j ⪰ 0, Σ_j G_j = 1 or Σ_{j: j_x = a} G_j ⪰ η P_{a|x} fails, Eq. (F1)."""
    holds = {}
    for level, certificate in certificates.items():
        polynomial = parent_polynomial(certificate)
        for name, effects in tuples.items():
            violation = largest_violation(evaluate_parent(polynomial, effects), effects, float(certificate.eta))
            holds[f"{level} on {name}"] = violation <= ROUNDING_ERROR
    return failing(holds)


@results_check("conjecture-hierarchy-limit", Needs(frozenset(CELLS)))
def hierarchy_limit(results: AuditedResults) -> Measured:
    """The values rise with the level, so a lower end above λ/k would refute Conjecture 10. The check looks for
    one, against a rational just above λ/k.
    """

    def cells_above(lowered_by: fmpq) -> str:
        holds = {}
        for cell in CELLS:
            limit = conjectured(cell.k, cell.n).upper - lowered_by
            holds[f"({cell.k}, {cell.n}) at level {cell.level}"] = results.enclosures[cell].lower <= limit
        return failing(holds)

    return {
        "cells": len(CELLS),
        "cells_above_conjectured": cells_above(fmpq(0)),
        "cells_above_a_limit_lower_by_1e-28": cells_above(CLOSE),
    }
