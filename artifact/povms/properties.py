"""What a tuple of measurements is: projective, pairwise unbiased, an algebraic or a spectral k-UM."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, reduce
from itertools import permutations

import numpy as np

from artifact.algebra.mu import mu
from artifact.povms.limits import MAX_ENTRIES
from artifact.povms.operators import Array, along_axis, traces
from artifact.povms.reading.effects import Measurements, load_measurements
from artifact.povms.reading.formats import Source

_MAX_WORK = 4 * 10**11
_MAX_MEMORY = 10**8
_SAMPLED_STRINGS = 200
_MAX_SAMPLING_WORK = 4 * 10**9

_Candidate = tuple[float, str]


@dataclass(frozen=True, kw_only=True)
class Residual:
    """The worst violation of one identity."""

    value: float
    tolerance: float
    """The most that the accuracy of the entries explains."""
    where: str
    """Settings and outcomes count from 1."""


@dataclass(frozen=True, kw_only=True)
class Properties:
    """Each verdict holds to the accuracy of the data. It is None if its test was left out, and no other decides it."""

    dimension: int
    ranks: tuple[tuple[int, ...], ...]
    """Of each effect of each setting."""
    projective: bool
    pairwise_unbiased: bool | None
    algebraic: bool | None
    spectral: bool | None
    residuals: dict[str, Residual]
    """Under the names of the verdicts, for the tests that were made."""
    left_out: tuple[str, ...]
    """The names of the tests that were too large."""
    largest_selected_sum: float | None
    """max_j ‖Σ_x A(j_x|x)‖, unless the spectral test was left out."""
    largest_zero: float
    """λ_{k,n}, which that norm equals for a spectral k-UM."""
    excess_over_lambda: Residual | None = None
    """By how much one selected sum exceeds λ, if one was sought in place of the spectral test, and was found."""
    notes: tuple[str, ...]
    """How the input was mended, if it was, which tests were left out, and how the input was read."""


def check(measurements: Source, *, accuracy: float | None = None, layout: str = "columns") -> Properties:
    """Say what a tuple is, given as an array, nested lists or a path. Raise InputError if it is not a valid one.

    `accuracy` replaces the error of an entry that is inferred from the data. `layout` says what one matrix for each
    setting is: columns, rows or observables.
    """
    return properties_of(load_measurements(measurements, accuracy, layout))


def properties_of(loaded: Measurements) -> Properties:
    k, n, d = len(loaded.outcomes), max(loaded.outcomes), loaded.dimension
    left_out = _too_large(k, n, d)
    zeros = sorted(float(zero.real) for zero, count in mu(k, n).complex_roots() for _ in range(count))

    # No identity has more than k + 1 factors. In the algebraic one, each of (k − 1)! products also has k − 2
    # neighbouring pairs that an error in one factor leaves alone, and an unbiased pair has norm 1/√n.
    tolerance = (k + 1) * loaded.tolerance
    residuals = {"projective": _worst(_projective(loaded.settings), tolerance)}
    if "pairwise_unbiased" not in left_out:
        residuals["pairwise_unbiased"] = _worst(_pairwise(loaded.padded()), tolerance)
    if "algebraic" not in left_out:
        growth = math.factorial(k - 1) / n ** ((k - 2) / 2)
        residuals["algebraic"] = _worst(_algebraic(loaded.padded()), tolerance * growth)
    largest_selected_sum = None
    if "spectral" not in left_out:
        spectra = _selected_spectra(loaded.padded())
        deviations = np.abs(spectra - np.take(zeros, np.arange(d) * n // d)).max(axis=-1)
        residuals["spectral"] = _worst([_largest(deviations, "outcomes {}")], tolerance)
        largest_selected_sum = float(spectra.max())

    small = {name: residual.value <= residual.tolerance for name, residual in residuals.items()}
    ranks = tuple(
        tuple(np.sum(np.linalg.eigvalsh(setting) > loaded.tolerance, axis=1).tolist()) for setting in loaded.settings
    )
    # Both definitions, and unbiasedness, need or imply projectors of one rank.
    has_one_rank = min(loaded.outcomes) == n and all(np.all(traces(s).round() == d / n) for s in loaded.settings)
    eligible = min(k, n) >= 2 and small["projective"] and has_one_rank
    omissions = [f"the {name.replace('_', ' ')} test was left out: {reason}" for name, reason in left_out.items()]
    algebraic = _all_hold(eligible, small.get("pairwise_unbiased"), small.get("algebraic"))
    spectral = _all_hold(eligible, small.get("spectral"))
    # By Theorem B the two are one notion. Only a no carries over: nothing bounds one residual by the other.
    excess = None
    if algebraic is None and spectral is None:
        excess = _excess_over(zeros[-1], loaded.settings, tolerance)
    if None in (algebraic, spectral) and (excess or False in (algebraic, spectral)):
        algebraic = spectral = False
        reason = f"the selected sum at {excess.where} exceeds λ" if excess else "another test fails"
        omissions.append(f"{reason}, so by Theorem B the tuple is neither kind of k-UM")
    return Properties(
        dimension=d,
        ranks=ranks,
        projective=small["projective"],
        pairwise_unbiased=_all_hold(eligible, small.get("pairwise_unbiased")),
        algebraic=algebraic,
        spectral=spectral,
        residuals=residuals,
        left_out=tuple(left_out),
        largest_selected_sum=largest_selected_sum,
        largest_zero=zeros[-1],
        excess_over_lambda=excess,
        notes=loaded.notes(*omissions),
    )


def _too_large(k: int, n: int, d: int) -> dict[str, str]:
    """Return the tests that are past a limit, each with the reason."""
    product = max(d, 32) ** 3
    padding = ("k·n·d²", k * n * d * d, MAX_ENTRIES)
    sizes = {
        "pairwise_unbiased": [("k·(k − 1)·n²·max(d, 32)³", k * (k - 1) * n * n * product, _MAX_WORK), padding],
        "algebraic": [
            ("k·(n + 1)^k·max(d, 32)³", k * (n + 1) ** k * product, _MAX_WORK),
            ("((n + 1)^k − n^k)·d²", ((n + 1) ** k - n**k) * d * d, _MAX_MEMORY),
            padding,
        ],
        "spectral": [
            ("k·n^k·max(d, 32)³", k * n**k * product, _MAX_WORK),
            ("n^(k − 1)·d²", n ** (k - 1) * d * d, _MAX_MEMORY),
            padding,
        ],
    }
    reasons: dict[str, str] = {}
    for test, limits in sizes.items():
        for formula, size, limit in limits:
            if size > limit:
                reasons.setdefault(test, f"{formula} is {size:.2g}, past the limit of {limit:.2g}")
    return reasons


def _all_hold(*conditions: bool | None) -> bool | None:
    """One that fails decides, even if another is unknown."""
    if False in conditions:
        return False
    return None if None in conditions else True


def _worst(candidates: Iterable[_Candidate], tolerance: float) -> Residual:
    value, where = max(candidates, key=lambda candidate: candidate[0], default=(0.0, "nowhere"))
    return Residual(value=value, tolerance=tolerance, where=where)


def _largest(values: Array, place: str) -> _Candidate:
    outcomes = np.unravel_index(values.argmax(), values.shape)
    return float(values.max()), place.format(", ".join(str(a + 1) for a in outcomes))


def _norms(matrices: Array) -> Array:
    return np.linalg.norm(matrices, axis=(-2, -1))


def _projective(effects: list[Array]) -> Iterator[_Candidate]:
    """A² = A."""
    for x, setting in enumerate(effects, 1):
        yield _largest(_norms(setting @ setting - setting), f"setting {x}, outcome {{}}")


def _pairwise(effects: Array) -> Iterator[_Candidate]:
    """A B A = A/n, for effects of different settings."""
    for (x, first), (y, second) in permutations(enumerate(effects, 1), 2):
        norms = np.array([_norms(effect @ second @ effect - effect / len(first)) for effect in first])
        yield _largest(norms, f"settings {x}, {y}, outcomes {{}}")


def _algebraic(effects: Array) -> Iterator[_Candidate]:
    """A (Σ over all orders of the product of one effect from each other setting) A = (k − 1)!/n^(k−1) A."""
    k, n, d, _ = effects.shape

    @cache
    def all_orders(settings: frozenset[int]) -> Array:
        if not settings:
            return np.eye(d).reshape((1,) * k + (d, d))
        return reduce(np.add, (along_axis(effects[x], x, k) @ all_orders(settings - {x}) for x in settings))

    constant = math.factorial(k - 1) / n ** (k - 1)
    for x, setting in enumerate(effects):
        middle = all_orders(frozenset(range(k)) - {x})
        norms = np.concatenate([_norms(effect @ middle @ effect - constant * effect) for effect in setting], axis=x)
        yield _largest(norms, f"setting {x + 1}, outcomes {{}}")


def _selected_spectra(effects: Array) -> Array:
    """Return the eigenvalues of Σ_x A(j_x|x), in ascending order, for each string j."""
    k = len(effects)
    others = sum(along_axis(effects[x], x, k) for x in range(1, k))
    return np.concatenate([np.linalg.eigvalsh(along_axis(effect[None], 0, k) + others) for effect in effects[0]])


def _excess_over(largest_zero: float, settings: list[Array], tolerance: float) -> Residual | None:
    """Try some strings for a selected sum that exceeds λ by more than errors in its k effects could explain."""
    k, n, d = len(settings), len(settings[0]), settings[0].shape[-1]
    count = min(_SAMPLED_STRINGS, _MAX_SAMPLING_WORK // d**3)
    for string in np.random.default_rng(0).integers(n, size=(count, k)):
        selected = np.sum([setting[a] for setting, a in zip(settings, string, strict=True)], axis=0)
        excess = float(np.linalg.eigvalsh(selected)[-1]) - largest_zero
        if excess > tolerance:
            return Residual(value=excess, tolerance=tolerance, where="outcomes " + ", ".join(map(str, string + 1)))
    return None
