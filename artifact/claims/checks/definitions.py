"""The two definitions of a k-UM, and where they agree beyond rank one."""

from itertools import combinations, product
from math import factorial

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_poly

from artifact.algebra.cyclotomic import gaussian
from artifact.algebra.mu import mu
from artifact.algebra.newton import characteristic_polynomials
from artifact.algebra.noncommutative import Polynomial, Rule, monomial, subword_rule
from artifact.algebra.relations import algebraic_relation, completeness, free_pvm, idempotence, involution
from artifact.algebra.symbolic import COSINE, CUBIC, FORMAL_N, N, T, triple_gram_polynomial, vanishes
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import (
    is_algebraic,
    is_algebraic_in_full,
    is_pairwise_unbiased,
    is_spectral,
    relations_at,
)
from artifact.constructions.families import unbiased_bases
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.sampling import rational_tuple, rational_unitary
from artifact.constructions.tuples import ExactTuple, direct_sum, from_bases


@check("mum-projective-equal-rank")
def mum_projective_equal_rank() -> Measured:
    def forces_projectors(n: int) -> bool:
        first, second = free_pvm("A", n), free_pvm("B", n)
        sides = ((first, second), (second, first))
        return all(sum(p * q * p - p / n for q in other) == p * p - p for own, other in sides for p in own)

    difference = algebraic_relation("A", "AB", FORMAL_N) - algebraic_relation("B", "AB", FORMAL_N)
    return {
        "outcome_numbers_that_force_projectors": sum(map(forces_projectors, range(2, 7))),
        "traces_forced_equal": difference.traced(idempotence) == (monomial("B") - monomial("A")) / FORMAL_N,
    }


@check("algebraic-three-form")
def algebraic_three_form() -> Measured:
    def is_printed(settings: str) -> bool:
        x, y, z = map(monomial, settings)
        return algebraic_relation(settings[0], "PQR", FORMAL_N) == x * (y * z + z * y) * x - 2 * x / FORMAL_N**2

    return {
        "triple_families_as_printed": sum(map(is_printed, ("PQR", "QPR", "RPQ"))),
        "pair_relations_as_printed": sum(
            algebraic_relation(x, "PQ", FORMAL_N) == monomial(x, y, x) - monomial(x) / FORMAL_N for x, y in ("PQ", "QP")
        ),
    }


@check("heredity-step")
def heredity_step() -> Measured:
    def step_holds(size: int) -> bool:
        mean = algebraic_relation(0, range(size), FORMAL_N).rewritten(completeness([size - 1], FORMAL_N))
        return mean * FORMAL_N == (size - 1) * algebraic_relation(0, range(size - 1), FORMAL_N)

    relations = [holds for m in fixtures("CL(?)", "HC4") for x in range(m.k) for holds in relations_at(m, x).values()]
    wider = fixtures("UM43", "MUB4")
    return {
        "orders_where_the_step_holds": sum(map(step_holds, range(3, 8))),
        "relations_of_subtuples": len(relations),
        "relations_violated": relations.count(False),
        "counterexamples_to_the_converse": sum(
            all(map(is_algebraic, m.subtuples(m.k - 1))) and not is_algebraic(m) for m in wider
        ),
    }


@check("pair-equivalence")
def pair_equivalence() -> Measured:
    def has_pair_spectrum(pair: ExactTuple) -> bool:
        t = fmpq_poly([0, 1])
        printed = (t ** (pair.n - 2) * ((t - 1) ** 2 - fmpq(1, pair.n))) ** pair.rank
        return all(polynomial == printed for polynomial in characteristic_polynomials(pair.selected_sums()))

    tests = (is_algebraic_in_full, is_spectral, has_pair_spectrum)
    unbiased = [*fixtures("FOU*"), *fixture("UM43").subtuples(2)]
    generic = [rational_tuple(2, n, rank) for n, rank in product((2, 3), (1, 2))]
    return {
        "pairs_that_pass_all_three_tests": sum(all(test(pair) for test in tests) for pair in unbiased),
        "random_pairs_that_fail_all_three": sum(not any(test(pair) for test in tests) for pair in generic),
    }


@check("binary-mum-anticommute")
def binary_mum_anticommute() -> Measured:
    def mum_relation(x: Polynomial, y: Polynomial) -> Polynomial:
        relation = algebraic_relation("P", "PQ", fmpq(2))
        return relation.evaluated({"P": (1 + x) / 2, "Q": (1 + y) / 2}).rewritten(involution)

    a, b = monomial("A"), monomial("B")
    signed = [(s * x, t * y) for x, y in ((a, b), (b, a)) for s, t in product((1, -1), repeat=2)]
    return {
        "mum_relations_from_anticommutator": sum(
            mum_relation(x, y) == ((1 + x) * (x * y + y * x) / 8).rewritten(involution) for x, y in signed
        ),
        "anticommutator_from_mum_relations": 4 * (mum_relation(a, b) - mum_relation(-a, b)) == a * b + b * a,
    }


def _symmetrised_product_holds(k: int, commutation: Rule) -> bool:
    """Test the sum over orderings of the effects 1, …, k − 1, and its sandwich between effects 0."""
    effects = [(1 + monomial(x)) / 2 for x in range(k)]
    orderings: dict[tuple[int, ...], Polynomial] = {(): monomial()}
    for size in range(1, k):
        for subset in combinations(range(1, k), size):
            terms = (effects[y] * orderings[tuple(z for z in subset if z != y)] for y in subset)
            orderings[subset] = sum(terms, Polynomial()).rewritten(involution, commutation)
    total, weight = orderings[tuple(range(1, k))], fmpq(factorial(k - 1), 2 ** (k - 1))
    sandwich = (effects[0] * total * effects[0]).rewritten(involution, commutation)
    return total == weight * (1 + sum(map(monomial, range(1, k)))) and sandwich == weight * effects[0]


@check("binary-symmetrised-product")
def binary_symmetrised_product() -> Measured:
    def commuting_up_to(sign: int) -> Rule:
        return subword_rule(2, lambda x, y: sign * monomial(y, x) if x > y else None)

    return {
        "sizes_that_hold": sum(_symmetrised_product_holds(k, commuting_up_to(-1)) for k in range(2, 8)),
        "sizes_that_hold_if_commuting": sum(_symmetrised_product_holds(k, commuting_up_to(1)) for k in range(3, 8)),
    }


@check("binary-spectral")
def binary_spectral() -> Measured:
    def identities_hold(k: int) -> bool:
        signed = {j: Polynomial(((x,), j[x]) for x in range(k)) for j in product((1, -1), repeat=k)}
        squares = {j: (total * total).rewritten(involution) for j, total in signed.items()}
        mu_of = {j: sum(c * ((k + total) / 2) ** m for m, c in enumerate(mu(k, 2))) for j, total in signed.items()}
        return all(mu_of[j].rewritten(involution) == (squares[j] - k) / 4 for j in signed) and all(
            sum(j[u] * j[v] * square for j, square in squares.items()) == 2**k * (monomial(u, v) + monomial(v, u))
            for u, v in combinations(range(k), 2)
        )

    # 1 ⊗ σz and σz ⊗ 1 commute, yet their selected sums have the first two moments of a 2-UM.
    commuting = from_bases([gaussian(np.eye(4)), gaussian(np.eye(4)[:, [0, 2, 1, 3]])], 2)
    return {
        "sizes_where_both_identities_hold": sum(map(identities_hold, range(2, 8))),
        "anticommuting_tuples_that_are_spectral": sum(map(is_spectral, fixtures("CL(?)"))),
        "random_tuples_that_are_spectral": sum(is_spectral(rational_tuple(k, 2, 2)) for k in range(2, 6)),
        "commuting_pair_is_spectral": is_spectral(commuting),
    }


@check("triple-block-gram")
def triple_block_gram() -> Measured:
    polynomial, root = triple_gram_polynomial(), sp.sqrt(N)
    printed = T**3 - 3 * T**2 + 3 * (1 - 1 / N) * T - (1 - 3 / N + 2 * COSINE / root**3)
    return {
        "polynomial_as_printed": vanishes(polynomial - printed),
        "is_cubic_of_mu_at_unbiased_phase": vanishes(polynomial.subs(COSINE, 1 / root) - CUBIC),
        "is_cubic_of_mu_at_right_angle": vanishes(polynomial.subs(COSINE, 0) - CUBIC),
    }


@check("triple-equivalence")
def triple_equivalence() -> Measured:
    hc2, hc4 = fixtures("HC[24]")
    subtriples = fixture("UM43").subtuples(3)
    triples = [hc2, hc4, *subtriples, direct_sum(hc2, hc2), direct_sum(subtriples[0], subtriples[1])]
    triples += [ExactTuple(rational_unitary(m.dimension) * frame for frame in m.frames) for m in triples]
    others = [*fixtures("MUB4", "MUB(3,3)"), rational_tuple(3, 2, 2), rational_tuple(3, 4, 2)]
    return {
        "triples_that_meet_both": sum(is_algebraic(m) and is_spectral(m) for m in triples),
        "other_triples_that_meet_neither": sum(not is_algebraic(m) and not is_spectral(m) for m in others),
    }


@check("complete-mubs-pairwise")
def complete_mubs_pairwise() -> Measured:
    complete = [fixture("HC2"), *(unbiased_bases(d, d + 1) for d in (2, 3, 4, 5, 7, 8, 9))]
    triples = [triple for m in fixtures("MUB(3,4)", "MUB(5,6)") for triple in m.subtuples(3)]
    return {
        "complete_sets_unbiased_in_pairs": sum(m.k == m.n + 1 and is_pairwise_unbiased(m) for m in complete),
        "subtriples_that_are_no_3um": sum(not is_algebraic(triple) for triple in triples),
        "random_bases_unbiased_in_pairs": is_pairwise_unbiased(rational_tuple(4, 3)),
    }
