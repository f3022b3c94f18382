"""An upper bound on χ_4(4), from the paper's (4,3)-UM."""

import re
from functools import cache

import sympy as sp
from flint import ctx, fmpq

from artifact.algebra.symbolic import as_expression, count_zeros
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.registry import Measured, results_check
from artifact.claims.robustness.eigenspaces import BITS, common_spectrum, largest_zero
from artifact.constructions.definitions import is_projective
from artifact.constructions.fixtures import fixture
from artifact.rounding import decimal_text, midpoint, parse_decimal

TUPLE = "UM43"


@cache
def robustness_ceiling(name: str, places: int) -> tuple[str, str]:
    """Return max ‖S_j‖/k of a fixture: as a formula in radicals, and as a decimal that is rounded up."""
    measurements = fixture(name)
    norm, minimal = largest_zero(common_spectrum(measurements.selected_sums()))
    in_radicals = sp.factor(max(sp.solve(as_expression(minimal))) / measurements.k)
    with ctx.workprec(BITS):
        above: fmpq = midpoint(norm.upper()) / measurements.k
    return re.sub(r"sqrt\((\d+)\)", r"√\1", str(in_radicals)), decimal_text(above, places, "up")


@results_check("um43-upper-bound", Needs())
def upper_bound(results: AuditedResults) -> Measured:
    """The check computes the characteristic polynomial of each of the 256 selected sums of the (4,3)-UM, exactly, and
    takes the largest of all their zeros. By Eq. (15), a quarter of it bounds the robustness of that projective tuple
    from above, and so χ_4(4). Sturm's theorem confirms that no zero lies above the rounded value.
    """
    formula, decimal = robustness_ceiling(TUPLE, 5)
    spectrum = common_spectrum(fixture(TUPLE).selected_sums())
    return {
        "is_projective": is_projective(fixture(TUPLE)),
        "quarter_of_the_largest_norm": formula,
        "rounded_up": decimal,
        "eigenvalues_above_the_bound": count_zeros(spectrum, 4 * parse_decimal(decimal)),
        "eigenvalues_above_a_bound_lower_by_1e-5": count_zeros(spectrum, 4 * (parse_decimal(decimal) - fmpq(1, 10**5))),
    }
