"""A verification in words, for the terminal and for the report."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from artifact.audit.verification import Verification
from artifact.claims.checklist import PROOFS
from artifact.claims.paper_results import ResultVerdict
from artifact.claims.registry import needs_of
from artifact.claims.verdict import BOUNDS, Finding, Judgement

FINDING_COLUMNS = ("quantity", "printed", "expected", "computed")

_COQ_MARK = " [Coq]"

_SPELLINGS = {"3um": "3-UM", "3ums": "3-UMs", "43um": "(4,3)-UM", "k-um": "k-UM", "k-ums": "k-UMs", "eq": "Eq."}
_SPELLINGS |= {"mum": "MUM", "mums": "MUMs", "mubs": "MUBs", "pvms": "PVMs", "abcabc": "ABCABC", "bcdabcd": "BCDABCD"}


def finding_cells(finding: Finding) -> tuple[str, str, str, str]:
    """Return FINDING_COLUMNS. `printed` is empty unless the paper prints the value."""
    expectation = finding.expectation
    printed, conditions = "", []
    if expectation.equals is not None:
        if expectation.is_printed:
            printed = _short(expectation.equals)
        target = "as printed" if expectation.is_printed else _short(expectation.equals)
        conditions.append(target + (f" ± {_short(expectation.tolerance)}" if expectation.tolerance else ""))
    if expectation.differs is not None:
        conditions.append(f"not {expectation.differs}")
    for name, (sign, _) in BOUNDS.items():
        if (bound := getattr(expectation, name)) is not None:
            conditions.append(f"{sign} {_short(bound)}")
    return (
        "control: " * expectation.is_control + (expectation.label or _in_words(expectation.quantity)),
        printed,
        ", ".join(conditions),
        "missing" if finding.measured is None else _short_measurement(finding.measured),
    )


def filled_columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """Return the header and the rows, without the columns that are empty in every row."""
    columns = [column for column in zip(header, *rows, strict=True) if any(column[1:])]
    return list(zip(*columns, strict=True))


def result_words(result: ResultVerdict) -> str:
    return result.words + ("; erratum" if result.verdict == "erratum" else "")


def results_in_scope(verification: Verification) -> list[ResultVerdict]:
    """Return the paper's results of which the catalogue holds at least one claim."""
    return [result for result in verification.results if verification.verdicts.keys() & set(result.claims)]


def remark(judgement: Judgement) -> str:
    """Return why a verdict does not follow from the claim's own quantities, if it does not."""
    if judgement.failed_premises:
        return f"It fails with {', '.join(judgement.failed_premises)}, on which it rests."
    if judgement.is_outdated:
        return "Its check, or one that it rests on, has changed since this catalogue was written. Measure it again."
    return ""


def beyond_the_paper(verification: Verification) -> list[str]:
    """Return what this catalogue proves and the paper does not."""
    passed = {j.claim.id: j.claim for j in verification.judgements if j.verdict == "pass"}
    lines = []
    for claim in sorted(passed.values(), key=lambda claim: claim.theorem):
        if claim.theorem:
            lines.append(f"{claim.theorem}: {claim.headline}" + _COQ_MARK * bool(claim.coq))
    for_all_n = next((row for row in verification.theorems if row["n"] is None), None)
    if for_all_n:
        ending = ", so every 3-UM is maximally incompatible." if "conjecture-maximal-triples" in passed else "."
        lines.append(f"χ_3(n) ≥ λ/3 for every n{ending}{_COQ_MARK}")
    if for_all_n and for_all_n["hierarchy_limit"]:
        lines.append("For triples the hierarchy equals λ/3 from level 4 on, for every n.")
    return lines


def coq_note(lines: list[str]) -> str:
    is_marked = any(line.endswith(_COQ_MARK) for line in lines)
    return f"{_COQ_MARK.strip()}: `make formal` checks it (Theorem D up to duality). This run did not." * is_marked


def headline(verification: Verification) -> str:
    counts = Counter(verification.verdicts.values())
    is_partial = verification.outside_scope or counts["remeasure"]
    word = "FAILED" if not verification.ok else "VERIFIED IN PART" if is_partial else "VERIFIED"
    waiting = f", {counts['remeasure']} to measure again" if counts["remeasure"] else ""
    return (
        f"{word}: {counts['pass']} pass, {counts['erratum']} erratum, {counts['fail']} fail{waiting}; "
        f"{verification.outside_scope} claims lie outside the scope."
    )


def summary_lines(verification: Verification) -> list[str]:
    lines = [
        f"Checked exactly: {verification.cells} cells, {verification.certificates} certificates. "
        f"Problems: {len(verification.problems)}."
    ]
    if verification.upper_ends_on_trust:
        lines.append(
            f"Dual points of version 1: {verification.upper_ends_on_trust}. The checker does not take those, so their "
            "upper ends rely on our symmetry reduction."
        )
    elif verification.cells:
        lines.append("The checker proved both ends of every enclosure.")
    holding = [j.claim for j in verification.judgements if j.verdict in ("pass", "erratum")]
    if holding:
        classes = Counter(claim.evidence for claim in holding)
        proved = [claim for claim in holding if claim.evidence in PROOFS]
        is_apart = [bool(verification.upper_ends_on_trust) and needs_of(claim).upper_ends for claim in proved]
        covers = Counter(claim.covers for claim, apart in zip(proved, is_apart, strict=True) if not apart)
        apart = f", {sum(is_apart)} if our reduction is right" * any(is_apart)
        lines += [
            f"Claims proved: {covers['general']} in general, {covers['cases']} in cases{apart}.",
            f"Not proved: {classes['numeric']} numeric, {classes['sampled']} sampled, {classes['conjecture']} open.",
        ]
    if trusted := [len(j.on_trust) for j in verification.judgements if j.on_trust and not j.is_outdated]:
        lines.append(
            f"Taken from the catalogue on trust: {sum(trusted)} quantities of {len(trusted)} claims. "
            "Each is marked as stored under --details, and `reproduce` measures it again."
        )
    if "remeasure" in verification.verdicts.values():
        lines.append("Some checks have changed since this catalogue was written. `reproduce` measures them again.")
    return lines


def _in_words(quantity: str) -> str:
    return " ".join(_SPELLINGS.get(word, word) for word in quantity.replace("k_um", "k-um").split("_"))


def _short(value: object) -> str:
    if isinstance(value, Decimal) and 0 < abs(value) < Decimal("1e-4"):
        return f"{value:e}"
    return str(value).lower() if isinstance(value, bool | Decimal) else str(value)


def _short_measurement(text: str) -> str:
    """Cut a double to the digits that matter. Exact values stay as they are."""
    try:
        value = float(text)
    except ValueError:
        return text
    return text if repr(value) != text else f"{value:.3g}" if abs(value) < 1e-4 else f"{value:.9g}"
