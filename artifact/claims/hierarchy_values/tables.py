"""Tables I and III, against exact enclosures of the hierarchy's values.

An enclosure of a value has two exact ends: a certificate proves the lower one, and a dual point the upper. Rounding is
monotone. So if both ends round to a printed number, the value does.
"""

from collections.abc import Iterable
from dataclasses import replace

from flint import fmpq, fmpq_poly

from artifact.algebra.mu import lambda_enclosure, mu
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.cases import failing
from artifact.claims.hierarchy_values.intervals import Interval, enclose_formula
from artifact.claims.printed import PAIRS, PLACES, Printed, panel
from artifact.claims.registry import Measured, results_check
from artifact.hierarchy.cell import Cell
from artifact.rounding import decimal_text, to_float

Table = dict[tuple[int, int], Printed]

DIGITS = 60
"""Of λ and of closed forms."""
CLOSE = fmpq(1, 10**28)

TABLE_I = panel("best")
TABLE_III = {level: panel(f"level-{level}") for level in (1, 2, 3)}
LEVEL_4 = {pair: entry for pair, entry in TABLE_I.items() if entry.level == 4}
UNSHADED = {pair: entry for pair, entry in TABLE_I.items() if not entry.shade}


def value(results: AuditedResults, cell: Cell) -> Interval:
    """Enclose χ_{k,t}(n)."""
    enclosure = results.enclosures[cell]
    return Interval(enclosure.lower, enclosure.upper)


def conjectured(k: int, n: int) -> Interval:
    """Enclose λ_{k,n}/k."""
    lower, upper = lambda_enclosure(k, n, DIGITS)
    return Interval(lower / k, upper / k)


@results_check("table-conjectured", Needs())
def conjectured_panel(results: AuditedResults) -> Measured:
    """For λ/k the ends are two rationals a and b, however they were found. μ is monic, so μ(ka) < 0 puts a zero above
    ka. And μ(kb + t) has no negative coefficient, so none lies above kb. The check rounds both in each cell.
    """

    def cells_that_differ(table: Table) -> str:
        return failing({str(pair): conjectured(*pair).rounded(PLACES) == table[pair].value_text for pair in PAIRS})

    table = panel("conjectured")
    holds_lambda = {str((k, n)): _holds_largest_zero(conjectured(k, n), k, n) for k, n in PAIRS}
    return {
        "cells": len(table),
        "cells_whose_interval_misses_the_largest_zero": failing(holds_lambda),
        "cells_that_differ": cells_that_differ(table),
        "asymmetric_cells": failing({str((k, n)): table[k, n].value == table[n, k].value for k, n in PAIRS}),
        "cells_that_differ_with_a_digit_changed": cells_that_differ(_with_a_digit_changed(table)),
        "interval_for_three_outcomes_serves_for_four": _holds_largest_zero(conjectured(3, 3), 3, 4),
    }


def _holds_largest_zero(interval: Interval, k: int, n: int) -> bool:
    """Whether the interval [a, b] holds λ/k, for the largest zero λ of μ_{k,n}, Eq. (5)."""
    polynomial = mu(k, n)
    beyond_upper_end = polynomial(fmpq_poly([k * interval.upper, 1]))
    return polynomial(k * interval.lower) < 0 and min(beyond_upper_end.coeffs()) >= 0


def _cells_of(*tables: Table) -> Needs:
    return Needs(frozenset(entry.cell for table in tables for entry in table.values()), upper_ends=True)


@results_check("table-level-1", _cells_of(TABLE_III[1]))
def level_1(results: AuditedResults) -> Measured:
    """The check rounds both ends in each cell of the panel. It also compares them with a closed form of our own:

    (2k + n − 2 + √((n − 2)² + 4k(n − 1))) / (2kn).
    """
    is_close = {}
    for k, n in PAIRS:
        is_close[str((k, n))] = value(results, Cell(k, n, 1)).largest_distance(_level_1_formula(k, n)) <= CLOSE
    return _compare(results, TABLE_III[1]) | {"cells_further_than_1e-28_from_the_closed_form": failing(is_close)}


def _level_1_formula(k: int, n: int) -> Interval:
    return enclose_formula(lambda iv: (2 * k + n - 2 + iv.sqrt((n - 2) ** 2 + 4 * k * (n - 1))) / (2 * k * n), DIGITS)


@results_check("table-level-2", _cells_of(TABLE_III[2]))
def level_2(results: AuditedResults) -> Measured:
    """The check rounds both ends in each cell of the panel."""
    return _compare(results, TABLE_III[2])


@results_check("table-level-3", _cells_of(TABLE_III[3]))
def level_3(results: AuditedResults) -> Measured:
    """The check rounds both ends in each cell of the panel, and reports the cell (5, 5) apart."""
    return _compare_with_5_5_apart(results, TABLE_III[3])


@results_check("table-level-4", Needs(_cells_of(LEVEL_4).cells | {Cell(3, 5, 3)}, upper_ends=True))
def level_4(results: AuditedResults) -> Measured:
    """The check rounds both ends in each of these cells, and bounds their distance from an enclosure of λ/k."""

    def cells_far_from_conjectured(cells: Iterable[Cell]) -> str:
        distances = {(c.k, c.n): value(results, c).largest_distance(conjectured(c.k, c.n)) for c in cells}
        return failing({str(pair): distance <= CLOSE for pair, distance in distances.items()})

    return _compare(results, LEVEL_4) | {
        "cells_further_than_1e-28_from_conjectured": cells_far_from_conjectured(e.cell for e in LEVEL_4.values()),
        "cells_further_than_1e-28_at_level_3": cells_far_from_conjectured([Cell(3, 5, 3)]),
    }


@results_check("table-best-values", _cells_of(TABLE_I))
def best_values(results: AuditedResults) -> Measured:
    """The check rounds both ends at the level of each superscript, and looks up the levels that Table III prints."""

    def cells_with_a_higher_level(table: Table) -> str:
        is_highest = {}
        for pair, entry in table.items():
            levels_in_table_3 = [level for level, printed in TABLE_III.items() if pair in printed]
            is_highest[str(pair)] = entry.cell.level >= max(levels_in_table_3)
        return failing(is_highest)

    lowered = TABLE_I | {(3, 4): replace(TABLE_I[3, 4], level=2)}
    return _compare_with_5_5_apart(results, TABLE_I) | {
        "cells_with_a_higher_level_in_table_3": cells_with_a_higher_level(TABLE_I),
        "cells_with_a_higher_level_after_lowering_a_superscript": cells_with_a_higher_level(lowered),
    }


def _compare(results: AuditedResults, table: Table) -> dict[str, object]:
    return {
        "cells": len(table),
        "cells_that_differ": _cells_that_differ(results, table),
        "cells_that_differ_with_a_digit_changed": _cells_that_differ(results, _with_a_digit_changed(table)),
    }


def _compare_with_5_5_apart(results: AuditedResults, table: Table) -> dict[str, object]:
    """Level 3 at (5, 5) is a known erratum, so its value is reported, and data/claims has what the paper prints."""
    others = {pair: entry for pair, entry in table.items() if pair != (5, 5)}
    return {
        "cells": len(table),
        "other_cells_that_differ": _cells_that_differ(results, others),
        "value_at_5_5": value(results, table[5, 5].cell).rounded(PLACES),
        "other_cells_that_differ_with_a_digit_changed": _cells_that_differ(results, _with_a_digit_changed(others)),
    }


def _cells_that_differ(results: AuditedResults, table: Table) -> str:
    """Name the cells in which an end of the enclosure does not round to the printed value."""
    return failing({str(pair): value(results, e.cell).rounded(PLACES) == e.value_text for pair, e in table.items()})


def _with_a_digit_changed(table: Table) -> Table:
    """Return the table with the last digit of the cell (3, 4) raised by one."""
    raised = decimal_text(table[3, 4].value + fmpq(1, 10**PLACES), PLACES)
    return table | {(3, 4): replace(table[3, 4], value_text=raised)}


@results_check("table-shading", _cells_of(TABLE_I, *TABLE_III.values()))
def shading(results: AuditedResults) -> Measured:
    """A level matches if all four ends, of its value and of λ/k, round to the same five decimals. It does not if the
    two round to different ones. The check decides that for each cell of Table III, and for each level of a cell of
    Table I up to its grey, or to its superscript if it has none.
    """

    def wrongly_shaded_in_table_3(entries: Iterable[Printed]) -> str:
        return failing(
            {f"({e.k}, {e.n}) at level {e.level}": _matches(results, e.cell) is bool(e.shade) for e in entries}
        )

    def wrongly_shaded_in_table_1(table: Table) -> str:
        is_right = {}
        for (k, n), entry in table.items():
            levels = range(1, (entry.shade or entry.cell.level) + 1)
            is_right[str((k, n))] = all(_matches(results, Cell(k, n, t)) is (t == entry.shade) for t in levels)
        return failing(is_right)

    entries = [*TABLE_III[1].values(), *TABLE_III[2].values(), *TABLE_III[3].values()]
    one_more_grey = [*entries, replace(TABLE_III[3][3, 5], shade=3)]
    one_darker = TABLE_I | {(3, 4): replace(TABLE_I[3, 4], shade=4)}
    return {
        "cells": len(entries) + len(TABLE_I),
        "wrongly_shaded_in_table_3": wrongly_shaded_in_table_3(entries),
        "wrongly_shaded_in_table_1": wrongly_shaded_in_table_1(TABLE_I),
        "wrongly_shaded_in_table_3_with_one_more_grey": wrongly_shaded_in_table_3(one_more_grey),
        "wrongly_shaded_in_table_1_with_one_darker": wrongly_shaded_in_table_1(one_darker),
    }


def _matches(results: AuditedResults, cell: Cell) -> bool | None:
    """Whether χ_{k,t}(n) and λ/k round to the same five decimals, or None if the enclosures leave that open."""
    ours, target = value(results, cell), conjectured(cell.k, cell.n)
    for interval in ours, target:
        if decimal_text(interval.lower, PLACES) != decimal_text(interval.upper, PLACES):
            return None
    return ours.rounded(PLACES) == target.rounded(PLACES)


@results_check("table-gaps", _cells_of(UNSHADED))
def gaps(results: AuditedResults) -> Measured:
    """The check encloses λ/k − χ_{k,t}(n) by subtracting the two enclosures, and only then rounds both ends."""

    def gap(entry: Printed) -> str:
        return (conjectured(entry.k, entry.n) - value(results, entry.cell)).rounded(PLACES)

    def gaps_that_differ(table: Table) -> str:
        return failing({str(pair): gap(entry) == entry.gap_text for pair, entry in table.items()})

    others = {pair: entry for pair, entry in UNSHADED.items() if pair != (6, 5)}
    changed = others | {(3, 7): replace(others[3, 7], gap_text="0.00036")}
    return {
        "cells": len(UNSHADED),
        "other_gaps_that_differ": gaps_that_differ(others),
        "gap_at_6_5": gap(UNSHADED[6, 5]),
        "other_gaps_that_differ_with_a_digit_changed": gaps_that_differ(changed),
    }


@results_check("high-precision-3-4", Needs(frozenset({Cell(3, 4, 2), Cell(3, 4, 3)}), upper_ends=True))
def high_precision(results: AuditedResults) -> Measured:
    """Interval arithmetic encloses the closed form. The furthest ends of the two enclosures bound the distance."""
    closed_form = enclose_formula(lambda iv: (1 + iv.cos(iv.pi / 9)) / 3, DIGITS)

    def largest_distance(level: int) -> float:
        return to_float(value(results, Cell(3, 4, level)).largest_distance(closed_form))

    return {"largest_distance": largest_distance(3), "largest_distance_of_level_2": largest_distance(2)}
