"""The results of a catalogue that have passed the audit, and what a claim needs of them."""

from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from artifact.certificates.document import Certificate
from artifact.certificates.enclosure import Enclosure
from artifact.constructions.fixtures import FixtureRecord
from artifact.hierarchy.cell import Cell

Extra = Literal["triples", "no-go", "fixtures"]


class MissingResultError(LookupError):
    """A result is absent, or did not pass the audit."""


@dataclass(frozen=True)
class Needs:
    cells: frozenset[Cell] = frozenset()
    exact_cells: frozenset[Cell] = frozenset()
    extras: frozenset[Extra] = frozenset()


@dataclass
class Results:
    """Each certificate here was accepted by the checker for its own cell, and each other entry was recomputed."""

    enclosures: dict[Cell, Enclosure] = field(default_factory=dict)
    exact_cells: set[Cell] = field(default_factory=set)
    """Those with a certificate for λ/k."""
    triples: Certificate | None = None
    """For k = 3 and every n ≥ 4."""
    no_go: Certificate | None = None
    fixtures: list[FixtureRecord] = field(default_factory=list)
    roots: dict[tuple[int, int], tuple[fmpq, fmpq]] = field(default_factory=dict)
    """Enclosures of λ."""

    def require(self, needs: Needs) -> None:
        missing = [str(cell) for cell in sorted(needs.cells - self.enclosures.keys())]
        missing += [f"the exact certificate of {cell}" for cell in sorted(needs.exact_cells - self.exact_cells)]
        extras: dict[Extra, object] = {"triples": self.triples, "no-go": self.no_go, "fixtures": self.fixtures}
        missing += [f"the {extra} results" for extra in sorted(needs.extras) if not extras[extra]]
        if missing:
            raise MissingResultError(missing[0] + (f" and {len(missing) - 1} more" if missing[1:] else ""))

    def value(self, cell: Cell) -> fmpq:
        return self.enclosures[cell].middle

    def witness(self, k: int, n: int) -> FixtureRecord | None:
        """Return a spectral k-UM. Its selected sums all have the norm λ, which proves χ_k(n) ≤ λ/k."""
        return next((f for f in self.fixtures if (f.k, f.n) == (k, n) and f.projective and f.spectral), None)

    def exact_cell(self, k: int, n: int) -> Cell | None:
        return min((cell for cell in self.exact_cells if (cell.k, cell.n) == (k, n)), default=None)

    def proves_conjectured_lower_bound(self, k: int, n: int) -> bool:
        return bool(self.exact_cell(k, n) or (self.triples and k == 3 and n >= 4))

    def proves_every_triple(self) -> bool:
        """Whether χ_3(n) ≥ λ/3 is proved for every n ≥ 2."""
        return bool(self.triples and self.exact_cell(3, 2) and self.exact_cell(3, 3))
