"""The best proved bounds on χ_k(n)."""

from collections.abc import Mapping

from artifact.algebra.mu import lambda_enclosure
from artifact.audit.rows import DIGITS
from artifact.catalogue.contents import TRIPLES_FILE, certificate_file
from artifact.catalogue.schema import TABLES, Row
from artifact.claims.audited import AuditedResults
from artifact.rounding import decimal_text, parse_decimal, to_float

_EMPTY_ROW: Row = {column.name: None for column in TABLES["theorems"].columns} | {"equality": False}

CEILING_CLAIM = "hierarchy-ceiling-triples"


def theorem_rows(results: AuditedResults, verdicts: Mapping[str, str]) -> list[Row]:
    pairs = sorted({(cell.k, cell.n) for cell in (*results.enclosures, *results.exact_cells)})
    rows = [_theorem(results, k, n) for k, n in pairs]
    if results.proves_every_triple():
        rows.append(_theorem_for_all_triples(results, has_ceiling=verdicts.get(CEILING_CLAIM) == "pass"))
    return rows


def _theorem_for_all_triples(results: AuditedResults, has_ceiling: bool) -> Row:
    files = [_exact_file(results, 3, n) for n in (2, 3) if not results.triples_cover(n)]
    return _EMPTY_ROW | {
        "k": 3,
        "statement": "χ_3(n) ≥ λ_{3,n}/3 for every n ≥ 2, with equality wherever a 3-UM with n outcomes exists",
        "lower_rests_on": _lower_grounds(*files, TRIPLES_FILE),
        "selected_sums": _selected_sum_bound(3, "n"),
        "hierarchy_limit": "χ_{3,t}(n) = λ_{3,n}/3 for every t ≥ 4 and n ≥ 2" if has_ceiling else None,
    }


def _selected_sum_bound(k: int, n: int | str) -> str:
    """η ≤ max ‖S_j‖/k for projective measurements, by the paper's Eq. (15), and η ≥ λ/k by the certificate."""
    return f"max ‖S_j‖ ≥ λ_{{{k},{n}}} for projective measurements of any ranks"


def _theorem(results: AuditedResults, k: int, n: int) -> Row:
    below, above = (end / k for end in lambda_enclosure(k, n, DIGITS + 21))
    is_exact = results.proves_conjectured_lower_bound(k, n)
    if is_exact:
        lower, file = below, _exact_file(results, k, n)
    else:
        best = max((c for c in results.enclosures if (c.k, c.n) == (k, n)), key=lambda c: results.enclosures[c].lower)
        lower, file = results.enclosures[best].lower, certificate_file(best, "rational")
    lower_text = decimal_text(lower, DIGITS, "down")
    row = _EMPTY_ROW | {
        "k": k,
        "n": n,
        "statement": f"χ_{k}({n}) ≥ {_conjectured_formula(k, n) if is_exact else lower_text}",
        "lower": to_float(parse_decimal(lower_text)),
        "lower_text": lower_text,
        "lower_rests_on": _lower_grounds(file),
        "selected_sums": _selected_sum_bound(k, n) if is_exact else None,
    }
    if witness := results.witness(k, n):
        upper_text = decimal_text(above, DIGITS, "up")
        formula = _conjectured_formula(k, n)
        row |= {
            "statement": f"χ_{k}({n}) = {formula}" if is_exact else f"{lower_text} ≤ χ_{k}({n}) ≤ {formula}",
            "equality": is_exact,
            "upper": to_float(parse_decimal(upper_text)),
            "upper_text": upper_text,
            "upper_rests_on": f"the exactly verified {k}-UM {witness.name}, and the selected-sum bound",
        }
    return row


def _exact_file(results: AuditedResults, k: int, n: int) -> str:
    cell = results.exact_cell(k, n)
    return certificate_file(cell, "algebraic") if cell else TRIPLES_FILE


def _lower_grounds(*files: str) -> str:
    return f"{', '.join(files)}, the checker and Naimark dilation"


def _conjectured_formula(k: int, n: int) -> str:
    """λ/k is symmetric in k and n."""
    smaller, larger = sorted((k, n))
    if smaller == 2:
        return f"(1 + 1/√{larger})/2"
    return "(1 + cos(π/9))/3" if (smaller, larger) == (3, 4) else f"λ_{{{k},{n}}}/{k}"
