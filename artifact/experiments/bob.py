"""Bob's trusted measurements B, and an upper bound on β = max_j ‖Σ_x B(j_x|x)‖ over the strings j of outcomes."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from artifact.errors import InputError
from artifact.povms.operators import Array, adjoint, apply_to_spectrum, hermitian_part
from artifact.povms.reading.choice import DOUBLE_ACCURACY
from artifact.povms.reading.effects import read_tuple
from artifact.povms.reading.formats import Source
from artifact.povms.reading.readings import Setting
from artifact.povms.solving.strings import scan

_ROUNDING = 1e-11
"""Far more than doubles lose in the norm of a sum of 30 effects."""
_MAX_GRAM_WORK = 2 * 10**7
_MAX_LISTING_WORK = 2 * 10**9
_MAX_OVERLAP_WORK = 2 * 10**9
_CHUNK = 2**14


@dataclass(frozen=True)
class Bob:
    outcomes: tuple[int, ...]
    dimension: int
    beta: float
    method: str
    """How β was bounded."""
    assumption: str
    notes: tuple[str, ...] = ()


def unbiased_bob(outcomes: tuple[int, ...]) -> Bob:
    """Bound β for any k unbiased bases: by the rows of a Gram matrix, and by the traces of a sum and its square."""
    k, d = len(outcomes), outcomes[0]
    if len(set(outcomes)) > 1:
        raise InputError(f"unbiased bases have equally many outcomes, but the tables have the sizes {outcomes}")
    if k > d + 1:
        raise InputError(f"the counts have {k} settings, but dimension {d} has at most {d + 1} unbiased bases")
    beta = min(1 + (k - 1) / math.sqrt(d), (k + (d - 1) * math.sqrt(k)) / d)
    assumption = f"that Bob measures {k} mutually unbiased bases in dimension {d}"
    return Bob(outcomes, d, beta + _ROUNDING, f"a safe bound for any {k} unbiased bases", assumption)


def given_bob(source: Source, accuracy: float | None, layout: str) -> Bob:
    """Bound β for the matrices as they are written, and add what the errors of their entries can hide."""
    reading, notes = read_tuple(source, accuracy, layout)
    settings = reading.settings
    k, d = len(settings), settings[0].dimension
    factored = list(map(_factors, settings))
    beta, method = _largest_norm([factors for factors, _ in factored])
    allowance = sum(error for _, error in factored)
    if accuracy or not all(map(_is_projective, settings)):
        # Twice, since the error of a ket enters its projector twice.
        allowance += 2 * k * reading.tolerance
    if allowance > 100 * _ROUNDING:
        method += f", plus {allowance:.1e} for entries that are accurate to {reading.accuracy:.0e}"
    outcomes = tuple(setting.outcomes for setting in settings)
    notes = [f"Bob: {note}" for note in notes]
    return Bob(outcomes, d, min(k, beta + allowance) + _ROUNDING, method, "Bob's measurements as given", tuple(notes))


def _factors(setting: Setting) -> tuple[Array, float]:
    """Return V of shape (n, d, 1) or (n, d, d), and an error, such that B(a) ⪯ V(a) V(a)* + error."""
    if setting.form == "vectors":
        return setting.rounded()[..., None], 0.0
    effects = hermitian_part(setting.effects())
    values, vectors = np.linalg.eigh(effects)
    rest = float(values[:, :-1].max(initial=0))
    if rest < 1e-5:
        return vectors[..., -1:] * np.sqrt(values[:, None, -1:].clip(0)), rest
    return apply_to_spectrum(lambda values: np.sqrt(values.clip(0)), effects), 0.0


def _is_projective(setting: Setting) -> bool:
    """Rounded entries would not be so to twelve digits, so these are meant exactly, however few digits they have."""
    if setting.form == "vectors":
        kets = setting.rounded()
        return bool(np.abs(kets @ adjoint(kets) - np.eye(len(kets))).max() < DOUBLE_ACCURACY)
    effects = setting.effects()
    return bool(np.abs(effects @ adjoint(effects) - effects).max() < DOUBLE_ACCURACY)


def _largest_norm(factors: list[Array]) -> tuple[float, str]:
    k, d = len(factors), factors[0].shape[1]
    strings = math.prod(map(len, factors))
    exact = f"exact, over all {strings:,} strings of outcomes"
    are_kets = all(each.shape[-1] == 1 for each in factors)
    if are_kets and k < d and strings * k * k <= _MAX_GRAM_WORK:
        return _largest_gram_norm([each[..., 0] for each in factors]), exact
    if strings * max(d, 4) ** 3 <= _MAX_LISTING_WORK:
        return -scan([-each @ adjoint(each) for each in factors]).floor, exact
    if not are_kets and (work := sum(map(len, factors)) ** 2 * max(d, 8) ** 3) > _MAX_OVERLAP_WORK:
        raise InputError(
            f"Bob's effects are too large: (kn)²·d³ is {work:.2g}, past the limit of {_MAX_OVERLAP_WORK:.2g}"
        )
    return _overlap_bound(factors), f"a safe bound from the overlaps, as {strings:.2g} strings are too many to list"


def _largest_gram_norm(kets: list[Array]) -> float:
    """The sum of the projectors onto some kets has the norm of their Gram matrix, which is only k×k."""
    outcomes = tuple(map(len, kets))
    every = np.concatenate(kets)
    gram, starts = every.conj() @ every.T, np.cumsum((0, *outcomes[:-1]))
    largest, strings = 0.0, math.prod(outcomes)
    for first in range(0, strings, _CHUNK):
        chosen = np.transpose(np.unravel_index(np.arange(first, min(first + _CHUNK, strings)), outcomes)) + starts
        largest = max(largest, np.linalg.eigvalsh(gram[chosen[:, :, None], chosen[:, None, :]]).max())
    return float(largest)


def _overlap_bound(factors: list[Array]) -> float:
    """Return the norm of the k×k matrix of the largest ‖V(a|x)* V(b|y)‖, which bounds every Gram matrix by blocks."""
    overlaps = np.diag([np.linalg.norm(each, 2, axis=(1, 2)).max() ** 2 for each in factors])
    for (x, first), (y, second) in combinations(enumerate(factors), 2):
        products = np.einsum("air,bis->abrs", first.conj(), second, optimize=True)
        order = None if 1 in products.shape[2:] else 2  # for a vector, the Frobenius norm is the same and much faster
        overlaps[x, y] = overlaps[y, x] = np.linalg.norm(products, order, axis=(2, 3)).max()
    return float(np.linalg.eigvalsh(overlaps)[-1])
