"""How far two PVMs Q and R are from being mutually unbiased: the defects of Eq. (D10), for every n."""

from dataclasses import dataclass

from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.outcome_sums import Operator, effect


@dataclass(frozen=True)
class Defects:
    q: Operator
    """Q_b."""
    r: Operator
    """R_c."""
    delta_q: Operator
    """Δ^Q_bc = Q_b R_c Q_b − Q_b/n."""
    delta_r: Operator
    """Δ^R_bc = R_c Q_b R_c − R_c/n."""
    cycle: Operator
    """C = Σ_bc Q_b R_c Q_b R_c."""
    d: Operator
    """D = C − 1/n."""
    cyclic: Operator
    """Δcyc = C + C* − 2/n."""
    square: Operator
    """Δsq = Σ_bc (Δ^Q_bc)² + (Δ^R_bc)²."""


def pair_defects(settings: str = "QR") -> Defects:
    q, r = map(effect, settings)
    n = FORMAL_N
    delta_q = q * r * q - q / n
    delta_r = r * q * r - r / n
    cycle = (q * r * q * r).sum_over(settings)
    d = cycle - 1 / n
    cyclic = cycle + cycle.adjoint() - 2 / n
    square = (delta_q**2 + delta_r**2).sum_over(settings)
    return Defects(q, r, delta_q, delta_r, cycle, d, cyclic, square)
