"""For pairs and for triples the two definitions agree, at every rank: Theorem 3, items 3 and 5.

P, Q and R are the selected effects, S is their sum, and the number n of outcomes is a symbol. The MUM relations are
XYX = X/n for any two of them, and those of an algebraic 3-UM are X(YZ + ZY)X = 2X/n². A spectral k-UM has projections
of one rank r, and det(t − S) = μ(t)^r. Here μ(t) = t^(n−k) ν(t), with ν of degree k, and p_m is the sum of the m-th
powers of the zeros of ν. Two facts serve for both k = 2 and k = 3.

(a) Let projections of rank r obey S ν(S) = 0, and X S^(m−1) X = p_m X/k for each selected X and 1 ≤ m ≤ k. Then they
are spectral. For the trace of the latter, summed over X, is Tr S^m = r p_m. Both sides obey the recurrence whose
coefficients are those of ν, so they agree for every m ≥ 1. By Newton's identities the nr eigenvalues of S are the zeros
of μ^r.

(b) A spectral k-UM has X ν(S) X = 0 for each selected X. For S is Hermitian and its non-zero eigenvalues are zeros of
ν, so ν(S) vanishes on the range of S. That contains the range of X, because 0 ⪯ X ⪯ S.
"""

from itertools import combinations, product
from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.power_sums import power_sums
from artifact.algebra.relations import algebraic_relation, idempotence, pair_unbiasedness, triple_relation
from artifact.algebra.symbolic import CUBIC, FORMAL_N, Expr, N, T, applied, mu_factor
from artifact.claims.calculus import block_gram
from artifact.claims.calculus.block_gram import COSINE, CUBIC_OF_MU, ROOT_N, VARIABLE, reduced
from artifact.claims.calculus.pvms import agree, effect, pair_defects, summed
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic_in_full, is_spectral
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple


def _algebraic_implies_spectral(settings: str, nu: Expr, *relations: Rule) -> dict[str, bool]:
    """Test that these relations give the hypotheses of fact (a)."""
    k = len(settings)
    total = sum(map(monomial, settings), Polynomial())
    holds = {"S ν(S) = 0": not (total * applied(nu, total)).rewritten(idempotence, *relations)}
    coefficients = [FORMAL_N.field(coefficient) for coefficient in sp.Poly(nu, T).all_coeffs()]
    for m, power_sum in enumerate(power_sums(coefficients[1:]), start=1):
        for setting in settings:
            x = monomial(setting)
            compressed = (x * total ** (m - 1) * x).rewritten(idempotence, *relations)
            holds[f"{setting} S^{m - 1} {setting} = p_{m} {setting}/{k}"] = compressed == x * (power_sum / k)
    return holds


def _spectral_implies_algebraic(settings: str, nu: Expr, *known: Rule) -> dict[str, bool]:
    """Test that the equations of fact (b) are the algebraic relations, given those that are `known` already."""
    nu_of_total = applied(nu, sum(map(monomial, settings), Polynomial()))
    holds = {}
    for setting in settings:
        x = monomial(setting)
        compressed = (x * nu_of_total * x).rewritten(idempotence, *known)
        relation = algebraic_relation(setting, settings, FORMAL_N)
        holds[f"{setting} ν(S) {setting} is the relation"] = compressed == relation
    return holds


def _on_examples(unbiased: list[str], biased: dict[str, ExactTuple]) -> dict[str, bool]:
    """Decide each definition on concrete tuples, which tests the letters against matrices."""
    holds = {name: is_algebraic_in_full(fixture(name)) and is_spectral(fixture(name)) for name in unbiased}
    return holds | {name: not is_algebraic_in_full(m) and not is_spectral(m) for name, m in biased.items()}


@check("pair-equivalence")
def pair_equivalence() -> Measured:
    """An algebraic 2-UM is a pair of MUMs (algebraic-three-form), whose effects are projections of one rank
    (mum-projective-equal-rank). Multiplying out with XX = X and XYX = X/n gives the hypotheses of (a), so it is
    spectral. Conversely, XX = X alone gives P ν(S) P = PQP − P/n, and likewise for Q, so by (b) a spectral 2-UM is a
    pair of MUMs. As ν(t) = (t − 1)² − 1/n, the non-zero eigenvalues are 1 ± 1/√n.
    """

    def steps(nu: Expr) -> dict[str, bool]:
        return {
            "ν(t) = (t − 1)² − 1/n": sp.expand(nu - (T - 1) ** 2 + 1 / N) == 0,
            **_algebraic_implies_spectral("PQ", nu, pair_unbiasedness(FORMAL_N)),
            **_spectral_implies_algebraic("PQ", nu),
        }

    biased = {"random bases": rational_tuple(2, 3), "random PVMs of rank 2": rational_tuple(2, 2, 2)}
    return {
        "failing_steps": failing(steps(mu_factor(2, 2, N))),
        "failing_pairs": failing(_on_examples(["FOU(2)", "FOU(3)", "FOU(4)", "FOU(3)x2"], biased)),
        "failing_for_the_spectrum_of_another_n": failing(steps(mu_factor(2, 2, N + 1))),
        "failing_without_the_mum_relations": failing(_algebraic_implies_spectral("PQ", mu_factor(2, 2, N))),
    }


@check("triple-block-gram")
def triple_block_gram() -> Measured:
    """Let P, Q and R be selected from pairwise MUMs. Then V_P = P, V_Q = √n QP and V_R = √n RP map the range of P
    isometrically onto the three ranges, and Ω = √n V_Q* V_R is unitary on it. For V = (V_P V_Q V_R), multiplying out
    gives Eq. (A15):

        V*V = [[√n, 1, 1], [1, √n, Ω], [1, Ω*, √n]]/√n.

    It has the same non-zero eigenvalues as VV* = S. By the spectral theorem for Ω, it is a direct sum of 3×3 blocks,
    one for each eigenvalue e^(iθ). The characteristic polynomial of a block is ν(t) − 2(cos θ − 1/√n)/n^(3/2). An
    algebraic 3-UM is pairwise MUM (heredity-step), and its relation with P fixed says Ω + Ω* = 2/√n. So there every
    block has the polynomial ν.
    """

    def steps(unbiased_cosine: Any) -> dict[str, bool]:
        p, omega, isometries = monomial("P"), block_gram.OMEGA, block_gram.ISOMETRIES
        holds = {"Ω is unitary": reduced(omega.adjoint() * omega) == p == reduced(omega * omega.adjoint())}
        for setting, isometry in zip("PQR", isometries, strict=True):
            holds[f"V_{setting} V_{setting}* = {setting}"] = reduced(isometry * isometry.adjoint()) == monomial(setting)

        gram = block_gram.printed_gram(p, omega, omega.adjoint())
        for row, column in product(range(3), repeat=2):
            entry = reduced(isometries[row].adjoint() * isometries[column])
            holds[f"entry ({row + 1}, {column + 1}) of Eq. (A15)"] = entry == gram[row][column]

        t, n, polynomial = VARIABLE, ROOT_N**2, block_gram.block_polynomial()
        printed = t**3 - 3 * t**2 + 3 * (1 - 1 / n) * t - (1 - 3 / n + 2 * COSINE / ROOT_N**3)
        relation = algebraic_relation("P", "PQR", n)
        return holds | {
            "the polynomial of a block": polynomial == printed,
            "it is the cubic of μ": polynomial == CUBIC_OF_MU - 2 * (COSINE - unbiased_cosine) / ROOT_N**3,
            "the relation fixes Ω + Ω*": relation * ROOT_N**3 == omega + omega.adjoint() - p * (2 * unbiased_cosine),
        }

    return {"failing_steps": failing(steps(1 / ROOT_N)), "failing_at_a_right_angle": failing(steps(0))}


def _spectral_triples_are_pairwise_unbiased(nu: Expr) -> dict[str, bool]:
    total = effect("P") + effect("Q") + effect("R")
    cyclic_defects = [pair_defects(first + second).cyclic for first, second in combinations("PQR", 2)]
    return {"Σ S ν(S) = n Σ Δcyc": agree(summed("PQR", total * applied(nu, total)) / FORMAL_N, sum(cyclic_defects))}


@check("triple-equivalence")
def triple_equivalence() -> Measured:
    """An algebraic 3-UM is pairwise MUM, with projections of one rank (heredity-step). Multiplying out with these
    relations and its own gives the hypotheses of (a), so it is spectral.

    Conversely, for two PVMs let Δcyc = Σ_bc (Q_b R_c Q_b R_c + R_c Q_b R_c Q_b) − 2/n. For any three PVMs,
    orthogonality and completeness give Σ S ν(S) = n Σ Δcyc, where the first sum is over all outcomes and the second
    over the three pairs. In a spectral 3-UM the left side is zero. No Δcyc has a negative trace, and only that of MUMs
    has the trace zero (defect-trace-identity). So the triple is pairwise MUM. With that, X ν(S) X multiplies out to
    X(YZ + ZY)X − 2X/n², which vanishes by (b). Unlike the paper's proof, this one needs no Theorem 13, and it includes
    n = 2.
    """
    pairwise = pair_unbiasedness(FORMAL_N)

    def steps(nu: Expr) -> dict[str, bool]:
        return {
            **_algebraic_implies_spectral("PQR", nu, pairwise, triple_relation(FORMAL_N)),
            **_spectral_triples_are_pairwise_unbiased(nu),
            **_spectral_implies_algebraic("PQR", nu, pairwise),
        }

    biased = {"MUB(3,3)": fixture("MUB(3,3)"), "MUB4": fixture("MUB4"), "random PVMs": rational_tuple(3, 2, 2)}
    return {
        "failing_steps": failing(steps(CUBIC)),
        "failing_triples": failing(_on_examples(["HC2", "HC4"], biased)),
        "failing_for_another_spectrum": failing(steps(CUBIC + 1 / N**2)),
        "failing_with_the_pair_relations_alone": failing(_algebraic_implies_spectral("PQR", CUBIC, pairwise)),
    }
