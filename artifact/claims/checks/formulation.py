"""The paper's own formulation of the hierarchy, and its table of sizes for k = 3 and n = 4."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import permutations, product
from typing import Any

from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import free_pvm, orthogonality
from artifact.certificates.api import bound
from artifact.claims.registry import Measured, check
from artifact.paper_formulation.blocks import gram_blocks
from artifact.paper_formulation.double_precision import approximate_optimum
from artifact.paper_formulation.program import paper_problem
from artifact.paper_formulation.sizes import normalisation_orbits, size_row
from artifact.paper_formulation.unreduced import Sieve, expanded_mean, survives_sieve, unreduced_problem
from artifact.paper_formulation.words import (
    Alphabet,
    Family,
    Letter,
    Word,
    concrete_alphabet,
    parent_alphabet,
    sieved_alphabet,
)
from artifact.rounding import parse_decimal, to_float
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters

LEVELS = range(1, 5)
PARENT, CONCRETE, SIEVED = parent_alphabet(3), concrete_alphabet(3, 4), sieved_alphabet(3, 4)

DIGITS = 30
UNREDUCED_CELLS = (3, 2, 1), (3, 3, 1), (3, 4, 1), (3, 2, 2), (3, 3, 2)
PRECISE_CELLS = (3, 4, 1), (3, 3, 2), (3, 4, 2), (4, 3, 2), (8, 8, 2), (2, 4, 3)


@check("parent-word-count")
def parent_word_count() -> Measured:
    def mismatches(k: int) -> list[bool]:
        return [len(parent_alphabet(k).words(t)) != 3 * 2**t - 2 for t in range(1, 9)]

    return _columns("parent_words") | {
        "cases": len(mismatches(3)),
        "mismatches": sum(mismatches(3)),
        "vector_at_level_3": _listed("".join("ABC"[x] for x, _ in word) or "1" for word in PARENT.words(3)),
        "mismatches_with_four_letters": sum(mismatches(4)),
    }


@check("marginal-word-counts")
def marginal_word_counts() -> Measured:
    recurrence = [(1, 6)]
    while len(recurrence) < len(LEVELS):
        u, s = recurrence[-1]
        recurrence.append((s, 6 * u + 3 * s))
    lengths = Counter(map(len, SIEVED.words(LEVELS[-1])))
    return _columns("marginal_words", "sieved_words") | {
        "sieved_by_length": _listed(lengths[length] for length in LEVELS),
        "recurrence_by_length": _listed(u + s for u, s in recurrence),
    }


@check("sieve-homomorphism")
def sieve_homomorphism() -> Measured:
    def sieve(n: int) -> dict[Letter, Polynomial]:
        return {a: monomial(a) * int(survives_sieve(0, a)) for a in concrete_alphabet(3, n).letters()}

    def broken_relations(n: int, images: Mapping[Letter, Polynomial]) -> list[bool]:
        settings: Iterable[Any] = range(3)
        measurements = [[monomial() * effect.evaluated(images) for effect in free_pvm(x, n)] for x in settings]
        return [
            (p * q).rewritten(orthogonality) != p.adjoint() * int(a == b)
            for effects in measurements
            for (a, p), (b, q) in product(enumerate(effects), repeat=2)
        ]

    def changes_residual(word: Word, n: int, images: Mapping[Letter, Polynomial]) -> bool:
        residual = expanded_mean(word, n, 0) - monomial((0, 0))
        return residual.evaluated(images) != residual

    def strays(n: int) -> int:
        """Count the words that are either a sieved word or an image of a word, but not both."""
        images = (monomial() * monomial(*word).evaluated(sieve(n)) for word in concrete_alphabet(3, n).words(3))
        return len({word for image in images for word in image.terms} ^ set(sieved_alphabet(3, n).words(3)))

    relations = [broken for n in (3, 4) for broken in broken_relations(n, sieve(n))]
    residuals = [changes_residual(word, n, sieve(n)) for n in (3, 4) for word in PARENT.words(4)]
    bcbc = ((1, 0), (2, 0)) * 2
    return {
        "relations": len(relations),
        "broken_relations": sum(relations),
        "residuals": len(residuals),
        "changed_residuals": sum(residuals),
        "images_other_than_the_sieved_words": strays(3) + strays(4),
        "dropping_q2_changes_bcbc": changes_residual(bcbc, 4, sieve(4) | {(1, 1): Polynomial()}),
        "relations_broken_by_sending_p2_to_p1": sum(broken_relations(4, sieve(4) | {(0, 1): monomial((0, 0))})),
    }


@check("symmetry-groups")
def symmetry_groups() -> Measured:
    def symmetrised_mean(word: Word, n: int, selected: int | None) -> Polynomial:
        images = (tuple((order[x], 0) for x, _ in word) for order in permutations(range(3)))
        return sum((expanded_mean(image, n, selected) for image in images), Polynomial())

    def changes(n: int, selected: int | None, swaps: Iterable[dict[Letter, Letter]]) -> list[bool]:
        means = [symmetrised_mean(word, n, selected).terms for word in PARENT.orbits(4)]
        moves = [swap | {b: a for a, b in swap.items()} for swap in swaps]
        return [{tuple(map(move.get, w, w)): c for w, c in mean.items()} != mean for move in moves for mean in means]

    def settings_swap(x: int, n: int) -> dict[Letter, Letter]:
        return {(x, a): (x + 1, a) for a in range(n - 1)}

    normalisation, marginal, control = [], [], []
    for n in 3, 4:
        generators = [{(x, a): (x, a + 1)} for x in range(3) for a in range(n - 2)]
        generators += settings_swap(0, n), settings_swap(1, n)
        normalisation += changes(n, None, generators)
        marginal += changes(n, 0, [swap for swap in generators if (0, 0) not in swap])
        control += changes(n, 0, [settings_swap(0, n)])
    return {
        "normalisation_cases": len(normalisation),
        "normalisation_changes": sum(normalisation),
        "marginal_cases": len(marginal),
        "marginal_changes": sum(marginal),
        "marginal_changes_on_swapping_p_and_q": sum(control),
    }


@check("parent-blocks")
def parent_blocks() -> Measured:
    def multiplicities(level: int) -> str:
        """Of the trivial representation, which holds the empty word, the sign and the standard one."""
        sizes = {(() in block.vectors, block.dimension): block.size for block in gram_blocks(PARENT, level)}
        return _listed(sizes.get(kind, 0) for kind in [(True, 1), (False, 1), (False, 2)])

    by_level = {"trivial_sign_standard": ", ".join(map(multiplicities, LEVELS))}
    return _columns("largest_parent_block") | _blocks(PARENT) | by_level


@check("marginal-blocks")
def marginal_blocks() -> Measured:
    without_swap = Alphabet(tuple(Family(range(x, x + 1), outcomes) for x, outcomes in enumerate((1, 3, 3))))
    control = {"blocks_without_the_swap": _listed(block.size for block in gram_blocks(without_swap, 3))}
    return _columns("largest_marginal_block") | _blocks(SIEVED) | control


@check("normalisation-equation-counts")
def normalisation_equation_counts() -> Measured:
    orbits = [normalisation_orbits(3, 4, t) for t in LEVELS]
    return _columns("normalisation_equations_before", "normalisation_equations_after") | {
        "after_with_zero_equations": _listed(len(support) for support, _ in orbits),
        "after_identifying_adjoints": _listed(
            len(set(map(CONCRETE.hermitian_representative, non_zero))) for _, non_zero in orbits
        ),
    }


@check("marginal-equation-counts")
def marginal_equation_counts() -> Measured:
    return _columns("marginal_equations_before", "marginal_equations_after")


@check("size-stabilisation")
def size_stabilisation() -> Measured:
    def distinct_sizes(level: int, outcomes: Iterable[int]) -> str:
        rows = [size_row(3, n, level) for n in outcomes]
        sizes = {(r.largest_marginal_block, r.normalisation_equations_after, r.marginal_equations_after) for r in rows}
        return ", ".join(map(_listed, sorted(sizes)))

    return {
        "sizes_at_level_2": distinct_sizes(2, range(3, 9)),
        "sizes_at_level_3": distinct_sizes(3, range(4, 9)),
        "sizes_at_level_3_with_three_outcomes": distinct_sizes(3, [3]),
    }


@check("reductions-preserve-value")
def reductions_preserve_value() -> Measured:
    @cache
    def ours(cell: tuple[int, int, int]) -> fmpq:
        return parse_decimal(str(bound(*cell, digits=DIGITS).value))

    def spread(cell: tuple[int, int, int], *sieves: Sieve) -> float:
        problems = paper_problem(*cell), *(unreduced_problem(*cell, sieve) for sieve in sieves)
        values = [to_float(ours(cell)), *(approximate_optimum(problem, 1e-9) for problem in problems)]
        return max(values) - min(values)

    def precise_difference(cell: tuple[int, int, int]) -> float:
        problem = paper_problem(*cell)
        run = solve_to_optimality(problem, Parameters.for_digits(DIGITS), f"the paper's formulation of {cell}")
        return to_float(abs(problem.dual_value(run.point.y) - ours(cell)))

    spreads = [spread(cell, lambda *_: True, survives_sieve) for cell in UNREDUCED_CELLS]
    differences = [precise_difference(cell) for cell in PRECISE_CELLS]
    return {
        "cells": len(spreads),
        "largest_spread": max(spreads),
        "cells_to_30_digits": len(differences),
        "largest_difference_to_30_digits": max(differences),
        "spread_when_sieving_every_setting": spread((3, 3, 2), lambda _, letter: letter[1] == 0),
    }


def _columns(*names: str) -> dict[str, object]:
    """Return these columns of the table of sizes, one quantity for each level."""
    return {f"{name}_{t}": getattr(size_row(3, 4, t), name) for name in names for t in LEVELS}


def _blocks(alphabet: Alphabet) -> dict[str, object]:
    """Sizes are ranks modulo a prime, which can only be too small. They are exact if no word is left over."""
    blocks = {t: gram_blocks(alphabet, t) for t in LEVELS}
    left_over = (len(alphabet.words(t)) - sum(block.size * block.dimension for block in blocks[t]) for t in LEVELS)
    return {
        "blocks_at_level_3": _listed(block.size for block in blocks[3]),
        "dimensions_at_level_3": _listed(block.dimension for block in blocks[3]),
        "words_left_over": _listed(left_over),
    }


def _listed(values: Iterable[object]) -> str:
    return " ".join(map(str, values))
