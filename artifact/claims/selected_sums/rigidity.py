"""Theorem 13: any three PVMs have a selected sum of norm at least λ = λ_{3,n}, and just 3-UMs have none above it.

P, Q and R are effects selected from three PVMs with n outcomes in dimension d, and S is their sum. λ = λ_{3,n} is the
largest zero of the cubic ν(t) = (t − 1)³ − 3(t − 1)/n − 2/n² of μ_{3,n}. The check multiplies out each identity with n
as a symbol.
"""

from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import algebraic_relation, completeness, idempotence, pair_unbiasedness
from artifact.algebra.symbolic import CUBIC, LAMBDA, Expr, N, T, applied, vanishes_at_zeros
from artifact.claims.calculus import block_gram
from artifact.claims.calculus.block_gram import COSINE, CUBIC_OF_MU, OMEGA, ROOT_N, VARIABLE
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.selected_sums.spectra import exceeds_lambda, is_attained_just_by
from artifact.constructions.fixtures import fixture


@check("rigidity-phase-step")
def rigidity_phase_step() -> Measured:
    """For pairwise MUMs, Ω = n^(3/2) PQRP is unitary on the range of P. The non-zero eigenvalues of S are those of 3×3
    Gram blocks, one for each eigenvalue e^(iθ) of Ω (triple-block-gram). A block has the characteristic polynomial
    p(t) = ν(t) − 2(cos θ − 1/√n)/n^(3/2). At 1 + 1/√n this is −2(1 + cos θ)/n^(3/2) ≤ 0, and beyond that it rises,
    since p′ = 3((t − 1)² − 1/n). So the largest zero of p lies there. As p falls with cos θ, that zero rises strictly
    with cos θ, and it is λ at cos θ = 1/√n.

    If no selected sum exceeds λ, then 2/√n − Ω − Ω* is therefore positive semidefinite for all outcomes. Its mean over
    those of Q and R is zero by completeness, Eq. (D21), so each of them is zero.
    """

    def steps(unbiased_cosine: Any) -> dict[str, bool]:
        t, n, polynomial = VARIABLE, ROOT_N**2, block_gram.block_polynomial()
        at_the_turn = polynomial.numer.as_expr().subs(T, (1 + 1 / ROOT_N).as_expr()) / polynomial.denom.as_expr()
        mean = (OMEGA + OMEGA.adjoint()).rewritten(idempotence, completeness("QR", n))
        return {
            "p at 1 + 1/√n": block_gram.FIELD(at_the_turn) == -2 * (1 + COSINE) / ROOT_N**3,
            "p rises beyond it": polynomial.diff(t) == 3 * ((t - 1) ** 2 - 1 / n),
            "p falls with cos θ": polynomial == CUBIC_OF_MU - 2 * (COSINE - unbiased_cosine) / ROOT_N**3,
            "the mean of Ω + Ω*": mean == monomial("P") * (2 * unbiased_cosine),
        }

    return {"failing_steps": failing(steps(1 / ROOT_N)), "failing_for_another_phase": failing(steps(1 / ROOT_N**2))}


def _relations_from_the_norm(cubic_of_the_level: Expr) -> dict[str, bool]:
    """Test the sum of squares that gives the algebraic relations, where λ is a zero of the given cubic."""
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
    """Suppose that S ⪯ λ for all outcomes. Then the selected sums of any two of the PVMs are at most λ too, so their
    harmonic mean H_λ has trace at most d (pair-harmonic-bound). It has trace at least d, and above d if all norms are
    below λ (harmonic-reduction). So some norm is λ, which proves the bound, and Tr H_λ = d, which makes the three PVMs
    pairwise MUM (pair-harmonic-equality).

    Let X be one of P, Q and R, and ρ = X(YZ + ZY)X − 2X/n² with the other two. Put g(t) = ν(t)/(t − λ), B = g(S)X and
    γ = λ((λ − 1)² − 1/n). With XX = X, XYX = X/n and ν(λ) = 0, multiplying out gives

        B*(λ − S)B + ρ² = −γρ.

    Both terms on the left are positive semidefinite, and the mean of ρ over the outcomes of Y and Z is zero. So ρ²
    vanishes, and with it the Hermitian ρ: the triple is an algebraic 3-UM. This replaces the paper's way, through the
    phases of Ω.

    Conversely, all Gram blocks of an algebraic 3-UM have the polynomial ν (triple-block-gram), so it is spectral. A
    spectral 3-UM attains λ by its definition.
    """
    unbiased_in_pairs = {name: exceeds_lambda(fixture(name).to_complex()) for name in ("MUB4", "MUB(3,3)")}
    return {
        "failing_steps": failing(_relations_from_the_norm(CUBIC)),
        "failing_examples": failing(is_attained_just_by("HC2", "HC4") | unbiased_in_pairs),
        "failing_with_lambda_raised_by_a_thousandth": failing(
            _relations_from_the_norm(CUBIC.subs(T, T - sp.Rational(1, 1000)))
        ),
    }
