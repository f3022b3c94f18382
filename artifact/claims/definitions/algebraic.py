"""The algebraic definition of a k-UM, and what follows from it for every k: Theorem 3, item 1.

A letter stands for the effect of the outcome selected in one setting (measurement), and the number n of outcomes is a
symbol. The relation of l settings with X fixed says that the products X ⋯ X, over all (l − 1)! orderings of the other
effects in between, add up to (l − 1)! X/n^(l−1). An algebraic k-UM obeys it for l = k, with each setting fixed and for
all outcomes: Eq. (4). The MUM relations, Eq. (1), are ABA = A/n and BAB = B/n.
"""

from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import monomial
from artifact.algebra.relations import algebraic_relation, completeness, idempotence
from artifact.algebra.symbolic import FORMAL_N, Expr, N, vanishes
from artifact.claims.calculus.gram import relation_as_scalar
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic, is_pairwise_unbiased, relations_at
from artifact.constructions.families import unbiased_bases
from artifact.constructions.fixtures import fixture


@check("mum-projective-equal-rank")
def mum_projective_equal_rank() -> Measured:
    """Summed over the outcomes of B, the first MUM relation is A² = A; the second gives B² = B likewise. Then the
    traces of the two relations give Tr A/n = Tr AB = Tr B/n. This holds for all outcomes, so all these projections have
    one rank r, and the dimension is nr.
    """

    def steps(outcomes_in_the_relations: Any) -> dict[str, bool]:
        n, a, b = FORMAL_N, monomial("A"), monomial("B")
        around_a = algebraic_relation("A", "AB", outcomes_in_the_relations)
        around_b = algebraic_relation("B", "AB", outcomes_in_the_relations)
        return {
            "A² = A": around_a.rewritten(completeness("B", n)) * n == a * a - a,
            "B² = B": around_b.rewritten(completeness("A", n)) * n == b * b - b,
            "Tr A = Tr B": (around_a - around_b).traced(idempotence) == (b - a) / n,
        }

    return {
        "failing_steps": failing(steps(FORMAL_N)),
        "failing_with_the_overlap_of_another_n": failing(steps(FORMAL_N + 1)),
    }


@check("algebraic-three-form")
def algebraic_three_form() -> Measured:
    """Write out the orderings for k = 2 and k = 3, with each setting fixed. Word by word, the results are the MUM
    relations and Eq. (9): X(YZ + ZY)X = 2X/n², for X each of the three effects.
    """

    def families(outcomes_in_the_definition: Any) -> dict[str, bool]:
        n = FORMAL_N
        p, q, r = map(monomial, "PQR")
        printed = {
            ("P", "PQ"): p * q * p - p / n,
            ("Q", "PQ"): q * p * q - q / n,
            ("P", "PQR"): p * (q * r + r * q) * p - 2 * p / n**2,
            ("Q", "PQR"): q * (p * r + r * p) * q - 2 * q / n**2,
            ("R", "PQR"): r * (p * q + q * p) * r - 2 * r / n**2,
        }
        return {
            f"{fixed} fixed in {settings}": algebraic_relation(fixed, settings, outcomes_in_the_definition) == relation
            for (fixed, settings), relation in printed.items()
        }

    return {
        "failing_families": failing(families(FORMAL_N)),
        "failing_with_the_definition_for_another_n": failing(families(FORMAL_N + 1)),
    }


@check("heredity-step")
def heredity_step() -> Measured:
    """Take the relation of l ≥ 3 settings with X fixed, and sum it over the outcomes of another setting Y. It is a sum
    of (l − 1)! terms X U Y V X − X/n^(l−1), one for each ordering U Y V; the words U and V may be empty, and do not
    depend on Y. By completeness each term becomes X U V X − X/n^(l−2), the term of the ordering U V in the relation
    without Y. Every such ordering arises from l − 1 places for Y. So the relation without Y holds, and by induction
    that of every sub-tuple. Those of pairs are the MUM relations (algebraic-three-form), which make the effects
    projections of one rank (mum-projective-equal-rank).

    The check computes the term for all l at once, with 1/n^(l−2) as a symbol, and the whole relation for l ≤ 6.
    """
    _, n, g = sp.field([N, sp.Symbol("g")], sp.QQ)

    def steps(outcomes_of_y: Any) -> dict[str, bool]:
        x = monomial("X")
        term = monomial(*"XUYVX") - x * g / n
        summed = term.rewritten(completeness("Y", outcomes_of_y)) * outcomes_of_y
        holds = {"one ordering, for every l": summed == monomial(*"XUVX") - x * g}
        for order in range(3, 7):
            mean = algebraic_relation(0, range(order), n).rewritten(completeness([order - 1], outcomes_of_y))
            shorter = algebraic_relation(0, range(order - 1), n)
            holds[f"all orderings, l = {order}"] = mean * outcomes_of_y == shorter * (order - 1)
        return holds

    def has_algebraic_subtuples(name: str) -> bool:
        measurements = fixture(name)
        return all(all(relations_at(measurements, x).values()) for x in range(measurements.k))

    return {
        "failing_steps": failing(steps(n)),
        "failing_tuples": failing({name: has_algebraic_subtuples(name) for name in ("CL(4)", "CL(5)", "HC4")}),
        "failing_if_y_has_another_outcome": failing(steps(n + 1)),
    }


@check("complete-mubs-pairwise")
def complete_mubs_pairwise() -> Measured:
    """Unit vectors u and v from two bases of a complete set in dimension d = n have |u*v|² = 1/n. With u*v = z and
    v*u = 1/(nz), multiplying out shows that P = uu* and Q = vv* obey the MUM relations. So each pair of the d + 1 bases
    is a 2-UM in both senses (pair-equivalence), which is what a (d + 1, 2)-UM asks. Complete sets with d ≤ 5 serve as
    examples.
    """
    z = sp.Symbol("z")

    def steps(squared_overlap: Expr) -> dict[str, bool]:
        def overlap(bra: str, ket: str) -> Expr:
            return {"uv": z, "vu": squared_overlap / z, "uu": 1, "vv": 1}[bra + ket]

        around_p, around_q = (relation_as_scalar(fixed, "uv", overlap) for fixed in "uv")
        return {"PQP = P/n": vanishes(around_p), "QPQ = Q/n": vanishes(around_q)}

    examples = {f"d = {d}": is_pairwise_unbiased(unbiased_bases(d, d + 1)) for d in (2, 3, 4, 5)}
    return {
        "failing_steps": failing(steps(1 / N)),
        "failing_complete_sets": failing(examples),
        "failing_for_biased_vectors": failing(steps(1 / (N + 1))),
        "three_unbiased_bases_in_dimension_3_are_a_3um": is_algebraic(unbiased_bases(3, 3)),
    }
