"""Why the two definitions agree at rank one: Theorem 3, item 2.

One unit vector is selected from each of k orthonormal bases of Cⁿ, and S is the sum of their projectors. For a set J of
l of them, D_J is the Gram determinant. The cycle sum C_J adds up the products ⟨x|y⟩⟨y|z⟩⋯⟨w|x⟩ along the (l − 1)!
cycles through all of J, so it is 1 for l = 1. Last, γ_l = n(n − 1)⋯(n − l + 1)/n^l.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise, permutations, product
from math import perm, prod
from typing import Any

import sympy as sp
from flint import fmpq
from sympy.functions.combinatorial.numbers import stirling
from sympy.utilities.iterables import multiset_partitions

from artifact.algebra.noncommutative import monomial
from artifact.algebra.power_sums import determinant
from artifact.algebra.symbolic import Expr, K, L, N, T, mu_term, ratio, vanishes
from artifact.claims.calculus.gram import (
    gamma,
    generic_overlap,
    is_schur_complement,
    ket_bra,
    multiple_of_ket_bra,
    relation_as_scalar,
)
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic_in_full, is_spectral
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

CycleValue = Callable[[Expr], Expr]
"""A value for C_J, from the size of J."""


def cycle_sum(overlap: Callable[[Any, Any], Any], vectors: Sequence[Any]) -> Any:
    first, *others = vectors
    total = 0
    for order in permutations(others):
        total += prod(overlap(x, y) for x, y in pairwise((first, *order, first)))
    return total


def _unbiased_value(size: Expr) -> Expr:
    """Return (l − 1)!/n^(l − 1), the constant of Eq. (4) and the value of C_J in Eq. (A12)."""
    return sp.factorial(size - 1) / N ** (size - 1)


def _false_value(size: Expr) -> Expr:
    return sp.factorial(size) / N ** (size - 1)


def _det(matrix: Expr) -> Expr:
    return sp.expand(matrix.det(method="laplace"))


@check("mum-rank-one-is-mub")
def mum_rank_one_is_mub() -> Measured:
    """For P = |x⟩⟨x| and Q = |y⟩⟨y|, multiplying out gives PQP − P/n = (|⟨x|y⟩|² − 1/n) P, and likewise for Q. As P and
    Q are not zero, each MUM relation holds just when the squared overlap is 1/n.
    """

    def failing_relations(squared_overlap: Expr) -> str:
        bias = generic_overlap(0, 1) * generic_overlap(1, 0) - squared_overlap
        relations = {"PQP = P/n": relation_as_scalar(0, (0, 1)), "QPQ = Q/n": relation_as_scalar(1, (0, 1))}
        return failing({name: vanishes(scalar - bias) for name, scalar in relations.items()})

    return {
        "failing_relations": failing_relations(1 / N),
        "failing_relations_with_another_overlap": failing_relations(1 / N**2),
    }


def _groups_by_cycles(size: int, sign: int) -> bool:
    matrix = sp.Matrix(sp.symarray("g", (size, size)))
    grouped = 0
    for blocks in multiset_partitions(size):
        cycle_sums = [cycle_sum(lambda x, y: matrix[x, y], block) for block in blocks]
        grouped += sign ** (size - len(blocks)) * prod(cycle_sums)
    return bool(sp.expand(grouped) == _det(matrix))


@check("leibniz-cycle-grouping")
def leibniz_cycle_grouping() -> Measured:
    """Leibniz's formula writes the determinant of an l×l matrix g as the sum of sign(π) Π_x g_{x,π(x)} over the
    permutations π. Each π is a product of disjoint cycles in just one way. So to choose π is to choose a partition of
    the l indices into blocks K, and then, independently, one cycle through each block. A cycle through K has the sign
    (−1)^(|K| − 1), and these multiply to (−1)^(l − b) for b blocks. The product over x splits by blocks too. By the
    distributive law, the permutations of one partition therefore add up to (−1)^(l − b) Π_K C_K, with the entries of g
    for the overlaps.

    This holds for every l, and needs no computation. The check confirms it for l ≤ 5, with a variable for each entry.
    """
    return {
        "failing_sizes": failing({f"l = {size}": _groups_by_cycles(size, -1) for size in range(1, 6)}),
        "failing_sizes_without_sign": failing({f"l = {size}": _groups_by_cycles(size, 1) for size in range(1, 4)}),
    }


def _telescoping_steps(value: CycleValue) -> dict[str, bool]:
    """Test that γ_l = Σ_m weight(m) γ_{l−m}, if each C_K has this value."""
    m = sp.Symbol("m", positive=True)

    def weight(length: Expr) -> Expr:
        return (-1) ** (length - 1) * sp.binomial(L - 1, length - 1) * value(length)

    def tail(start: Expr) -> Expr:
        return weight(start) * gamma(L - start + 1)

    term = weight(m) * gamma(L - m)
    return {
        "each term is a difference of tails": vanishes(ratio(tail(m), term) - ratio(tail(m + 1), term) - 1),
        "the tail after m = l vanishes": ratio(tail(m + 1), term).subs(m, L) == 0,
    }


def _stirling_numbers_give_gamma(size: int) -> bool:
    terms = (stirling(size, cycles, kind=1, signed=True) * N**cycles for cycles in range(size + 1))
    return vanishes(sum(terms) / N**size - sp.expand_func(gamma(size)))


@check("rank-one-gram-value")
def rank_one_gram_value() -> Measured:
    """Fix x in J, and sort the permutations in Leibniz's formula for D_J by the set K of their cycle through x. A cycle
    of length m has the sign (−1)^(m − 1), and the rest of the permutation is any one of J∖K. So

        D_J = Σ_K (−1)^(m − 1) C_K D_{J∖K},  where C(l − 1, m − 1) of the sets K have size m.

    By induction on l, let both C and D have their values on all smaller sets. If C_J has its value too, the sum is Σ_m
    w_m γ_{l−m} with w_m = (−1)^(m − 1) C(l − 1, m − 1) (m − 1)!/n^(m − 1). The check finds that each term is
    T_m − T_{m+1}, for the tails T_m = w_m γ_{l−m+1}, and that T_{l+1} = 0. So D_J = T_1 = γ_l. It takes n as a
    variable, so that no γ vanishes; an identity between polynomials in 1/n then holds for every n. As C_J occurs just
    once, with the factor ±1, D_J = γ_l holds only for that value. The paper's way, by Stirling numbers, is confirmed
    for l ≤ 8.
    """
    return {
        "failing_steps": failing(_telescoping_steps(_unbiased_value)),
        "failing_stirling_sums": failing({f"l = {size}": _stirling_numbers_give_gamma(size) for size in range(1, 9)}),
        "failing_steps_with_another_value": failing(_telescoping_steps(_false_value)),
    }


def _expansion_steps(sign: int) -> dict[str, bool]:
    v, v_star, t = monomial("V"), monomial("V*"), monomial() * T
    coefficient = sign**L * sp.binomial(K, L) * gamma(L)
    return {
        "the block determinant is det(t − VV*)": is_schur_complement(t - v * v_star, [[1, v_star], [v, t]], 1),
        "it is t^n det(1 − V*V/t)": is_schur_complement(1 + sign * v_star * v / T, [[t, v], [v_star, 1]], 1 / T),
        "the values γ_l give μ": ratio(coefficient, mu_term(L, K, N)) == 1,
    }


def _expands_in_minors(k: int, n: int) -> bool:
    """Test Eq. (A6) with a variable for each entry of V and of V*."""
    vectors, duals = sp.Matrix(sp.symarray("v", (n, k))), sp.Matrix(sp.symarray("w", (k, n)))
    gram, expansion = duals * vectors, 0
    for size in range(min(k, n) + 1):
        for subset in combinations(range(k), size):
            expansion += (-1) ** size * T ** (n - size) * _det(gram.extract(subset, subset))
    return bool(sp.expand(expansion) == _det(T * sp.eye(n) - vectors * duals))


@check("cauchy-binet")
def cauchy_binet() -> Measured:
    """Let the k vectors be the columns of V, so that S = VV*. The block matrix [[t, V], [V*, 1]] keeps its determinant
    if its two rows and its two columns are exchanged. Factorising it in both orders gives det(t − VV*) = t^n
    det(1 − V*V/t). A determinant is linear in each column, so the latter is the sum of the (−1)^l t^(n − l) D_J over
    all sets J; more than n vectors are dependent and add nothing. There are C(k, l) sets of size l, and (−1)^l C(k, l)
    γ_l is the coefficient of t^(n − l) in μ_{k,n}, Eq. (5).
    """
    shapes = [(1, 2), (2, 2), (2, 3), (3, 2)]
    return {
        "failing_steps": failing(_expansion_steps(-1)),
        "failing_generic_matrices": failing({f"k = {k}, n = {n}": _expands_in_minors(k, n) for k, n in shapes}),
        "failing_steps_without_sign": failing(_expansion_steps(1)),
    }


def _orthogonality_steps(bias: Expr) -> dict[str, bool]:
    """Test the mean of D_J − γ_l over one outcome, if the sets of size l − 1 have the determinant γ_{l−1} + `bias`."""
    mean = (N - L + 1) / N * (gamma(L - 1) + bias)
    return {"a deviation has mean zero": vanishes(ratio(mean, gamma(L)) - 1)}


def _deviations_are_orthogonal(bases: ExactTuple, size: int) -> bool:
    """Test that the D_J − γ_l of this size are orthogonal in pairs, and that not all vanish."""
    value, axes = fmpq(perm(bases.n, size), bases.n**size), range(bases.k)
    deviations = [determinant(bases.gram(subset)) - value for subset in combinations(axes, size)]
    inner_products = [(first * second).mean(*axes) for first, second in combinations(deviations, 2)]
    return any(deviations) and not any(inner_products)


@check("gram-deviation-orthogonality")
def gram_deviation_orthogonality() -> Measured:
    """The inner product of two real functions of the outcomes is the mean of their product. Of two different sets J and
    K of size l, J has a basis x that K lacks. The mean of D_J over the outcomes of x is (n − l + 1)/n times D_{J∖x}
    (average-gram), which is γ_l by the hypothesis. D_K does not depend on that outcome. So this mean alone makes
    (D_J − γ_l)(D_K − γ_l) vanish. By Pythagoras' theorem, orthogonal functions that add up to zero all vanish.
    """
    examples = {
        "pairs of four random bases": _deviations_are_orthogonal(rational_tuple(4, 3), 2),
        "triples of four unbiased bases": _deviations_are_orthogonal(fixture("MUB(3,4)"), 3),
    }
    return {
        "failing_steps": failing(_orthogonality_steps(bias=0)),
        "failing_examples": failing(examples),
        "failing_steps_if_smaller_sets_deviate": failing(_orthogonality_steps(sp.Symbol("bias"))),
        "orthogonal_on_triples_of_biased_bases": _deviations_are_orthogonal(rational_tuple(4, 3), 3),
    }


def _equivalence_steps(constant: CycleValue) -> dict[str, bool]:
    """Test that the algebraic relation of a set J says that C_J is this constant."""
    longer_product = ket_bra("x", "y") * ket_bra("z", "z")
    new_factor = multiple_of_ket_bra(longer_product, "x", "z", generic_overlap)
    steps = {"one more projector adds one overlap": new_factor == generic_overlap("y", "z")}
    for size in range(2, 5):
        in_overlaps = cycle_sum(generic_overlap, range(size)) - constant(size)
        steps[f"Eq. (4) in overlaps at k = {size}"] = vanishes(relation_as_scalar(0, range(size)) - in_overlaps)
    return steps


def _conditions_met(bases: ExactTuple) -> set[bool]:
    """Test the algebraic definition, the spectral one and Eq. (A12), each on its own."""
    value = fmpq(str(_unbiased_value(bases.k).subs(N, bases.n)))
    return {is_algebraic_in_full(bases), is_spectral(bases), cycle_sum(bases.overlap, range(bases.k)) == value}


@check("rank-one-equivalence")
def rank_one_equivalence() -> Measured:
    """By induction on its length, a product of projectors |x⟩⟨x| ⋯ |x⟩⟨x| is |x⟩⟨x| times the overlaps along it. The
    orderings of J∖x are the cycles through J, so the algebraic relation of J, Eq. (A1), says C_J = (l − 1)!/n^(l − 1).
    An algebraic k-UM is projective, and has this relation for every J (heredity-step). Hence every D_J is γ_l
    (rank-one-gram-value), and det(t − S) = μ_{k,n} (cauchy-binet): it is spectral.

    Conversely let det(t − S) = μ_{k,n} for all outcomes. For l ≤ n the coefficients of t^(n − l) say that the D_J − γ_l
    of size l add up to zero (cauchy-binet). They vanish at l = 1, and so by induction for each l ≤ n
    (gram-deviation-orthogonality). For l > n both D_J and γ_l are zero. Hence every C_J has its value
    (rank-one-gram-value), and for the set of all k settings that is the algebraic definition. Tuples on both sides of
    the equivalence confirm it.
    """
    examples = {f"the Fourier pair with n = {n}": _conditions_met(fixture(f"FOU({n})")) == {True} for n in (2, 3, 4, 5)}
    examples["the three Pauli bases"] = _conditions_met(fixture("HC2")) == {True}
    examples["three unbiased bases with n = 3"] = _conditions_met(fixture("MUB(3,3)")) == {False}
    for k, n in product((2, 3), repeat=2):
        examples[f"random bases with k = {k}, n = {n}"] = _conditions_met(rational_tuple(k, n)) == {False}
    return {
        "failing_steps": failing(_equivalence_steps(_unbiased_value)),
        "failing_examples": failing(examples),
        "failing_steps_with_another_constant": failing(_equivalence_steps(_false_value)),
    }
