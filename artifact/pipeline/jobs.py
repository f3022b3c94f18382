"""The units of work. Each returns a part of a catalogue, and depends on nothing but its fields and the code."""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

from artifact.audit.rows import TRIPLES_ROW, certificate_row, digits_of, hierarchy_row
from artifact.catalogue.contents import (
    NO_GO_FILE,
    TRIPLES_FILE,
    Contents,
    certificate_file,
    dual_file,
    instance_file,
)
from artifact.catalogue.schema import Row
from artifact.certificates.algebraic import algebraic_certificate
from artifact.certificates.dual_point import write_dual_point
from artifact.certificates.enclosure import enclose
from artifact.certificates.no_go import find_no_go_certificate
from artifact.certificates.triples.search import triples_certificate
from artifact.claims.checklist import find_claim
from artifact.claims.registry import measure
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program, count_unknowns


class Job(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def cost(self) -> float:
        """Rough seconds, so that the longest jobs start first."""

    def run(self) -> Contents: ...


def _solve_cost(cell: Cell) -> float:
    return _cost_of_size(min(cell.k, 6), min(cell.n, 4), cell.level)  # the size hardly grows beyond these


@cache
def _cost_of_size(k: int, n: int, level: int) -> float:
    return 0.1 + (count_unknowns(Cell(k, n, level)) / 600) ** 2


@dataclass(frozen=True)
class CellJob:
    cell: Cell
    keep_instance: bool = True
    from_scratch: bool = False

    @property
    def name(self) -> str:
        return f"solve {self.cell.name}"

    @property
    def cost(self) -> float:
        return _solve_cost(self.cell)

    def run(self) -> Contents:
        cell = self.cell
        program = build_program(cell)
        instance = program.instance().encode()
        enclosure = enclose(program, digits_of(cell), self.from_scratch)
        files = {
            certificate_file(cell, "rational"): enclosure.certificate.text.encode(),
            dual_file(cell): write_dual_point(program, enclosure.dual_point).encode(),
        }
        if self.keep_instance:
            files[instance_file(cell)] = instance
        rows = {
            "hierarchy": [hierarchy_row(cell, instance, enclosure)],
            "certificates": [certificate_row(cell, "rational")],
            "provenance": [
                {
                    "solved_from": "scratch" if enclosure.from_scratch else "starting point",
                    "iterations": enclosure.iterations,
                }
            ],
        }
        return Contents(rows, files)


@dataclass(frozen=True)
class ExactJob:
    cell: Cell
    from_scratch: bool = False

    @property
    def name(self) -> str:
        return f"certify {self.cell.name}"

    @property
    def cost(self) -> float:
        return 4 * _solve_cost(self.cell)

    def run(self) -> Contents:
        row = certificate_row(self.cell, "algebraic")
        certificate = algebraic_certificate(self.cell, from_scratch=self.from_scratch)
        return Contents({"certificates": [row]}, {row["path"]: certificate.text.encode()})


@dataclass(frozen=True)
class TriplesJob:
    from_scratch: bool = False
    name = "find the certificate for all triples"
    cost = 5.0

    def run(self) -> Contents:
        content = triples_certificate(from_scratch=self.from_scratch).text.encode()
        return Contents({"certificates": [TRIPLES_ROW]}, {TRIPLES_FILE: content})


@dataclass(frozen=True)
class NoGoJob:
    name = "find the three-outcome certificate"
    cost = 3.0

    def run(self) -> Contents:
        return Contents(files={NO_GO_FILE: find_no_go_certificate().encode()})


@dataclass(frozen=True)
class CheckJob:
    claim_id: str
    cost = 1.0

    @property
    def name(self) -> str:
        return f"check {self.claim_id}"

    def run(self) -> Contents:
        return Contents({"measurements": quantity_rows(self.claim_id, measure(find_claim(self.claim_id)))})


def quantity_rows(claim_id: str, quantities: dict[str, str]) -> list[Row]:
    return [{"claim": claim_id, "quantity": name, "value_text": text} for name, text in quantities.items()]
