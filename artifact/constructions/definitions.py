"""Exact tests of the paper's definitions. Each covers every string of outcomes, and none relies on its theorems."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, product
from math import factorial
from operator import mul
from typing import Any

import numpy as np
from flint import fmpq

from artifact.algebra.cyclotomic import kronecker_delta
from artifact.algebra.mu import mu
from artifact.algebra.newton import power_sums
from artifact.algebra.relations import algebraic_relation
from artifact.constructions.tuples import ExactTuple


def is_projective(measurements: ExactTuple) -> bool:
    """Decide whether each setting is a PVM of rank r: nr orthogonal columns of equal length in dimension nr."""
    n, r = measurements.n, measurements.rank
    delta = kronecker_delta(n, r, measurements.frames[0].order)
    return measurements.dimension == n * r and all(
        frame.adjoint()[:, None] * frame[None, :] == delta * length
        for frame, length in zip(measurements.frames, measurements.lengths, strict=True)
    )


def is_pairwise_unbiased(measurements: ExactTuple) -> bool:
    """Decide whether any two settings obey PQP = P/n and QPQ = Q/n."""
    return all(map(is_algebraic, measurements.subtuples(2)))


def is_algebraic(measurements: ExactTuple) -> bool:
    """Decide whether Σ P_x P_x2 ⋯ P_xk P_x = (k−1)! P_x / n^(k−1), summed over the orderings of the other settings."""
    k = measurements.k
    return is_projective(measurements) and all(relations_at(measurements, x)[frozenset(range(k))] for x in range(k))


def relations_at(measurements: ExactTuple, x: int) -> dict[frozenset[int], bool]:
    """Say for each sub-tuple of a projective tuple that contains x whether its algebraic relation with x fixed holds.

    Between V* and V, the relation is a sum of products of overlaps along the round trips from x. Trips that have
    visited the same settings and stand at the same one are added up, so the orderings are never listed.
    """
    holds: dict[frozenset[int], bool] = {}
    others = [y for y in range(measurements.k) if y != x]
    trips = {(frozenset({x, y}), y): measurements.overlap(x, y) for y in others}
    for steps in range(1, measurements.k):
        closed: dict[frozenset[int], Any] = defaultdict(int)
        longer: dict[tuple[frozenset[int], int], Any] = defaultdict(int)
        for (visited, y), trip in trips.items():
            closed[visited] += trip * measurements.overlap(y, x)
            for z in set(others) - visited:
                longer[visited | {z}, z] += trip * measurements.overlap(y, z)
        holds |= {visited: total == fmpq(factorial(steps), measurements.n**steps) for visited, total in closed.items()}
        trips = longer
    return holds


def is_algebraic_in_full(measurements: ExactTuple) -> bool:
    """Decide `is_algebraic` a second way, for small tuples: put the d×d effects into the words of the definition."""
    effects = dict(enumerate(measurements.selected()))
    relations = (algebraic_relation(x, effects, fmpq(measurements.n)) for x in effects)
    return is_projective(measurements) and not any(relation.evaluated(effects) for relation in relations)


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
