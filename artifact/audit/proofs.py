"""Checking stored certificates and dual points. The functions here run in worker processes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from artifact.audit.released_duals import feasible_point, is_released_dual_point
from artifact.audit.rows import digits_of, hierarchy_row
from artifact.catalogue.contents import dual_file, instance_file
from artifact.catalogue.schema import Row
from artifact.certificates import dual_point
from artifact.certificates.checker import Ruling, run_checker
from artifact.certificates.document import Certificate
from artifact.certificates.enclosure import Enclosure
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program


@dataclass(frozen=True)
class Proof:
    """A certificate that a catalogue must hold."""

    path: str
    header: Mapping[str, object]
    """What it must be about. A valid certificate of something else does not count."""
    enclosed_cell: Cell | None = None
    """The cell of which it gives the lower end. That cell's dual point must give the upper end."""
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
    """Of the table `hierarchy`. It lacks the hash of an instance that is not stored, on which no proof rests."""


def check_proofs(proofs: Sequence[Proof], files: Mapping[str, bytes]) -> list[Proved | str]:
    """Return for each proof what it establishes, or why it fails."""
    paths = [proof.path for proof in proofs]
    dual_paths = [dual_file(proof.enclosed_cell) for proof in proofs if proof.enclosed_cell]
    paths += [path for path in dual_paths if not is_released_dual_point(files.get(path, b""))]
    rulings = dict(zip(paths, run_checker([files.get(path, b"") for path in paths]), strict=True))

    outcomes: list[Proved | str] = []
    for proof in proofs:
        try:
            outcomes.append(_proved(proof, rulings, files))
        except ValueError as error:
            outcomes.append(f"{proof.path}: {error}")
    return outcomes


def _proved(proof: Proof, rulings: Mapping[str, Ruling], files: Mapping[str, bytes]) -> Proved:
    fields = _accepted(proof.path, "it", rulings, files)
    has_range = fields.get("n") in (">=2", ">=3", ">=4")
    if has_range != proof.is_ranged or not fields.items() >= proof.header.items():
        raise ValueError(f"it is a certificate of something else: {rulings[proof.path].statement}")
    certificate = Certificate(json.dumps(fields))
    if not (cell := proof.enclosed_cell):
        return Proved(certificate)

    lower, instance = _rational(certificate.eta), files.get(instance_file(cell))
    if instance is not None and instance != build_program(cell).instance().encode():
        raise ValueError(f"{instance_file(cell)} is not the instance of this cell")
    if dual_file(cell) in rulings:
        upper, weights = _checked_upper_end(cell, rulings, files)
        enclosure = Enclosure(lower, certificate, upper, weights, upper_by_checker=True)
    else:
        program = build_program(cell)
        x, instance = feasible_point(cell, program.problem, files[dual_file(cell)]), program.instance().encode()
        enclosure = Enclosure(lower, certificate, program.problem.primal_value(x), x)
    if not 0 <= enclosure.upper - lower <= fmpq(10) ** -digits_of(cell):
        raise ValueError(f"its dual point does not enclose the value to {digits_of(cell)} digits")

    row = hierarchy_row(cell, instance or b"", enclosure)
    if instance is None:
        del row["instance_sha256"]
    return Proved(certificate, enclosure, row)


def _checked_upper_end(
    cell: Cell, rulings: Mapping[str, Ruling], files: Mapping[str, bytes]
) -> tuple[fmpq, list[fmpq]]:
    """Return the bound that the checker proved, and the weights of the dual point."""
    fields = _accepted(dual_file(cell), "its dual point", rulings, files)
    if not fields.items() >= {"format": dual_point.FORMAT, **asdict(cell)}.items():
        raise ValueError(f"its dual point is a proof of something else: {rulings[dual_file(cell)].statement}")
    weights = [*fields["N"].values(), *fields["M"].values()]
    return _rational(fields["eta"]), list(map(_rational, weights))


def _accepted(path: str, name: str, rulings: Mapping[str, Ruling], files: Mapping[str, bytes]) -> dict[str, Any]:
    """Return the fields of a file that the checker has verified."""
    if path not in files:
        raise ValueError(f"{name} is missing")
    if not rulings[path].verified:
        raise ValueError(f"the checker rejects {name}: {rulings[path].statement}")
    return json.loads(files[path])


def _rational(value: Fraction | str) -> fmpq:
    return fmpq(*Fraction(value).as_integer_ratio())
