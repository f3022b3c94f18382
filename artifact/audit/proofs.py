"""Checking stored certificates and dual points. The functions here run in worker processes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from artifact.audit.rows import digits_of, hierarchy_row
from artifact.catalogue.contents import dual_file, instance_file
from artifact.catalogue.schema import Row
from artifact.certificates.checker import Ruling, run_checker
from artifact.certificates.document import Certificate
from artifact.certificates.dual_point import read_dual_point
from artifact.certificates.enclosure import Enclosure, dual_bound
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program


@dataclass(frozen=True)
class Proof:
    """A certificate that a catalogue must hold."""

    path: str
    header: Mapping[str, object]
    """What it must be about. A valid certificate of something else does not count."""
    enclosed_cell: Cell | None = None
    """The cell of which it gives the lower end."""
    is_ranged: bool = False
    """Whether it must cover every n ≥ 4 at least."""

    def files(self) -> list[str]:
        cell = self.enclosed_cell
        return [self.path, dual_file(cell), instance_file(cell)] if cell else [self.path]


@dataclass(frozen=True)
class Proved:
    certificate: Certificate
    enclosure: Enclosure | None = None
    row: Row | None = None


def check_proofs(proofs: Sequence[Proof], files: Mapping[str, bytes]) -> list[Proved | str]:
    """Return for each proof what it establishes, or why it fails."""
    outcomes: list[Proved | str] = []
    for proof, ruling in zip(proofs, run_checker([files.get(proof.path, b"") for proof in proofs]), strict=True):
        try:
            outcomes.append(_proved(proof, ruling, files))
        except ValueError as error:
            outcomes.append(f"{proof.path}: {error}")
    return outcomes


def _proved(proof: Proof, ruling: Ruling, files: Mapping[str, bytes]) -> Proved:
    if proof.path not in files:
        raise ValueError("it is missing")
    if not ruling.verified:
        raise ValueError(f"the checker rejects it: {ruling.statement}")
    fields = json.loads(files[proof.path])
    has_range = fields.get("n") in (">=2", ">=3", ">=4")
    if has_range != proof.is_ranged or any(fields.get(key) != value for key, value in proof.header.items()):
        raise ValueError(f"it is a certificate of something else: {ruling.statement}")
    certificate = Certificate(json.dumps(fields))
    if not (cell := proof.enclosed_cell):
        return Proved(certificate)

    program = build_program(cell)
    instance = program.instance().encode()
    if files.get(instance_file(cell), instance) != instance:
        raise ValueError(f"{instance_file(cell)} is not the instance of this cell")
    x = read_dual_point(cell, files.get(dual_file(cell), b""))
    upper = dual_bound(program.problem, x) if len(x) == len(program.problem.equations) else None
    if upper is None:
        raise ValueError("its dual point is not feasible")
    lower = fmpq(*certificate.eta.as_integer_ratio())
    if not 0 <= upper - lower <= fmpq(10) ** -digits_of(cell):
        raise ValueError(f"its dual point does not enclose the value to {digits_of(cell)} digits")
    enclosure = Enclosure(lower, certificate, upper, x)
    return Proved(certificate, enclosure, hierarchy_row(cell, instance, enclosure))
