"""The values of the hierarchy, against the paper's tables."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from flint import arb, ctx, fmpq

from artifact.algebra.mu import conjectured_value, lambda_enclosure
from artifact.certificates.checker import run_checker
from artifact.certificates.document import with_fields
from artifact.certificates.parent import parent_polynomial
from artifact.claims.printed import PAIRS, PLACES, Printed, level_cells, panel, paper_cells
from artifact.claims.registry import Measured, check, results_check
from artifact.claims.results import Needs, Results
from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.hierarchy.cell import Cell
from artifact.measurements.universal import evaluate_parent, largest_violation
from artifact.rounding import midpoint, parse_decimal, round_decimal, to_float

_DIGITS = 110
_BITS = 400

_LEVEL_3 = panel("level-3").values()
_LEVEL_4 = [entry for entry in panel("best").values() if entry.level == 4]
_UNSHADED = [entry for entry in panel("best").values() if entry.gap_text]
_FOUR_OUTCOME_TRIPLES = [Cell(3, 4, level) for level in (1, 2, 3)]


def _cells_of(*tables: Iterable[Printed]) -> Needs:
    return Needs(frozenset(entry.cell for table in tables for entry in table))


def _differences(results: Results, entries: Iterable[Printed]) -> list[float]:
    return [abs(to_float(results.value(entry.cell) - entry.value)) for entry in entries]


def _gap(results: Results, cell: Cell) -> fmpq:
    return conjectured_value(cell.k, cell.n, _DIGITS) - results.value(cell)


@results_check("table-conjectured", Needs())
def conjectured_panel(results: Results) -> Measured:
    def rounding_to(printed: Mapping[tuple[int, int], fmpq]) -> int:
        ends = {pair: results.roots[pair] for pair in PAIRS if pair in results.roots}
        return sum({round_decimal(end / k, PLACES) for end in ends[k, n]} == {printed[k, n]} for k, n in ends)

    printed = {pair: entry.value for pair, entry in panel("conjectured").items()}
    return {
        "asymmetric_cells": sum(printed[k, n] != printed[n, k] for k, n in PAIRS),
        "cells_that_round_to_the_print": rounding_to(printed),
        "cells_that_round_after_changing_a_digit": rounding_to(printed | {(5, 6): printed[5, 6] + fmpq(1, 10**PLACES)}),
    }


@results_check("table-level-1", Needs(level_cells(1)))
def level_1(results: Results) -> Measured:
    entries = panel("level-1").values()
    with ctx.workprec(_BITS):
        closed_form = {
            Cell(k, n, 1): midpoint((2 * k + n - 2 + arb((n - 2) ** 2 + 4 * k * (n - 1)).sqrt()) / (2 * k * n))
            for k, n in PAIRS
        }
    return {
        "cells": len(entries),
        "largest_difference": max(_differences(results, entries)),
        "largest_difference_from_closed_form": to_float(max(abs(results.value(c) - v) for c, v in closed_form.items())),
        "largest_difference_when_transposed": max(_differences(results, (replace(e, k=e.n, n=e.k) for e in entries))),
    }


@results_check("table-level-2", Needs(level_cells(1, 2)))
def level_2(results: Results) -> Measured:
    entries = panel("level-2").values()
    as_level_1 = (replace(entry, level=1) for entry in entries if entry.n > 2)
    return {
        "cells": len(entries),
        "largest_difference": max(_differences(results, entries)),
        "smallest_difference_of_level_1_for_n_above_2": min(_differences(results, as_level_1)),
    }


@results_check("table-level-3", _cells_of(_LEVEL_3))
def level_3(results: Results) -> Measured:
    misrounded = Cell(5, 5, 3)
    return {
        "cells": len(_LEVEL_3),
        "largest_difference_outside_5_5": max(_differences(results, (e for e in _LEVEL_3 if e.cell != misrounded))),
        "value_at_5_5": to_float(results.value(misrounded)),
    }


@results_check("table-level-4", _cells_of(_LEVEL_4))
def level_4(results: Results) -> Measured:
    return {
        "cells": len(_LEVEL_4),
        "largest_difference": max(_differences(results, _LEVEL_4)),
        "largest_distance_from_conjectured": to_float(max(abs(_gap(results, entry.cell)) for entry in _LEVEL_4)),
    }


@check("table-best-values")
def best_values() -> Measured:
    panels = {1: panel("level-1"), 2: panel("level-2"), 3: panel("level-3"), 4: panel("conjectured")}
    levels = Counter(entry.level for entry in panel("best").values())
    return {
        **{f"cells_from_level_{level}": levels[level] for level in (2, 3, 4)},
        "cells_that_differ": sum(
            entry.value_text != panels[entry.cell.level][pair].value_text
            or any(pair in panels[later] for later in range(entry.cell.level + 1, 4))
            for pair, entry in panel("best").items()
        ),
    }


@results_check("table-shading", Needs(level_cells(1, 2) | _cells_of(_LEVEL_3, _LEVEL_4).cells))
def shading(results: Results) -> Measured:
    def agrees(cell: Cell) -> bool:
        return round_decimal(results.value(cell), PLACES) == conjectured_value(cell.k, cell.n, PLACES)

    panels = [panel(f"level-{level}").values() for level in (1, 2, 3)]
    first_levels = {
        entry: next((t for t in range(1, entry.cell.level + 1) if agrees(Cell(entry.k, entry.n, t))), None)
        for entry in panel("best").values()
    }
    wrong = sum(agrees(entry.cell) != bool(entry.shade) for entries in panels for entry in entries)
    return {
        "agreeing_cells_by_panel": " ".join(str(sum(agrees(entry.cell) for entry in entries)) for entries in panels),
        "first_agreeing_cells_by_level": " ".join(str([*first_levels.values()].count(t)) for t in (1, 2, 3, 4)),
        "wrongly_shaded_cells": wrong + sum(entry.shade != level for entry, level in first_levels.items()),
        "level_3_agrees_at_3_5": agrees(Cell(3, 5, 3)),
    }


@results_check("table-gaps", _cells_of(_UNSHADED))
def gaps(results: Results) -> Measured:
    misrounded = Cell(6, 5, 3)
    others = [entry for entry in _UNSHADED if entry.cell != misrounded]
    differences = [abs(_gap(results, entry.cell) - parse_decimal(entry.gap_text or "")) for entry in others]
    return {
        "cells": len(_UNSHADED),
        "largest_difference_outside_6_5": to_float(max(differences)),
        "gap_at_6_5": to_float(_gap(results, misrounded)),
    }


@results_check("hierarchy-monotone", Needs(paper_cells()))
def monotone(results: Results) -> Measured:
    def largest_fall(steps: Iterable[tuple[Cell, Cell]]) -> float:
        return to_float(max(results.value(first) - results.value(second) for first, second in steps))

    below = {cell: replace(cell, level=cell.level - 1) for cell in results.enclosures if cell.level > 1}
    steps = [(lower, cell) for cell, lower in below.items() if lower in results.enclosures]
    return {
        "steps": len(steps),
        "largest_fall": largest_fall(steps),
        "largest_fall_in_reverse_order": largest_fall((second, first) for first, second in steps),
    }


@results_check("hierarchy-soundness", Needs(frozenset(_FOUR_OUTCOME_TRIPLES)))
def soundness(results: Results) -> Measured:
    certificates = [results.enclosures[cell].certificate for cell in _FOUR_OUTCOME_TRIPLES]
    too_high = lambda_enclosure(3, 4, 10)[1] / 3 + fmpq(1, 10**4)
    forged = [with_fields(certificate, eta=str(too_high)) for certificate in certificates]
    accepted = [ruling.verified for ruling in run_checker([c.text.encode() for c in (*certificates, *forged)])]

    three_um = construct("hadamard-clifford", outcomes=4)
    tuples = [three_um, *haar_tuples(3, 4, 4, count=50), *haar_tuples(3, 4, 6, count=50)]
    parents = [(parent_polynomial(certificate), float(certificate.eta)) for certificate in certificates]
    violations = [
        largest_violation(evaluate_parent(g, effects), effects, eta) for g, eta in parents for effects in tuples
    ]
    best = evaluate_parent(parents[-1][0], three_um)
    return {
        "certificates_accepted": sum(accepted[: len(certificates)]),
        "certificates_accepted_above_conjectured": sum(accepted[len(certificates) :]),
        "tuples_evaluated": len(violations),
        "largest_violation": max(violations),
        "violation_on_the_3um_above_conjectured": largest_violation(best, three_um, to_float(too_high)),
    }


@results_check("high-precision-3-4", Needs(frozenset(_FOUR_OUTCOME_TRIPLES[1:])))
def high_precision(results: Results) -> Measured:
    with ctx.workprec(_BITS):
        exact = midpoint((1 + arb.cos_pi_fmpq(fmpq(1, 9))) / 3)
    second, third = (results.enclosures[cell] for cell in _FOUR_OUTCOME_TRIPLES[1:])
    distances = [to_float(max(abs(e.lower - exact), abs(e.upper - exact))) for e in (second, third)]
    return {
        "enclosure_width": to_float(third.upper - third.lower),
        "distance": distances[1],
        "value_of_level_2": to_float(second.middle),
        "distance_of_level_2": distances[0],
    }


@results_check("conjecture-hierarchy-limit", Needs(paper_cells()))
def hierarchy_limit(results: Results) -> Measured:
    enclosures = results.enclosures

    def largest_gap(level: int) -> float:
        """Measured to the lower end, so that a tight cell's gap is not negative."""
        cells = (cell for cell in enclosures if cell.level == level)
        return to_float(max(conjectured_value(c.k, c.n, _DIGITS) - enclosures[c].lower for c in cells))

    return {
        "cells": len(enclosures),
        **{f"largest_gap_at_level_{level}": largest_gap(level) for level in (1, 2, 3, 4)},
        "cells_above_conjectured": sum(e.lower > conjectured_value(c.k, c.n, _DIGITS) for c, e in enclosures.items()),
    }
