"""Theorems that rest on the certificates and the exact constructions of a catalogue."""

import json
from fractions import Fraction

from artifact.algebra.mu import conjectured_value
from artifact.certificates.checker import run_checker
from artifact.certificates.document import Certificate, with_fields
from artifact.certificates.no_go import find_no_go_certificate
from artifact.claims.printed import PAIRS
from artifact.claims.registry import Measured, check, results_check
from artifact.claims.results import Needs, Results
from artifact.errors import ComputationError
from artifact.hierarchy.cell import Cell
from artifact.rounding import to_float


def _is_accepted(certificate: Certificate) -> bool:
    return run_checker([certificate.text.encode()])[0].verified


@check("qutrit-certificate")
def no_go_from_pairs() -> Measured:
    try:
        find_no_go_certificate(pairs_only=True)
    except ComputationError:
        return {"found_from_pair_relations_alone": False}
    return {"found_from_pair_relations_alone": True}


@results_check("qutrit-certificate", Needs(extras=frozenset({"no-go"})))
def no_go(results: Results) -> Measured:
    assert results.no_go
    (coefficient, *product), *others = json.loads(results.no_go.text)["relations"]
    changed = with_fields(results.no_go, relations=[[str(Fraction(coefficient) + 1), *product], *others])
    return {
        "certificate_accepted": _is_accepted(results.no_go),
        "accepted_with_a_changed_coefficient": _is_accepted(changed),
    }


@results_check("universal-upper-bracket", Needs(extras=frozenset({"fixtures"})))
def upper_bracket(results: Results) -> Measured:
    pairs = [pair for pair in PAIRS if results.witness(*pair)]
    return {
        "cells_with_k_or_n_two": sum(2 in pair for pair in pairs),
        "other_cells": " ".join(str(pair) for pair in pairs if 2 not in pair),
        "witness_for_three_mubs_in_dimension_3": (3, 3) in pairs,
    }


@results_check(
    "conjecture-maximal-triples",
    Needs(frozenset({Cell(3, 8, 3)}), frozenset({Cell(3, 2, 1), Cell(3, 3, 3)}), frozenset({"triples", "fixtures"})),
)
def maximal_triples(results: Results) -> Measured:
    assert results.triples
    equalities = [n for n in range(2, 9) if results.witness(3, n) and results.proves_conjectured_lower_bound(3, n)]
    return {
        "lower_bound_proved_for_every_n": results.proves_every_triple(),
        "equality_proved_for_n": " ".join(map(str, equalities)),
        "gap_of_level_3_at_n_8": to_float(conjectured_value(3, 8, 30) - results.value(Cell(3, 8, 3))),
        "accepted_from_n_3_on": _is_accepted(with_fields(results.triples, n=">=3")),
    }
