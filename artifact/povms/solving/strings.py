"""Outcome strings (j_1, …, j_k): testing a matrix inequality on all of them, and choosing a few to work with."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from artifact.povms.operators import Array

_CHUNK_ENTRIES = 2**17
"""So many complex numbers stay in the processor's cache."""
_MAX_SCREENED_DIMENSION = 16
_MAX_COUPLINGS = 1000


@dataclass(frozen=True)
class Support:
    """Some strings, with probabilities that measure the trivial noise jointly."""

    indices: Array
    """The place of each string in the lexicographic order of all, ascending."""
    weights: Array
    """Zero for a string that the trivial parent does not need."""

    def extended(self, indices: Array) -> "Support":
        """Return the strings that have a weight, together with the given ones."""
        weighted = self.weights > 0
        united = np.union1d(self.indices[weighted], indices)
        weights = np.zeros(len(united))
        weights[np.searchsorted(united, self.indices[weighted])] = self.weights[weighted]
        return Support(united, weights)


@dataclass(frozen=True)
class Scan:
    floor: float
    """No string has an eigenvalue below this, with room for rounding."""
    indices: Array
    """The strings that come lowest, the lowest first."""
    values: Array
    """Their least eigenvalues."""


def selection_matrix(outcomes: tuple[int, ...], indices: Array) -> sparse.csr_array:
    """Return the matrix that sends W to the sums Σ_x W(j_x|x). Its transpose takes the marginals of a parent."""
    columns = np.transpose(np.unravel_index(indices, outcomes)) + np.cumsum((0, *outcomes[:-1]))
    starts = len(outcomes) * np.arange(len(indices) + 1)
    return sparse.csr_array((np.ones(columns.size), columns.ravel(), starts), (len(indices), sum(outcomes)))


def small_support(probabilities: list[Array]) -> Support:
    """Return few strings whose weights have the given marginals, and on which any marginals can be corrected."""
    outcomes = tuple(map(len, probabilities))
    rank = sum(outcomes) - len(outcomes) + 1
    scales = np.concatenate(probabilities) ** -0.5
    generator = np.random.default_rng(0)
    couplings = []
    while True:
        couplings += [_coupling(probabilities, generator) for _ in outcomes]
        indices, places = np.unique(np.concatenate([each.indices for each in couplings]), return_inverse=True)
        weights = np.bincount(places, np.concatenate([each.weights for each in couplings])) / len(couplings)
        scaled = selection_matrix(outcomes, indices) * np.sqrt(weights)[:, None] * scales
        # For all strings with independent outcomes this eigenvalue would be 1.
        if np.linalg.eigvalsh((scaled.T @ scaled).toarray())[-rank] > 0.01 or len(couplings) > _MAX_COUPLINGS:
            return Support(indices, weights)


def _coupling(probabilities: list[Array], generator: np.random.Generator) -> Support:
    """Lay each setting's outcomes along [0, 1] in a random order. Every piece between two cuts is then a string."""
    orders = [generator.permutation(len(each)) for each in probabilities]
    cuts = [np.cumsum(each[order])[:-1] for each, order in zip(probabilities, orders, strict=True)]
    ends = np.unique(np.concatenate([[0.0, 1.0], *cuts]))
    lengths, middles = np.diff(ends), (ends[1:] + ends[:-1]) / 2
    string = [order[np.searchsorted(own, middles)] for own, order in zip(cuts, orders, strict=True)]
    indices = np.ravel_multi_index(string, tuple(map(len, probabilities)))
    # Cuts that differ only by rounding are one cut.
    is_piece = lengths > 1e-13 * min(each.min() for each in probabilities)
    return Support(indices[is_piece], lengths[is_piece])


def scan(
    terms: list[Array], count: int = 1, window: float = math.inf, tested: Callable[[int], None] = lambda _: None
) -> Scan:
    """Bound the least eigenvalue of Σ_x terms[x][j_x] over every string j, and find the `count` lowest strings.

    Strings more than `window` above the lowest are left out. `tested` is told how many strings are done. Eigenvalues
    are computed only where a Cholesky factorisation, which is much cheaper, cannot show that the string is too high.
    """
    d = terms[0].shape[-1]
    norm = sum(float(np.linalg.norm(term, axis=(1, 2)).max()) for term in terms)
    room = (d + len(terms)) * np.finfo(float).eps * norm
    indices, values = np.empty(0, int), np.empty(0)
    ceiling, start = math.inf, 0
    for sums in _sums(terms):
        places = np.arange(sums.shape[-1])
        if ceiling < math.inf and d <= _MAX_SCREENED_DIMENSION:
            places = places[~_exceed(sums, ceiling - room)]
        if len(places):
            least = np.linalg.eigvalsh(np.moveaxis(sums[..., places], -1, 0))[:, 0]
            indices, values = np.append(indices, start + places), np.append(values, least)
            kept = np.argsort(values, kind="stable")[:count]
            kept = kept[values[kept] <= values[kept[0]] + window]
            indices, values = indices[kept], values[kept]
            ceiling = values[-1] if len(kept) == count else values[0] + window
        start += sums.shape[-1]
        tested(start)
    return Scan(float(values[0] - 2 * room), indices, values)


def _sums(terms: list[Array]) -> Iterator[Array]:
    """Yield Σ_x terms[x][j_x] for all strings in their order, in chunks of shape (d, d, strings)."""
    d = terms[0].shape[-1]
    size = max(1, _CHUNK_ENTRIES // d**2)
    heads = [np.moveaxis(term, 0, -1) for term in terms]
    tails = np.zeros((d, d, 1), np.result_type(*terms))
    while len(heads) > 1 and tails.shape[-1] * heads[-1].shape[-1] <= size:
        tails = (heads.pop()[..., None] + tails[..., None, :]).reshape(d, d, -1)
    tails = np.ascontiguousarray(tails)
    shape = [head.shape[-1] for head in heads]
    step = size // tails.shape[-1]
    for start in range(0, math.prod(shape), step):
        outcomes = np.unravel_index(np.arange(start, min(start + step, math.prod(shape))), shape)
        chosen = np.sum([head[..., each] for head, each in zip(heads, outcomes, strict=True)], axis=0)
        yield np.add(chosen[..., None], tails[..., None, :], order="C").reshape(d, d, -1)


def _exceed(matrices: Array, bound: float) -> Array:
    """Say for each matrix M, along the last axis, whether M − bound·1 has only positive pivots."""
    d = len(matrices)
    rows = [matrices[i, : i + 1].copy() for i in range(d)]
    is_positive = np.ones(matrices.shape[-1], bool)
    with np.errstate(all="ignore"):  # after a pivot that is not positive, the rest does not matter
        for i in range(d):
            pivot = rows[i][i].real - bound
            is_positive &= pivot > 0
            factors = np.conj([row[i] for row in rows[i + 1 :]]).reshape(-1, len(pivot)) * (1 / pivot)
            for j in range(i + 1, d):
                rows[j][i + 1 :] -= rows[j][i] * factors[: j - i]
    return is_positive
