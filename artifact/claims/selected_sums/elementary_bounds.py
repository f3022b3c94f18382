"""Eq. (D7): the bound on selected sums at any rank, for pairs and for two outcomes, and when it is attained."""

from typing import Any

import numpy as np
import sympy as sp

from artifact.algebra.noncommutative import monomial, subword_rule
from artifact.algebra.relations import idempotence
from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus.pvms import effect, summed
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.selected_sums.spectra import ROUNDING, is_attained_just_by
from artifact.constructions.sampling import haar_tuples


@check("two-projection-norm")
def two_projection_norm() -> Measured:
    """As P and Q are non-zero projections, ‖P + Q‖ = 1 + c with c ≥ 0. Let ‖PQP‖ = s² with s ≥ 0. We show c = s.

    If c > 0, take u ≠ 0 with (P + Q)u = (1 + c)u. Then Pu ≠ 0, as Q has no eigenvalue above 1, and
    (PQ + cP)(P + Q − 1 − c) = PQP − c²P shows that Pu is an eigenvector of PQP for c². So c ≤ s.

    If s > 0, take v = Pv ≠ 0 with PQPv = s²v. Then u = (s + Q)v is not zero, as v*u = (s + s²)v*v, and
    (P + Q − 1 − s)(s + Q)P = PQP − s²P shows that it is an eigenvector of P + Q for 1 + s. So s ≤ c.
    """
    _, c = sp.field("c", sp.QQ)

    def steps(norm_of_pqp: Any) -> dict[str, bool]:
        p, q = monomial("P"), monomial("Q")
        for_the_sum, for_the_product = p + q - 1 - c, p * q * p - p * norm_of_pqp
        return {
            "from P + Q to PQP": ((p * q + p * c) * for_the_sum).rewritten(idempotence) == for_the_product,
            "from PQP to P + Q": (for_the_sum * (q + c) * p).rewritten(idempotence) == for_the_product,
        }

    def holds_on_random_projections(dimension: int) -> bool:
        p, q = haar_tuples(2, 3, dimension, count=1)[0, :, 0]
        return bool(abs(np.linalg.norm(p + q, 2) - 1 - np.linalg.norm(p @ q @ p, 2) ** 0.5) <= ROUNDING)

    return {
        "failing_steps": failing(steps(c**2)),
        "failing_examples": failing({f"d = {d}": holds_on_random_projections(d) for d in range(3, 9)}),
        "failing_without_the_square_root": failing(steps(c)),
    }


@check("pair-selected-bound")
def pair_selected_bound() -> Measured:
    """λ = λ_{2,n} is 1 + 1/√n (lambda-pair-binary). Suppose that ‖P_a + Q_b‖ ≤ λ for all a and b. Then ‖P_a Q_b
    P_a‖ ≤ 1/n (two-projection-norm); if one of the two is zero, that is plain. So each P_a/n − P_a Q_b P_a is positive
    semidefinite. Their sum over b is zero, so each is zero. The same holds with P and Q exchanged, so they are MUMs.
    MUMs have all these norms equal to λ (pair-equivalence). So no pair stays below λ, and just MUMs attain it.
    """

    def steps(bound_on_pqp: Any) -> dict[str, bool]:
        p, q = effect("P"), effect("Q")
        return {
            "Σ_b (P/n − PQP) = 0": not summed("Q", p * bound_on_pqp - p * q * p),
            "Σ_a (Q/n − QPQ) = 0": not summed("P", q * bound_on_pqp - q * p * q),
        }

    return {
        "failing_steps": failing(steps(1 / FORMAL_N)),
        "failing_examples": failing(is_attained_just_by("FOU(3)", "FOU(5)", "FOU(4)x2")),
        "failing_with_a_higher_bound": failing(steps(1 / (FORMAL_N - 1))),
    }


@check("binary-selected-bound")
def binary_selected_bound() -> Measured:
    """λ = λ_{k,2} is (k + √k)/2 (lambda-pair-binary). Write the effects as (1 ± A_x)/2, with observables A_x² = 1. For
    a string j of signs the selected sum is S_j = (k + T)/2, with T = Σ_x j_x A_x, and S_−j = (k − T)/2. Suppose that
    S_j ⪯ λ for all j. Then λ − S_j and λ − S_−j commute and are positive semidefinite, and so is their product
    (k − T²)/4. The mean of T² over the signs is k, by induction: one more observable adds 1 to it. Hence T² = k for all
    signs. For x ≠ y, the mean of j_x j_y T² is then zero, and it is A_x A_y + A_y A_x.

    Anticommuting observables are spectral (binary-spectral), and so have all norms equal to λ. So no tuple stays below
    λ, and just these attain it.
    """
    field, root_k = sp.field("√k", sp.QQ)
    k = root_k**2

    def steps(level: Any) -> dict[str, bool]:
        total, a = monomial("T"), monomial("A")
        selected, opposite = (total + k) / field(2), (-total + k) / field(2)
        a_is_an_involution = subword_rule(2, lambda x, y: 1 if x == y == "A" else None)
        mean_square = (((total + a) ** 2 + (total - a) ** 2) / 2).rewritten(a_is_an_involution)
        return {
            "(λ − S_j)(λ − S_−j) = (k − T²)/4": (selected - level) * (opposite - level) * 4 == -total * total + k,
            "the mean of (T ± A)² is T² + 1": mean_square == total * total + 1,
        }

    return {
        "failing_steps": failing(steps((k + root_k) / 2)),
        "failing_examples": failing(is_attained_just_by("CL(3)", "CL(4)", "CL(6)")),
        "failing_with_a_higher_bound": failing(steps((k + root_k) / 2 + field(1) / 1000)),
    }
