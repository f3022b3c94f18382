"""Lower bounds on the generalised robustness of any k measurements in dimension d; docs/fixed-dimension.md."""

from dataclasses import dataclass

from flint import fmpq

from artifact.algebra.mu import conjectured_rounded_down, lambda_enclosure

PLACES = 30

THEOREM_D = "Theorem D"
CLONING = "optimal cloning (published)"
QUBITS = "a parent of all qubit measurements (published)"


@dataclass(frozen=True)
class DimensionBound:
    lower: fmpq
    """A published bound exactly, or λ_{k,d}/k rounded down to PLACES."""
    rests_on: str


def dimension_bound(k: int, d: int) -> DimensionBound:
    """Return the best of the three bounds. A published one, which we do not prove, only if it is really larger."""
    ours = DimensionBound(conjectured_rounded_down(k, d, PLACES), THEOREM_D)
    published = DimensionBound(fmpq(2 * k + d - 1, k * (d + 1)), CLONING)
    if d == 2 and published.lower < fmpq(3, 4):
        published = DimensionBound(fmpq(3, 4), QUBITS)
    is_larger = published.lower > ours.lower and k * published.lower > lambda_enclosure(k, d, PLACES)[1]
    return published if is_larger else ours
