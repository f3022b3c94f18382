"""Theorem 13: any three PVMs have a selected sum of norm at least λ = λ_{3,n}, and just 3-UMs have none above it."""

from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import algebraic_relation, completeness, idempotence, pair_unbiasedness
from artifact.algebra.symbolic import CUBIC, LAMBDA, Expr, N, T, applied, vanishes_at_zeros
from artifact.claims.calculus import block_gram
from artifact.claims.calculus.block_gram import COSINE, CUBIC_OF_MU, ROOT_N, VARIABLE
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.selected_sums.spectra import exceeds_lambda, is_attained_just_by
from artifact.constructions.fixtures import fixture


@check("rigidity-phase-step")
def rigidity_phase_step() -> Measured:
    """For an eigenvalue e^(iθ) of Ω, the Gram block has the polynomial p(t) = ν(t) − 2(cos θ − 1/√n)/n^(3/2).

    Here ν is the cubic of μ. At 1 + 1/√n, p is −2(1 + cos θ)/n^(3/2) ≤ 0, and beyond it p rises, since
    p' = 3((t − 1)² − 1/n). So the largest zero of p lies there. As p falls with cos θ, that zero rises strictly with
    cos θ, and it is λ at cos θ = 1/√n. If no selected sum exceeds λ, then 2/√n − Ω − Ω* is positive semidefinite for
    all a, b and c. Its mean over b and c is zero by completeness, Eq. (D21), so each of them is zero.
    """

    def steps(unbiased_cosine: Any) -> dict[str, bool]:
        t, n, polynomial = VARIABLE, ROOT_N**2, block_gram.block_polynomial()
        at_the_turn = polynomial.numer.as_expr().subs(T, (1 + 1 / ROOT_N).as_expr()) / polynomial.denom.as_expr()
        omega = block_gram.omega()
        mean = (omega + omega.adjoint()).rewritten(idempotence, completeness("QR", n))
        return {
            "p at 1 + 1/√n": block_gram.FIELD(at_the_turn) == -2 * (1 + COSINE) / ROOT_N**3,
            "p rises beyond it": polynomial.diff(t) == 3 * ((t - 1) ** 2 - 1 / n),
            "p falls with cos θ": polynomial == CUBIC_OF_MU - 2 * (COSINE - unbiased_cosine) / ROOT_N**3,
            "the mean of Ω + Ω*": mean == monomial("P") * (2 * unbiased_cosine),
        }

    return {"failing_steps": failing(steps(1 / ROOT_N)), "failing_for_another_phase": failing(steps(1 / ROOT_N**2))}


def _relations_from_the_norm(cubic_of_the_level: Expr) -> dict[str, bool]:
    """Derive the algebraic relations of pairwise MUMs from S ⪯ λ, where λ is a zero of the given cubic.

    Let ρ = X(YZ + ZY)X − 2X/n² be the relation with X fixed. Divide the cubic ν of μ as ν(t) − ν(λ) = (t − λ)g(t), and
    put B = g(S)X. Then B*(λ − S)B + ρ² = −γρ, with the number γ = λ((λ − 1)² − 1/n). Both terms on the left are
    positive semidefinite, and the mean of ρ over the outcomes of Y and Z is zero. So ρ² vanishes, and with it ρ.
    """
    field, n, top = sp.field([N, LAMBDA], sp.QQ)

    def reduced(operator: Polynomial) -> Polynomial:
        return operator.rewritten(idempotence, pair_unbiasedness(n))

    total = monomial("P") + monomial("Q") + monomial("R")
    g_of_total = applied(sp.quo(CUBIC - CUBIC.subs(T, LAMBDA), T - LAMBDA, T), total, field)
    gamma = top * ((top - 1) ** 2 - 1 / n)
    holds = {}
    for fixed in "PQR":
        rho, b = algebraic_relation(fixed, "PQR", n), reduced(g_of_total * monomial(fixed))
        remainder = reduced(b.adjoint() * reduced((-total + top) * b) + rho * rho + rho * gamma)
        coefficients = [coefficient.as_expr() for coefficient in remainder.terms.values()]
        holds[f"the squares, {fixed} fixed"] = all(vanishes_at_zeros(c, cubic_of_the_level) for c in coefficients)
        holds[f"the mean, {fixed} fixed"] = not rho.rewritten(idempotence, completeness(set("PQR") - {fixed}, n))
    return holds


@check("triple-rigidity")
def triple_rigidity() -> Measured:
    """Lemma 12 is the hypothesis of Lemma 11 for k = 3, which gives the bound. Now suppose that no norm exceeds λ.

    Then each pair meets the hypothesis of Lemma 12, and has Tr H_λ ≥ d by Lemma 11. So Lemma 12 holds with equality,
    and the three PVMs are pairwise MUM. The function called here derives the algebraic relations from that, by a sum
    of squares; the paper's way, through the phases of Ω, is `rigidity-phase-step`.

    Conversely, all Gram blocks of an algebraic 3-UM have the cubic of μ, so it is spectral and attains λ. A spectral
    one attains λ by its definition.
    """
    unbiased_in_pairs = {name: exceeds_lambda(fixture(name).to_complex()) for name in ("MUB4", "MUB(3,3)")}
    return {
        "failing_steps": failing(_relations_from_the_norm(CUBIC)),
        "failing_examples": failing(is_attained_just_by("HC2", "HC4") | unbiased_in_pairs),
        "failing_with_lambda_raised_by_a_thousandth": failing(
            _relations_from_the_norm(CUBIC.subs(T, T - sp.Rational(1, 1000)))
        ),
    }
