"""Exact tests of the paper's definitions. Each covers every string of outcomes, and none relies on its theorems."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, permutations, product
from math import factorial
from operator import mul
from typing import Any

import numpy as np
from flint import fmpq

from artifact.algebra.mu import mu
from artifact.algebra.power_sums import power_sums
from artifact.constructions.tuples import ExactTuple


def is_projective(measurements: ExactTuple) -> bool:
    """Decide whether each setting is a PVM of rank r: nr orthogonal columns of equal length in dimension nr."""
    return measurements.dimension == measurements.n * measurements.rank and measurements.has_orthogonal_frames


def is_pairwise_unbiased(measurements: ExactTuple) -> bool:
    """Decide whether any two settings obey PQP = P/n and QPQ = Q/n. Between V* and V, PQP is a product of overlaps."""
    return is_projective(measurements) and all(
        measurements.overlap(x, y) * measurements.overlap(y, x) == fmpq(1, measurements.n)
        for x, y in permutations(range(measurements.k), 2)
    )


def is_algebraic(measurements: ExactTuple) -> bool:
    """Decide whether Σ P_x P_x2 ⋯ P_xk P_x = (k−1)! P_x / n^(k−1), summed over the orderings of the other settings."""
    k = measurements.k
    if k > measurements.n:
        # The d×d effects are then small, and their products serve all k relations at once.
        return is_algebraic_in_full(measurements)
    return is_projective(measurements) and all(relations_at(measurements, x)[frozenset(range(k))] for x in range(k))


def relations_at(measurements: ExactTuple, x: int) -> dict[frozenset[int], bool]:
    """Say for each sub-tuple of a projective tuple that contains x whether its algebraic relation with x fixed holds.

    Between V* and V, the relation is a sum of products of overlaps along the round trips from x. Trips that have
    visited the same settings and stand at the same one are added up, so the orderings are never listed.
    """
    first, *rest = measurements.strings
    # One outcome of the first setting at a time, to save memory.
    batches = [_relations_on(measurements, x, (outcome, *rest)) for outcome in first]
    return {settings: all(batch[settings] for batch in batches) for settings in batches[0]}


def _relations_on(measurements: ExactTuple, x: int, strings: Sequence[Any]) -> dict[frozenset[int], bool]:
    overlap = cache(partial(measurements.overlap, strings=strings))
    holds: dict[frozenset[int], bool] = {}
    others = [y for y in range(measurements.k) if y != x]
    trips = {(frozenset({x, y}), y): overlap(x, y) for y in others}
    for steps in range(1, measurements.k):
        closed: dict[frozenset[int], Any] = defaultdict(int)
        longer: dict[tuple[frozenset[int], int], Any] = defaultdict(int)
        for (visited, y), trip in trips.items():
            closed[visited] += trip * overlap(y, x)
            for z in set(others) - visited:
                longer[visited | {z}, z] += trip * overlap(y, z)
        holds |= {visited: total == fmpq(factorial(steps), measurements.n**steps) for visited, total in closed.items()}
        trips = longer
    return holds


def is_algebraic_in_full(measurements: ExactTuple) -> bool:
    """Decide `is_algebraic` on the d×d effects themselves, which suits a small dimension.

    The sum W_J over the orderings of a set J of settings is Σ_y W_(J−y) P_y, by the setting y that comes last.
    """
    k, effects = measurements.k, measurements.selected()

    @cache
    def orderings(settings: frozenset[int]) -> Any:
        return sum(orderings(settings - {y}) * effects[y] for y in settings) if settings else 1

    value = fmpq(factorial(k - 1), measurements.n ** (k - 1))
    return is_projective(measurements) and all(
        p * orderings(frozenset(range(k)) - {x}) * p == p * value for x, p in enumerate(effects)
    )


def is_spectral(measurements: ExactTuple) -> bool:
    """Decide whether det(t − S_j) = μ_{k,n}(t)^r for all j.

    Let ν be μ without its zeros at the origin. If k < n, take for M the Gram matrix of the selected frames, which has
    the non-zero spectrum of S_j; else take S_j. Then det(t − M) = ν^r exactly when ν(M) = 0 and the traces of M, …,
    M^(deg ν) are r times the power sums of ν: its zeros are simple, so these traces fix their multiplicities.
    """
    k, n = measurements.k, measurements.n
    nu = mu(k, n).right_shift(max(n - k, 0))
    traces = [measurements.rank * total for total in power_sums(nu.coeffs()[-2::-1])]

    def has_spectrum(matrices: Any) -> bool:
        powers = list(accumulate([matrices] * nu.degree(), mul))
        return not sum(map(mul, nu.coeffs(), [1, *powers])) and [power.trace() for power in powers] == traces

    return is_projective(measurements) and all(map(has_spectrum, _selected_in_batches(measurements)))


def _selected_in_batches(measurements: ExactTuple) -> Iterator[Any]:
    """Yield the matrices M of `is_spectral`, n strings at a time to save memory."""
    k, n = measurements.k, measurements.n
    effects = [measurements.effects(x) for x in range(k)] if k >= n else []
    for head in product(range(n), repeat=k - 1):
        j = (*head, np.arange(n))
        yield sum(effects[x][j[x]] for x in range(k)) if effects else measurements.gram(range(k), j)
