"""Eqs. (D10) to (D12): the defects of any two PVMs Q and R, in any dimension and with n as a symbol.

An operator X M X* is positive semidefinite if M is, and so is a sum of such. Each inequality is proved by writing its
gap in that form. `sum_over("Q")` is Σ_b, and `sum_over("R")` is Σ_c.
"""

from dataclasses import replace
from typing import Any

from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.defects import Defects, pair_defects
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple


@check("defect-factorisation")
def defect_factorisation() -> Measured:
    """Multiply out the two sums, with orthogonality and completeness."""

    def steps(pair: Defects) -> dict[str, bool]:
        return {
            "D = Σ Δ^Q R": pair.d == (pair.delta_q * pair.r).sum_over("QR"),
            "D = Σ Q Δ^R": pair.d == (pair.q * pair.delta_r).sum_over("QR"),
        }

    pair = pair_defects()
    return {
        "failing_steps": failing(steps(pair)),
        "failing_for_the_adjoint_of_d": failing(steps(replace(pair, d=pair.d.adjoint()))),
    }


@check("defect-square-bound")
def defect_square_bound() -> Measured:
    """The gap 2Δsq − Δcyc² has three parts, each positive semidefinite.

    With the Hermitian X_c = Σ_b Δ^Q_bc and Y_b = Σ_c Δ^R_bc, and the projections 1 − R_c and 1 − Q_b:

        Σ (Δ^Q_bc)² − DD*       =  Σ_c X_c (1 − R_c) X_c
        Σ (Δ^R_bc)² − D*D       =  Σ_b Y_b (1 − Q_b) Y_b
        2(DD* + D*D) − Δcyc²    =  (D − D*)(D − D*)*

    The gap is twice the first, twice the second, and the third.
    """

    def steps(factor: int) -> dict[str, bool]:
        pair = pair_defects()
        d, d_star = pair.d, pair.d.adjoint()
        x, y = pair.delta_q.sum_over("Q"), pair.delta_r.sum_over("R")

        first = (x * (1 - pair.r) * x.adjoint()).sum_over("R")
        second = (y * (1 - pair.q) * y.adjoint()).sum_over("Q")
        third = (d - d_star) * (d - d_star).adjoint()
        return {
            "DD* ⪯ Σ (Δ^Q)²": (pair.delta_q**2).sum_over("QR") - d * d_star == first,
            "D*D ⪯ Σ (Δ^R)²": (pair.delta_r**2).sum_over("QR") - d_star * d == second,
            "Δcyc² ⪯ 2(DD* + D*D)": 2 * (d * d_star + d_star * d) - pair.cyclic**2 == third,
            "the three parts make the gap": factor * pair.square - pair.cyclic**2 == 2 * first + 2 * second + third,
        }

    return {"failing_steps": failing(steps(2)), "failing_without_the_factor_two": failing(steps(1))}


@check("defect-trace-identity")
def defect_trace_identity() -> Measured:
    """The two traces agree word by word, once words are rotated.

    The Δ^Q_bc and Δ^R_bc are Hermitian, so Tr Δsq is the sum of their squared Hilbert–Schmidt norms. It is zero just
    when they all vanish, and that is Eq. (1).
    """

    def steps(pair: Defects) -> dict[str, bool]:
        return {
            "Tr Δcyc = Tr Δsq": (pair.cyclic - pair.square).traced() == 0,
            "Δ^Q is Hermitian": pair.delta_q == pair.delta_q.adjoint(),
            "Δ^R is Hermitian": pair.delta_r == pair.delta_r.adjoint(),
        }

    pair = pair_defects()

    def traces(example: ExactTuple) -> list[Any]:
        effects = {"Q": list(example.effects(0)), "R": list(example.effects(1))}
        return [defect.evaluated(effects).trace().rationals()[0] for defect in (pair.cyclic, pair.square)]

    cyclic, square = traces(rational_tuple(2, 3, 2))
    examples = {"random PVMs": cyclic == square > 0, "FOU(3)": traces(fixture("FOU(3)")) == [0, 0]}
    return {
        "failing_steps": failing(steps(pair)),
        "failing_pairs": failing(examples),
        "failing_with_d_for_the_cyclic_defect": failing(steps(replace(pair, cyclic=pair.d))),
    }


@check("defect-spectral-bound")
def defect_spectral_bound() -> Measured:
    """The E_c = Σ_b (Q_b R_c)(Q_b R_c)* are positive semidefinite and add up to 1, so each E_c(1 − E_c) is too.

    Then C = Σ_c E_c R_c is a contraction, and that bounds Δcyc = C + C* − 2/n on both sides:

        1 − CC*              =  Σ_c E_c(1 − E_c) + E_c (1 − R_c) E_c
        Δcyc + 2(1 + 1/n)    =  (1 + C)(1 + C)* + (1 − CC*)
        2(1 − 1/n) − Δcyc    =  (1 − C)(1 − C)* + (1 − CC*)
    """
    n = FORMAL_N

    def steps(lower: Any, upper: Any) -> dict[str, bool]:
        pair = pair_defects()
        c, product = pair.cycle, pair.q * pair.r
        e = (product * product.adjoint()).sum_over("Q")
        slack = (e * (1 - e) + e * (1 - pair.r) * e.adjoint()).sum_over("R")
        return {
            "Σ E = 1": e.sum_over("R") == 1,
            "C = Σ E R": c == (e * pair.r).sum_over("R"),
            "CC* ⪯ 1": 1 - c * c.adjoint() == slack,
            "the lower end": pair.cyclic - lower == (1 + c) * (1 + c).adjoint() + slack,
            "the upper end": pair.cyclic * -1 + upper == (1 - c) * (1 - c).adjoint() + slack,
        }

    lower, upper = -2 * (1 + 1 / n), 2 * (1 - 1 / n)
    return {
        "failing_steps": failing(steps(lower, upper)),
        "failing_with_a_smaller_upper_end": failing(steps(lower, upper - 1 / n**2)),
    }
