"""The results of a catalogue that have passed the audit, and what a claim needs of them."""

import json
from dataclasses import dataclass, field

from flint import fmpq

from artifact.catalogue.contents import Extra
from artifact.certificates.document import Certificate
from artifact.certificates.enclosure import Enclosure
from artifact.constructions.fixtures import FixtureRecord
from artifact.hierarchy.cell import Cell


class MissingResultError(LookupError):
    """A result is absent, or did not pass the audit."""


@dataclass(frozen=True)
class Needs:
    cells: frozenset[Cell] = frozenset()
    extras: frozenset[Extra] = frozenset()
    upper_ends: bool = False
    """Whether it uses the upper ends of these cells, and not only their certificates."""


@dataclass
class AuditedResults:
    """Each certificate here was accepted by the checker for its own cell, and each other entry was recomputed."""

    enclosures: dict[Cell, Enclosure] = field(default_factory=dict)
    exact_cells: dict[Cell, Certificate] = field(default_factory=dict)
    """The certificates for λ/k."""
    triples: Certificate | None = None
    """For k = 3 and every n ≥ 2, or n ≥ 4 in a catalogue of format 1."""
    no_go: Certificate | None = None
    fixtures: list[FixtureRecord] = field(default_factory=list)
    roots: dict[tuple[int, int], tuple[fmpq, fmpq]] = field(default_factory=dict)
    """Enclosures of λ."""

    def require(self, needs: Needs) -> None:
        missing = [str(cell) for cell in sorted(needs.cells - self.enclosures.keys())]
        extras: dict[Extra, object] = {"triples": self.triples, "no-go": self.no_go, "fixtures": self.fixtures}
        missing += [f"the {extra} results" for extra in sorted(needs.extras) if not extras[extra]]
        if missing:
            raise MissingResultError(missing[0] + (f" and {len(missing) - 1} more" if missing[1:] else ""))

    def witness(self, k: int, n: int) -> FixtureRecord | None:
        """Return a spectral k-UM. Its selected sums all have the norm λ, which proves χ_k(n) ≤ λ/k."""
        return next((f for f in self.fixtures if (f.k, f.n) == (k, n) and f.projective and f.spectral), None)

    def exact_cell(self, k: int, n: int) -> Cell | None:
        return min((cell for cell in self.exact_cells if (cell.k, cell.n) == (k, n)), default=None)

    def triples_cover(self, n: int) -> bool:
        return self.triples is not None and n >= int(json.loads(self.triples.text)["n"].removeprefix(">="))

    def proves_conjectured_lower_bound(self, k: int, n: int) -> bool:
        return self.exact_cell(k, n) is not None or (k == 3 and self.triples_cover(n))

    def proves_every_triple(self) -> bool:
        """Whether χ_3(n) ≥ λ/3 is proved for every n ≥ 2."""
        return self.triples_cover(4) and all(self.proves_conjectured_lower_bound(3, n) for n in (2, 3))
