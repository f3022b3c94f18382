"""From the contents of a catalogue to the results that can be relied on."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import chain, groupby
from typing import Any

from artifact.audit.proofs import Proof, Proved, check_proofs
from artifact.audit.rows import TRIPLES_ROW, certificate_row, reference_tables
from artifact.catalogue.contents import NO_GO_FILE, TRIPLES_FILE, Contents, Scope, certificate_file
from artifact.catalogue.schema import TABLES, Row
from artifact.certificates import document, no_go
from artifact.claims.audited import AuditedResults
from artifact.constructions.fixtures import FIXTURE_NAMES, describe_fixture
from artifact.errors import ComputationError
from artifact.rounding import parse_decimal
from artifact.workers import LocalWorkers, Result


def audit(
    contents: Contents, scope: Scope, workers: LocalWorkers, problems: list[str], *, fills_in: bool = False
) -> AuditedResults:
    """Return the results in the scope that hold up, and add to the problems each one that does not.

    Some tables are made from nothing here. They must agree with the stored ones, or with `fills_in` replace them.
    """
    extras = scope.extras
    proofs = _required_proofs(scope)
    strays = contents.files.keys() - {path for proof in proofs for path in proof.files()}
    problems += (f"nothing in the scope accounts for {path}" for path in sorted(strays))
    proved = _check(proofs, contents, workers, problems)

    def agreeing(table: str, rows: Iterable[Row]) -> list[Row]:
        return agreeing_rows(table, contents.rows(table), list(rows), problems)

    expected = [certificate_row(cell, "rational") for cell in scope.cells]
    expected += [certificate_row(cell, "algebraic") for cell in scope.exact_cells]
    listed = {row["path"] for row in agreeing("certificates", expected + [TRIPLES_ROW] * ("triples" in extras))}
    proved = {path: proof for path, proof in proved.items() if path in listed or path == NO_GO_FILE}
    cell_of = TABLES["hierarchy"].key
    hashes = {cell_of(row): {"instance_sha256": row["instance_sha256"]} for row in contents.rows("hierarchy")}
    rows = agreeing("hierarchy", (hashes.get(cell_of(p.row), {}) | p.row for p in proved.values() if p.row))
    agreeing_cells = set(map(cell_of, rows))
    solved = replace(scope, cells=frozenset(c for c in scope.cells if certificate_file(c, "rational") in proved))
    # Only now, since the largest fixture and the checker would together need more memory than anything else here.
    tasks: list[Callable[[], Any]] = [partial(reference_tables, solved)]
    tasks += [partial(describe_fixture, name) for name in FIXTURE_NAMES if "fixtures" in extras]
    made, *fixtures = _results(tasks, workers)
    made["constructions"] = list(map(asdict, fixtures))
    if fills_in:
        contents.tables |= made
    references = {table: agreeing(table, rows) for table, rows in made.items()}

    exact_files = {cell: certificate_file(cell, "algebraic") for cell in sorted(scope.exact_cells)}
    results = AuditedResults(
        exact_cells={cell: proved[path].certificate for cell, path in exact_files.items() if path in proved},
        triples=proved[TRIPLES_FILE].certificate if TRIPLES_FILE in proved else None,
        no_go=proved[NO_GO_FILE].certificate if NO_GO_FILE in proved else None,
        fixtures=fixtures if len(references["constructions"]) == len(fixtures) else [],
        roots={
            (row["k"], row["n"]): (parse_decimal(row["lower_text"]), parse_decimal(row["upper_text"]))
            for row in references["roots"]
        },
    )
    for cell in sorted(scope.cells):
        proof = proved.get(certificate_file(cell, "rational"))
        if proof and proof.enclosure and proof.row and cell_of(proof.row) in agreeing_cells:
            results.enclosures[cell] = proof.enclosure
    return results


def agreeing_rows(table: str, stored: list[Row], expected: list[Row], problems: list[str]) -> list[Row]:
    """Return the expected rows that are stored as they are. Each row that is missing, changed or extra is a problem."""
    key = TABLES[table].key
    unclaimed = {key(row): row for row in stored}
    agreeing = []
    for row in sorted(expected, key=lambda row: str(key(row))):
        found = unclaimed.pop(key(row), None)
        if found == row:
            agreeing.append(row)
        elif found is None:
            problems.append(f"the table {table} lacks the row {key(row)}")
        else:
            columns = ", ".join(name for name in row if found[name] != row[name])
            problems.append(f"the table {table} has the wrong {columns} in the row {key(row)}")
    problems += (f"nothing supports the row {extra} of the table {table}" for extra in unclaimed)
    return agreeing


def _required_proofs(scope: Scope) -> list[Proof]:
    """Return them with the costliest first."""
    proofs = []
    for cell in sorted(scope.cells | scope.exact_cells, key=lambda cell: (cell.level, cell), reverse=True):
        header = {"format": document.FORMAT, **asdict(cell)}
        if cell in scope.cells:
            proofs.append(Proof(certificate_file(cell, "rational"), header, cell))
        if cell in scope.exact_cells:
            proofs.append(Proof(certificate_file(cell, "algebraic"), header | {"eta": document.TIGHT}))
    if "triples" in scope.extras:
        header = {"format": document.FORMAT, "k": 3, "level": TRIPLES_ROW["level"], "eta": document.TIGHT}
        proofs.append(Proof(TRIPLES_FILE, header, is_ranged=True))
    if "no-go" in scope.extras:
        proofs.append(Proof(NO_GO_FILE, {"format": no_go.FORMAT}))
    return proofs


def _batches(proofs: list[Proof], workers: int) -> list[list[Proof]]:
    """Split each level among the workers. A batch is one run of the checker, in which neighbours share expansions."""
    batches = []
    for _, group in groupby(proofs, key=lambda proof: proof.header.get("level")):
        same_level = list(group)
        size = math.ceil(len(same_level) / workers)
        batches += [same_level[start : start + size] for start in range(0, len(same_level), size)]
    return batches


def _check(proofs: list[Proof], contents: Contents, workers: LocalWorkers, problems: list[str]) -> dict[str, Proved]:
    batches = _batches(proofs, workers.count)
    tasks = []
    for batch in batches:
        files = {path: contents.files[path] for proof in batch for path in proof.files() if path in contents.files}
        tasks.append(partial(check_proofs, batch, files))
    paths = [proof.path for proof in chain(*batches)]
    checked = dict(zip(paths, chain(*_results(tasks, workers)), strict=True))
    problems += sorted(result for result in checked.values() if isinstance(result, str))
    return {path: result for path, result in checked.items() if isinstance(result, Proved)}


def _results(tasks: Sequence[Callable[[], Result]], workers: LocalWorkers) -> list[Result]:
    """Return them in the order of the tasks."""
    results = []
    for _, outcome in sorted(workers.run(tasks), key=lambda ended: ended[0]):
        if isinstance(outcome, BaseException):
            raise ComputationError(f"the verification could not be completed: {outcome}") from outcome
        results.append(outcome)
    return results
