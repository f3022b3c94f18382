"""The paper's remark that Table I also holds in a fixed dimension."""

from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.cases import failing
from artifact.claims.hierarchy_values.tables import CLOSE, TABLE_I, conjectured
from artifact.claims.printed import PLACES
from artifact.claims.registry import Measured, results_check
from artifact.rounding import round_decimal


@results_check("dimension-table", Needs(frozenset(entry.cell for entry in TABLE_I.values()), upper_ends=True))
def table_in_fixed_dimension(results: AuditedResults) -> Measured:
    """By Theorem D, any number up to λ_{k,n}/k is a lower bound on the robustness of k measurements in dimension n.

    For each cell of Table I, the check compares the upper end of our enclosure of its value with a rational just below
    λ_{k,n}/k. Where the level is tight the two overlap, hence the 10^−28. It also compares the printed value with that
    rational, rounded to five decimals. The control takes the dimension n + 1.
    """

    def cells_above(extra_dimensions: int) -> str:
        holds = {}
        for (k, n), entry in TABLE_I.items():
            bound = conjectured(k, n + extra_dimensions).lower
            computed_holds = results.enclosures[entry.cell].upper <= bound + CLOSE
            holds[str((k, n))] = computed_holds and entry.value <= round_decimal(bound, PLACES)
        return failing(holds)

    return {
        "cells": len(TABLE_I),
        "cells_above_the_bound": cells_above(0),
        "cells_above_the_bound_in_one_more_dimension": cells_above(1),
    }
