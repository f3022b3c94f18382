"""Eqs. (D10) to (D12): the defects of any two PVMs.

Q and R are PVMs with n outcomes, in any dimension. Their defects, Eq. (D10), are

    Δ^Q_bc = Q_b R_c Q_b − Q_b/n,    Δ^R_bc = R_c Q_b R_c − R_c/n,    Δsq = Σ_bc (Δ^Q_bc)² + (Δ^R_bc)²,
    C = Σ_bc Q_b R_c Q_b R_c,    D = C − 1/n,    Δcyc = D + D*.

The check multiplies out each identity, with orthogonality and completeness and with n as a symbol. An inequality is
proved by writing its gap as a sum of terms XMX* with M positive semidefinite.
"""

from typing import Any

from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.indexed import adjoint
from artifact.claims.calculus.pvms import Defects, agree, effect, matrix_defects, pair_defects, summed
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_Q, _R = effect("Q"), effect("R")


@check("defect-factorisation")
def defect_factorisation() -> Measured:
    """Both Δ^Q_bc R_c and Q_b Δ^R_bc are Q_b R_c Q_b R_c − Q_b R_c/n, and the Q_b R_c add up to 1."""

    pair = pair_defects()

    def steps(d: Any) -> dict[str, bool]:
        return {
            "D = Σ Δ^Q R": agree(d, summed("QR", pair.delta_q * _R)),
            "D = Σ Q Δ^R": agree(d, summed("QR", _Q * pair.delta_r)),
        }

    return {"failing_steps": failing(steps(pair.d)), "failing_for_the_adjoint_of_d": failing(steps(adjoint(pair.d)))}


@check("defect-square-bound")
def defect_square_bound() -> Measured:
    """With the Hermitian X_c = Σ_b Δ^Q_bc and Y_b = Σ_c Δ^R_bc, and the projections 1 − R_c and 1 − Q_b:

        Σ (Δ^Q_bc)² − DD*       =  Σ_c X_c (1 − R_c) X_c
        Σ (Δ^R_bc)² − D*D       =  Σ_b Y_b (1 − Q_b) Y_b
        2(DD* + D*D) − Δcyc²    =  (D − D*)(D − D*)*

    All three are positive semidefinite, and 2Δsq − Δcyc² is twice the first, twice the second, and the third.
    """

    def steps(factor: int) -> dict[str, bool]:
        pair = pair_defects()
        d, d_star = pair.d, adjoint(pair.d)
        x, y = summed("Q", pair.delta_q), summed("R", pair.delta_r)
        first, second = summed("R", x * (1 - _R) * adjoint(x)), summed("Q", y * (1 - _Q) * adjoint(y))
        third = (d - d_star) * adjoint(d - d_star)
        return {
            "DD* ⪯ Σ (Δ^Q)²": agree(summed("QR", pair.delta_q**2) - d * d_star, first),
            "D*D ⪯ Σ (Δ^R)²": agree(summed("QR", pair.delta_r**2) - d_star * d, second),
            "Δcyc² ⪯ 2(DD* + D*D)": agree(2 * (d * d_star + d_star * d) - pair.cyclic**2, third),
            "the three parts make the gap": agree(factor * pair.square - pair.cyclic**2, 2 * (first + second) + third),
        }

    return {"failing_steps": failing(steps(2)), "failing_without_the_factor_two": failing(steps(1))}


@check("defect-trace-identity")
def defect_trace_identity() -> Measured:
    """Δsq − Δcyc is the sum over b and c of the commutators [(Q_b R_c)², Q_b] and [(R_c Q_b)², R_c], so it has the
    trace zero. The Δ^Q_bc and Δ^R_bc are Hermitian, so Tr Δsq is the sum of their squared Hilbert–Schmidt norms. It is
    zero just when they all vanish, and those are the MUM relations.
    """

    def steps(pair: Defects) -> dict[str, bool]:
        commutators = [(x * y) ** 2 * x - x * (x * y) ** 2 for x, y in ((_Q, _R), (_R, _Q))]
        return {
            "Tr Δcyc = Tr Δsq": agree(pair.square - pair.cyclic, summed("QR", commutators[0] + commutators[1])),
            "Δ^Q is Hermitian": agree(pair.delta_q, adjoint(pair.delta_q)),
            "Δ^R is Hermitian": agree(pair.delta_r, adjoint(pair.delta_r)),
        }

    def traces(example: ExactTuple) -> list[Any]:
        defects = matrix_defects(example)
        return defects.cyclic.trace().rationals() + defects.square.trace().rationals()

    pair = pair_defects()
    cyclic, square = traces(rational_tuple(2, 3, 2))
    examples = {"random PVMs": cyclic == square > 0, "FOU(3)": traces(fixture("FOU(3)")) == [0, 0]}
    return {
        "failing_steps": failing(steps(pair)),
        "failing_pairs": failing(examples),
        "failing_with_d_for_the_cyclic_defect": failing(steps(pair._replace(cyclic=pair.d))),
    }


@check("defect-spectral-bound")
def defect_spectral_bound() -> Measured:
    """The E_c = Σ_b (Q_b R_c)(Q_b R_c)* are positive semidefinite and add up to 1, so each E_c(1 − E_c) is positive
    semidefinite too. Then so are all of

        1 − CC*              =  Σ_c E_c(1 − E_c) + E_c (1 − R_c) E_c
        Δcyc + 2(1 + 1/n)    =  (1 + C)(1 + C)* + (1 − CC*)
        2(1 − 1/n) − Δcyc    =  (1 − C)(1 − C)* + (1 − CC*)
    """
    n = FORMAL_N

    def steps(lower: Any, upper: Any) -> dict[str, bool]:
        pair = pair_defects()
        c, e = pair.cycle, summed("Q", _Q * _R * adjoint(_Q * _R))
        slack = summed("R", e * (1 - e) + e * (1 - _R) * adjoint(e))
        return {
            "Σ E = 1": agree(summed("R", e), 1),
            "CC* ⪯ 1": agree(1 - c * adjoint(c), slack),
            "the lower end": agree(pair.cyclic - lower, (1 + c) * adjoint(1 + c) + slack),
            "the upper end": agree(-pair.cyclic + upper, (1 - c) * adjoint(1 - c) + slack),
        }

    lower, upper = -2 * (1 + 1 / n), 2 * (1 - 1 / n)
    return {
        "failing_steps": failing(steps(lower, upper)),
        "failing_with_a_smaller_upper_end": failing(steps(lower, upper - 1 / n**2)),
    }
