"""A polynomial in t, applied to an operator that is written in letters."""

from typing import Any

import sympy as sp

from artifact.algebra.symbolic import FORMAL_N, Expr, T


def applied(polynomial: Expr, operator: Any, field: Any = FORMAL_N.field) -> Any:
    """Return polynomial(operator) by Horner's rule. The coefficients must lie in this field of rational functions."""
    value = operator * 0
    for coefficient in sp.Poly(polynomial, T).all_coeffs():
        value = value * operator + field(coefficient)
    return value
