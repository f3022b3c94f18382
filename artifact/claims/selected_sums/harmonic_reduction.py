"""Lemma 11: a bound on the trace of a harmonic mean of k − 1 PVMs gives the bound on the selected sums of k."""

from typing import Any

import numpy as np
import sympy as sp

from artifact.algebra.cyclotomic import Array
from artifact.algebra.noncommutative import monomial, subword_rule
from artifact.algebra.relations import completeness, idempotence
from artifact.algebra.symbolic import N
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.selected_sums.spectra import ROUNDING, harmonic_mean, largest_norm
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import haar_tuples


def _inverse_reverses_the_order() -> bool:
    cancellation = subword_rule(2, lambda x, y: 1 if {x, y} in ({"M", "M⁻¹"}, {"R", "R⁻¹"}) else None)
    gap, m_inverse, r_inverse = monomial("R") - monomial("M"), monomial("M⁻¹"), monomial("R⁻¹")
    positive = r_inverse * gap * r_inverse + r_inverse * gap * m_inverse * gap * r_inverse
    return positive.rewritten(cancellation) == m_inverse - r_inverse


def _dominates_the_first_pvm(effects: Array, delta: float) -> bool:
    """Decide H ⪰ P_a + δ for all a, in double precision, at the level 1/10 above the largest selected norm."""
    mean = harmonic_mean(effects[1:], largest_norm(effects) + 0.1)
    return bool(np.linalg.eigvalsh(mean - effects[0]).min() >= delta - ROUNDING)


@check("harmonic-reduction")
def harmonic_reduction() -> Measured:
    """Call one of the PVMs P, and the selected sums of the others S′. In dimension d, their harmonic mean H_λ is the
    inverse of the mean of the (λ − S′)⁻¹, Eq. (D8); if some λ − S′ is singular, it is the limit from higher λ. The
    inverse reverses the order: if R ⪰ M ≻ 0, then

        M⁻¹ − R⁻¹ = R⁻¹(R − M)R⁻¹ + R⁻¹(R − M)M⁻¹(R − M)R⁻¹ ⪰ 0.

    If all selected norms are below λ, then P_a + S′ ⪯ λ − δ for all outcomes and some δ > 0. Each R = λ − S′ is then at
    least M = P_a + δ, so the mean of the R⁻¹ is at most M⁻¹, and H_λ ⪰ P_a + δ for every a. Therefore 0 ≤ Σ_a
    Tr P_a(H_λ − P_a − δ)P_a = Tr H_λ − (1 + δ)d. If the norms are only at most λ, the same at the level λ + δ gives
    Tr H_λ ≥ d in the limit δ → 0.
    """
    _, n, delta = sp.field([N, sp.Symbol("δ")], sp.QQ)

    def steps(trace_per_dimension: Any) -> dict[str, bool]:
        p, h = monomial("P"), monomial("H")
        summed = (p * (h - p - delta) * p).traced(idempotence).rewritten(completeness("P", n)) * n
        return {
            "the inverse reverses the order": _inverse_reverses_the_order(),
            "the compressions add up to Tr H − (1 + δ)d": summed == h - trace_per_dimension,
        }

    shapes = ((2, 3, 3), (3, 3, 7), (4, 2, 4))
    examples = {f"random PVMs, (k, n, d) = {shape}": haar_tuples(*shape, count=1)[0] for shape in shapes}
    examples["HC4"] = fixture("HC4").to_complex()

    def failing_examples(margin: float) -> str:
        return failing({name: _dominates_the_first_pvm(effects, margin) for name, effects in examples.items()})

    return {
        "failing_steps": failing(steps(1 + delta)),
        "failing_examples": failing_examples(0.1),
        "failing_with_twice_the_margin": failing(steps(1 + 2 * delta)),
        "failing_examples_with_twice_the_margin": failing_examples(0.2),
    }
