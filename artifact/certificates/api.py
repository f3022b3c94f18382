"""Bounds and certificates for one cell, each accepted by the checker before it is returned."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from artifact.algebra.mu import conjectured_value
from artifact.certificates.algebraic import algebraic_certificate
from artifact.certificates.checker import require_verified
from artifact.certificates.document import Certificate
from artifact.certificates.dual_point import write_dual_point
from artifact.certificates.enclosure import enclose
from artifact.certificates.triples.search import triples_certificate
from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.rounding import decimal_text
from artifact.sdp.parameters import require_digits

DEFAULT_DIGITS = 30


@dataclass(frozen=True)
class Bound:
    """The value χ_{k,t}(n) of one level of the hierarchy."""

    k: int
    n: int
    level: int
    value: Decimal
    lower: Decimal
    """Rounded down from an exact feasible point, so it is also a proved lower bound on χ_k(n)."""
    upper: Decimal
    """Rounded up from what the checker proves with an exact dual point. It bounds this level's value, not χ_k(n)."""
    conjectured: Decimal
    """λ_{k,n}/k."""
    equations: int


def bound(k: int, n: int, level: int, *, digits: int = DEFAULT_DIGITS, from_scratch: bool = False) -> Bound:
    """Return χ_{k,t}(n) for k settings, n outcomes and the level t, with an enclosure to `digits` decimal places.

    With `from_scratch`, SDPA-GMP gets no starting point from us.
    """
    require_digits(digits)
    cell = Cell(k, n, level)
    program = build_program(cell)
    enclosure = enclose(program, digits, from_scratch)
    dual_point = write_dual_point(program, enclosure.dual_point)
    require_verified(str(cell), {"certificate": enclosure.certificate.text, "dual point": dual_point})
    value, lower, upper = map(Decimal, enclosure.decimals(digits))
    conjectured = Decimal(decimal_text(conjectured_value(cell.k, cell.n, digits + 5), digits))
    return Bound(cell.k, cell.n, cell.level, value, lower, upper, conjectured, len(program.problem.equations))


def certify(
    k: int,
    n: int | Literal["all"],
    level: int,
    *,
    exact: bool = False,
    progress: Callable[[str], None] = lambda message: None,
) -> Certificate:
    """Return a certificate of χ_k(n) ≥ η, for a rational η within 1e-30 of the level's value.

    With `exact`, η is λ/k, and ComputationError says why if no such certificate is found. Then n may be "all", for
    every n ≥ 2, with k = 3 at level 4. `progress` hears of the steps of an exact search.
    """
    if n == "all":
        if (k, level, exact) != (3, 4, True):
            raise InputError("a certificate for all n needs k = 3, the level 4 and `exact`")
        return _verified(triples_certificate(progress), "all n")
    cell = Cell(k, n, level)
    if not exact:
        return _verified(enclose(build_program(cell), DEFAULT_DIGITS).certificate, str(cell))
    return _verified(algebraic_certificate(cell, progress), str(cell))


def universal_lower_bound(k: int, n: int) -> Fraction:
    """Return a proved lower bound on χ_k(n) within a second: that of level 3."""
    return certify(k, n, 3).eta


def _verified(certificate: Certificate, name: str) -> Certificate:
    require_verified(name, {"certificate": certificate.text})
    return certificate
