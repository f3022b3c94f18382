"""The certified universal parent, evaluated on one tuple."""

import math
from dataclasses import dataclass, field
from itertools import permutations

import numpy as np

from artifact.certificates.api import certify
from artifact.certificates.parent import parent_polynomial
from artifact.errors import ComputationError
from artifact.hierarchy.cell import Cell
from artifact.povms.dilation import naimark_dilation
from artifact.povms.operators import Array, adjoint, hermitian_part
from artifact.povms.reading.choice import DOUBLE_ACCURACY
from artifact.povms.reading.effects import Measurements, load_measurements
from artifact.povms.reading.formats import Source

_MAX_PARENT = 10**7
_MAX_WORK = 2 * 10**11
_MAX_DILATION = 3 * 10**7
_TOLERANCE = 1e-10

_Word = tuple[int, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class UniversalParent:
    """A joint measurement G with Σ_{j: j_x = a} G_j ⪰ η A(a|x)."""

    eta: float
    """The certified visibility, which is the same for every tuple with these k and n."""
    parent: Array = field(repr=False)
    """G, of shape (n,)·k + (d, d)."""
    residual: float
    """The most by which G, in doubles, misses positivity, normalisation or a marginal inequality."""
    notes: tuple[str, ...]
    """How the input was mended or dilated, if it was, and how it was read."""


def parent(
    measurements: Source, level: int, *, accuracy: float | None = None, layout: str = "columns"
) -> UniversalParent:
    """Evaluate the parent of one level of the hierarchy on a tuple, given as an array, nested lists or a path.

    Settings with fewer outcomes get zero effects, and measurements that are not projective are dilated. `accuracy`
    replaces the error of an entry that is inferred from the data. `layout` says what one matrix for each setting
    is: columns, rows or observables.
    """
    return parent_of(load_measurements(measurements, accuracy, layout), level)


def parent_of(loaded: Measurements, level: int) -> UniversalParent:
    k, n, d = len(loaded.outcomes), max(loaded.outcomes), loaded.dimension
    Cell(k, n, level)
    loaded.require_within("the parent", "n^k·max(d, 8)²", n**k * max(d, 8) ** 2, _MAX_PARENT)
    effects = loaded.padded()
    is_projective = np.abs(effects @ effects - effects).max() <= DOUBLE_ACCURACY
    size = d if is_projective else n * d
    words = 1 + sum(k * (k - 1) ** length for length in range(level))
    loaded.require_within("the parent", "the size of the projectors", k * n * size**2, _MAX_DILATION)
    loaded.require_within("the parent", "the work", n**k * words * (words + size) * max(size * d, 64), _MAX_WORK)

    certificate = certify(k, n, level)
    projectors, isometry = (effects, None) if is_projective else naimark_dilation(effects)
    joint = evaluate_parent(parent_polynomial(certificate), projectors, isometry)
    eta = float(certificate.eta)
    residual = largest_violation(joint, effects, eta)
    if not residual <= _TOLERANCE:
        raise ComputationError(f"in doubles the parent misses its constraints by {residual:.1e}; try a lower level")
    dilated = () if is_projective else (f"the tuple is not exactly projective, and was dilated to dimension {size}",)
    return UniversalParent(eta=eta, parent=joint, residual=residual, notes=loaded.notes(*dilated))


def evaluate_parent(polynomial: dict[_Word, float], projectors: Array, isometry: Array | None = None) -> Array:
    """Return V* g(y_j) V / n^k for each string j, as Σ C_uv (u V)* (v V) over words u, v of half the length."""
    k, n, size, _ = projectors.shape
    letters = n * projectors - np.eye(size)
    isometry = np.eye(size) if isometry is None else isometry
    d = isometry.shape[1]
    half = (max(map(len, polynomial)) + 1) // 2
    layers: list[list[_Word]] = [[()]]
    for _ in range(half):
        layers.append([(x, *word) for x in range(k) for word in layers[-1] if word[:1] != (x,)])
    index = {word: i for i, word in enumerate(word for layer in layers for word in layer)}

    coefficients = np.zeros((len(index), len(index)))
    for pattern, coefficient in polynomial.items():
        settings, middle = len(set(pattern)), len(pattern) // 2
        for names in permutations(range(k), settings):
            word = tuple(names[setting] for setting in pattern)
            coefficients[index[word[:middle][::-1]], index[word[middle:]]] += coefficient / math.perm(k, settings)

    steps = [([index[w] for w in layer], [w[0] for w in layer], [index[w[1:]] for w in layer]) for layer in layers[1:]]
    images = np.empty((len(index), *isometry.shape), letters.dtype)
    images[0] = isometry
    values = np.empty((n,) * k + (d, d), letters.dtype)
    for string in np.ndindex((n,) * k):
        selected = letters[range(k), string]
        for words, heads, tails in steps:
            images[words] = selected[heads] @ images[tails]
        values[string] = adjoint(images.reshape(-1, d)) @ np.tensordot(coefficients, images, 1).reshape(-1, d)
    return hermitian_part(values) / n**k


def largest_violation(joint: Array, effects: Array, eta: float) -> float:
    """Return the most by which G misses positivity, normalisation or a marginal inequality."""
    k, n, d, _ = effects.shape
    marginals = np.array([np.moveaxis(joint, x, 0).reshape(n, -1, d, d).sum(axis=1) for x in range(k)])
    excess = np.abs(marginals[0].sum(axis=0) - np.eye(d)).max()
    return float(
        np.max([excess, -np.linalg.eigvalsh(joint).min(), -np.linalg.eigvalsh(marginals - eta * effects).min()])
    )
