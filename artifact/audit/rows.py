"""The rows that results make. `reproduce` stores them, and `verify` makes them again to compare."""

from dataclasses import asdict
from itertools import product

from artifact.algebra.dimension import dimension_bound
from artifact.algebra.mu import conjectured_rounded_down, conjectured_value, lambda_enclosure, lambda_minimal_polynomial
from artifact.catalogue.contents import TRIPLES_FILE, Scope, certificate_file
from artifact.catalogue.folder import sha256
from artifact.catalogue.schema import Row
from artifact.certificates.enclosure import Enclosure
from artifact.claims.paper_results import ResultVerdict
from artifact.claims.printed import PAIRS, PANELS, panel
from artifact.claims.verdict import Judgement
from artifact.hierarchy.cell import Cell
from artifact.paper_formulation.sizes import size_row
from artifact.rounding import decimal_text, parse_decimal, to_float

DIGITS = 30
_HEADLINE_CELL, _HEADLINE_DIGITS = Cell(3, 4, 3), 100
_MAX_FACTORED_DEGREE = 30
_MAX_DIMENSION = 32
"""And the most settings, in the table of bounds for a fixed dimension."""

TRIPLES_ROW: Row = {"k": 3, "n": None, "level": 4, "kind": "algebraic", "path": TRIPLES_FILE}


def digits_of(cell: Cell) -> int:
    return _HEADLINE_DIGITS if cell == _HEADLINE_CELL else DIGITS


def hierarchy_row(cell: Cell, instance: bytes, enclosure: Enclosure) -> Row:
    digits = digits_of(cell)
    value, lower, upper = enclosure.decimals(digits)
    conjectured = conjectured_value(cell.k, cell.n, digits + 20)
    return asdict(cell) | {
        "value": to_float(parse_decimal(value)),
        "value_text": value,
        "lower_text": lower,
        "upper_text": upper,
        "conjectured": to_float(conjectured),
        "gap": to_float(conjectured - enclosure.middle),
        "tight": enclosure.lower <= conjectured <= enclosure.upper,
        "digits": digits,
        "equations": len(enclosure.dual_point),
        "instance_sha256": sha256(instance),
    }


def certificate_row(cell: Cell, kind: str) -> Row:
    return asdict(cell) | {"kind": kind, "path": certificate_file(cell, kind)}


def claim_row(judgement: Judgement) -> Row:
    claim = judgement.claim
    return {
        "id": claim.id,
        "verdict": judgement.verdict,
        "evidence": claim.evidence,
        "covers": claim.covers,
        "cases": claim.cases,
        "rests_on": ", ".join(claim.rests_on),
        "revision": claim.revision,
    }


def result_row(result: ResultVerdict) -> Row:
    row = {name: getattr(result, name) for name in ("place", "says", "status", "verdict")}
    return row | {"claims": ", ".join(result.claims)}


def reference_tables(scope: Scope) -> dict[str, list[Row]]:
    """Return the tables that follow from the scope alone."""
    return {
        "roots": [_root_row(k, n) for k, n in sorted({*PAIRS, *((cell.k, cell.n) for cell in scope.cells)})],
        "printed": [
            asdict(entry) | {"panel": name, "value": to_float(entry.value)}
            for name in PANELS
            for entry in panel(name).values()
        ],
        "sizes": [asdict(size_row(3, 4, level)) for level in (1, 2, 3, 4) if "sizes" in scope.extras],
        "dimension_bounds": _dimension_rows() if "dimension-bound" in scope.claims else [],
    }


def _dimension_rows() -> list[Row]:
    rows = []
    for k, d in product(range(2, _MAX_DIMENSION + 1), repeat=2):
        best = dimension_bound(k, d)
        row: Row = {"k": k, "d": d, "lower_rests_on": best.rests_on}
        for name, value in ("lambda_over_k", conjectured_rounded_down(k, d, DIGITS)), ("lower", best.lower):
            row |= {name: to_float(value), f"{name}_text": decimal_text(value, DIGITS, "down")}
        rows.append(row)
    return rows


def _root_row(k: int, n: int) -> Row:
    lower, upper = lambda_enclosure(k, n, DIGITS + 21)
    return {
        "k": k,
        "n": n,
        "lambda": to_float(upper),
        "lower_text": decimal_text(lower, DIGITS, "down"),
        "upper_text": decimal_text(upper, DIGITS, "up"),
        "minimal_polynomial": str(lambda_minimal_polynomial(k, n)) if min(k, n) <= _MAX_FACTORED_DEGREE else None,
    }
