"""The best proved bounds on χ_k(n)."""

from collections.abc import Mapping
from dataclasses import dataclass

from artifact.algebra.mu import lambda_enclosure
from artifact.audit.rows import DIGITS
from artifact.catalogue.contents import TRIPLES_FILE, certificate_file
from artifact.catalogue.schema import TABLES, Row
from artifact.claims.audited import AuditedResults
from artifact.claims.conjecture.four_settings import TUPLE, robustness_ceiling
from artifact.rounding import decimal_text, parse_decimal, to_float

_EMPTY_ROW: Row = {column.name: None for column in TABLES["theorems"].columns} | {"equality": False}

CEILING_CLAIM = "hierarchy-ceiling-triples"


@dataclass(frozen=True)
class _Bound:
    formula: str
    decimal: str
    rests_on: str

    def columns(self, side: str) -> Row:
        return {
            side: to_float(parse_decimal(self.decimal)),
            f"{side}_text": self.decimal,
            f"{side}_rests_on": self.rests_on,
        }


def theorem_rows(results: AuditedResults, verdicts: Mapping[str, str]) -> list[Row]:
    """A row states what a claim proves only if that claim passes in this catalogue."""
    passed = {claim_id for claim_id, verdict in verdicts.items() if verdict == "pass"}
    pairs = sorted({(cell.k, cell.n) for cell in (*results.enclosures, *results.exact_cells)})
    rows = [_theorem(results, k, n, passed) for k, n in pairs]
    if results.proves_every_triple():
        rows.append(_theorem_for_all_triples(results, has_ceiling=CEILING_CLAIM in passed))
    return rows


def _theorem_for_all_triples(results: AuditedResults, has_ceiling: bool) -> Row:
    files = [_exact_file(results, 3, n) for n in (2, 3) if not results.triples_cover(n)]
    return _EMPTY_ROW | {
        "k": 3,
        "statement": "χ_3(n) ≥ λ_{3,n}/3 for every n ≥ 2, with equality wherever a 3-UM with n outcomes exists",
        "lower_rests_on": _lower_grounds(*files, TRIPLES_FILE),
        "selected_sums": _selected_sum_bound(3, "n"),
        "hierarchy_limit": "χ_{3,t}(n) = λ_{3,n}/3 for every t ≥ 4 and n ≥ 2" if has_ceiling else None,
        "lower_is_conjectured": True,
    }


def _selected_sum_bound(k: int, n: int | str) -> str:
    """This is Theorem A. By the paper's Eq. (15), a certificate for λ/k also proves it in its own cell."""
    return f"max ‖S_j‖ ≥ λ_{{{k},{n}}} for projective measurements of any ranks"


def _theorem(results: AuditedResults, k: int, n: int, passed: set[str]) -> Row:
    is_exact = results.proves_conjectured_lower_bound(k, n)
    lower, upper = _lower_bound(results, k, n), _upper_bound(results, k, n, passed)
    row = _EMPTY_ROW | lower.columns("lower")
    row |= {
        "k": k,
        "n": n,
        "statement": f"χ_{k}({n}) ≥ {lower.formula}",
        "selected_sums": _selected_sum_bound(k, n) if is_exact or "selected-bound-any-rank" in passed else None,
        "lower_is_conjectured": is_exact,
    }
    if upper:
        is_equality = is_exact and results.witness(k, n) is not None
        bracket = f"{lower.formula} ≤ χ_{k}({n}) ≤ {upper.formula}"
        row |= upper.columns("upper")
        row |= {"statement": f"χ_{k}({n}) = {upper.formula}" if is_equality else bracket, "equality": is_equality}
    return row


def _lower_bound(results: AuditedResults, k: int, n: int) -> _Bound:
    if results.proves_conjectured_lower_bound(k, n):
        decimal = decimal_text(lambda_enclosure(k, n, DIGITS + 21)[0] / k, DIGITS, "down")
        return _Bound(_conjectured_formula(k, n), decimal, _lower_grounds(_exact_file(results, k, n)))
    best = max((c for c in results.enclosures if (c.k, c.n) == (k, n)), key=lambda c: results.enclosures[c].lower)
    decimal = decimal_text(results.enclosures[best].lower, DIGITS, "down")
    return _Bound(decimal, decimal, _lower_grounds(certificate_file(best, "rational")))


def _upper_bound(results: AuditedResults, k: int, n: int, passed: set[str]) -> _Bound | None:
    if witness := results.witness(k, n):
        decimal = decimal_text(lambda_enclosure(k, n, DIGITS + 21)[1] / k, DIGITS, "up")
        return _Bound(_conjectured_formula(k, n), decimal, _upper_grounds(f"{k}-UM {witness.name}"))
    if (k, n) == (4, 4) and "um43-upper-bound" in passed:
        return _Bound(*robustness_ceiling(TUPLE, DIGITS), _upper_grounds(f"(4,3)-UM {TUPLE}"))
    return None


def _exact_file(results: AuditedResults, k: int, n: int) -> str:
    cell = results.exact_cell(k, n)
    return certificate_file(cell, "algebraic") if cell else TRIPLES_FILE


def _lower_grounds(*files: str) -> str:
    return f"{', '.join(files)}, the checker and Naimark dilation"


def _upper_grounds(measurements: str) -> str:
    return f"the exactly verified {measurements}, and the selected-sum bound"


def _conjectured_formula(k: int, n: int) -> str:
    """λ/k is symmetric in k and n."""
    smaller, larger = sorted((k, n))
    if smaller == 2:
        return f"(1 + 1/√{larger})/2"
    return "(1 + cos(π/9))/3" if (smaller, larger) == (3, 4) else f"λ_{{{k},{n}}}/{k}"
