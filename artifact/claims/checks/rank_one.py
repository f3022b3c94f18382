"""Why the two definitions agree at rank one: Gram determinants and cyclic overlaps."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise, permutations, product
from math import comb, factorial, perm, prod
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_poly
from sympy.functions.combinatorial.numbers import stirling
from sympy.utilities.iterables import multiset_partitions

from artifact.algebra.mu import mu
from artifact.algebra.newton import determinant
from artifact.algebra.symbolic import FORMAL_N, Expr, T
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic_in_full, is_spectral
from artifact.constructions.fixtures import fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple


def _cycle_sum(entry: Callable[[int, int], Any], block: Sequence[int]) -> Any:
    """Return C_K: the products of entries along each full cycle on the block K, added up."""
    first, *others = block
    return sum(prod(entry(x, y) for x, y in pairwise((first, *order, first))) for order in permutations(others))


def _generic_matrix(name: str, rows: int, columns: int) -> Expr:
    return sp.Matrix(rows, columns, lambda row, column: sp.Symbol(f"{name}{row}{column}"))


def _det(matrix: Expr) -> Expr:
    return sp.expand(matrix.det(method="laplace"))


@check("mum-rank-one-is-mub")
def mum_rank_one_is_mub() -> Measured:
    def verdicts(pair: ExactTuple) -> tuple[bool, bool]:
        return is_algebraic_in_full(pair), pair.overlap(0, 1) * pair.overlap(1, 0) == fmpq(1, pair.n)

    unbiased = [pair for m in fixtures("FOU(?)", "MUB(3,4)", "MUB(5,6)", "MUB4") for pair in m.subtuples(2)]
    return {
        "pairs_that_meet_both": sum(all(verdicts(pair)) for pair in unbiased),
        "random_pairs_that_meet_neither": sum(not any(verdicts(rational_tuple(2, n))) for n in range(2, 6)),
    }


@check("leibniz-cycle-grouping")
def leibniz_cycle_grouping() -> Measured:
    def holds(size: int, sign: int) -> bool:
        matrix = _generic_matrix("g", size, size)
        grouped = sum(
            sign ** (size - len(blocks)) * prod(_cycle_sum(lambda x, y: matrix[x, y], block) for block in blocks)
            for blocks in multiset_partitions(size)
        )
        return bool(sp.expand(grouped) == _det(matrix))

    return {
        "sizes_that_hold": sum(holds(size, -1) for size in range(1, 6)),
        "sizes_that_hold_without_sign": sum(holds(size, 1) for size in range(2, 6)),
    }


@check("rank-one-gram-value")
def rank_one_gram_value() -> Measured:
    def grouped(size: int, cycle_sums: dict[int, Any]) -> Any:
        shapes = Counter(tuple(sorted(map(len, blocks))) for blocks in multiset_partitions(size))
        return sum(count * prod((-1) ** (m - 1) * cycle_sums[m] for m in shape) for shape, count in shapes.items())

    n, sizes = FORMAL_N, range(1, 9)
    gamma = {size: prod(n - i for i in range(size)) / n**size for size in sizes}
    unbiased = {size: factorial(size - 1) / n ** (size - 1) for size in sizes}
    by_cycles = {
        size: sum(int(stirling(size, c, kind=1)) * (-1 / n) ** (size - c) for c in range(1, size + 1)) for size in sizes
    }
    solved: dict[int, Any] = {}
    for size in sizes:
        solved[size] = (-1) ** (size - 1) * (gamma[size] - grouped(size, solved | {size: 0}))
    return {
        "sizes_where_partitions_give_gamma": sum(grouped(size, unbiased) == gamma[size] for size in sizes),
        "sizes_where_stirling_numbers_give_gamma": sum(by_cycles[size] == gamma[size] for size in sizes),
        "sizes_where_gamma_gives_the_cycle_sum": sum(solved[size] == unbiased[size] for size in sizes),
    }


@check("cauchy-binet")
def cauchy_binet() -> Measured:
    def expansion_holds(k: int, n: int) -> bool:
        vectors, duals = _generic_matrix("v", n, k), _generic_matrix("w", k, n)
        subsets = [list(subset) for size in range(min(k, n) + 1) for subset in combinations(range(k), size)]
        minors = sum((-1) ** len(j) * T ** (n - len(j)) * _det((duals * vectors).extract(j, j)) for j in subsets)
        return bool(sp.expand(minors) == _det(T * sp.eye(n) - vectors * duals))

    def with_gamma(k: int, n: int) -> fmpq_poly:
        return fmpq_poly([(-1) ** size * comb(k, size) * fmpq(perm(n, size), n**size) for size in range(n, -1, -1)])

    return {
        "shapes_where_the_expansion_holds": sum(expansion_holds(k, n) for k, n in product((1, 2, 3), repeat=2)),
        "cells_where_gamma_gives_mu": sum(with_gamma(k, n) == mu(k, n) for k, n in product(range(1, 21), repeat=2)),
    }


def _deviations_are_orthogonal(bases: ExactTuple, size: int) -> bool:
    """Test that the D_J − γ are orthogonal in pairs, that their squared norms add up, and that not all vanish."""
    gamma, axes = fmpq(perm(bases.n, size), bases.n**size), range(bases.k)
    deviations = [determinant(bases.gram(subset)) - gamma for subset in combinations(axes, size)]
    total = sum(deviations[1:], deviations[0])
    return (
        any(deviations)
        and not any((first * second).mean(*axes) for first, second in combinations(deviations, 2))
        and (total * total).mean(*axes) == sum((deviation * deviation).mean(*axes) for deviation in deviations)
    )


@check("gram-deviation-orthogonality")
def gram_deviation_orthogonality() -> Measured:
    generic = [rational_tuple(k, n) for k, n in product((3, 4), (2, 3))]
    return {
        "random_tuples_orthogonal_on_pairs": sum(_deviations_are_orthogonal(bases, 2) for bases in generic),
        "mubs_orthogonal_on_triples": sum(_deviations_are_orthogonal(bases, 3) for bases in fixtures("MUB([35],4)")),
        "orthogonal_on_triples_of_biased_bases": _deviations_are_orthogonal(rational_tuple(4, 3), 3),
    }


@check("rank-one-equivalence")
def rank_one_equivalence() -> Measured:
    def has_cyclic_overlaps(bases: ExactTuple) -> bool:
        return _cycle_sum(bases.overlap, range(bases.k)) == fmpq(factorial(bases.k - 1), bases.n ** (bases.k - 1))

    tests = (is_algebraic_in_full, is_spectral, has_cyclic_overlaps)
    others = [*fixtures("MUB([35],3)", "MUB4"), rational_tuple(2, 3), rational_tuple(3, 2)]
    return {
        "tuples_that_meet_all_three": sum(all(test(m) for test in tests) for m in fixtures("FOU(?)", "HC2")),
        "other_tuples_that_meet_none": sum(not any(test(m) for test in tests) for m in others),
    }
