"""A valid tuple of measurements, from data that are valid only as far as their digits go."""

import os
from dataclasses import dataclass

import numpy as np

from artifact.errors import InputError
from artifact.measurements.formats import Source, read_settings, require_settings, require_size
from artifact.measurements.operators import Array, adjoint, hermitian_part, normalised, positive_part

DOUBLE_ACCURACY = 1e-12
"""Doubles that come out of a computation have lost a few digits."""

MAX_OUTCOMES = 1024

_SINGLE_ACCURACY = 1e-6
_MAX_ACCURACY = 1e-2


@dataclass(frozen=True)
class Measurements:
    settings: list[Array]
    """The effects of each setting, of shape (n_x, d, d): a measurement up to the rounding of doubles."""
    given: list[Array]
    """What `read_settings` returned, before any rounding or mending."""
    tolerance: float
    """How far an effect may be from the one that was meant, in the Frobenius norm."""
    notes: tuple[str, ...]

    @property
    def outcomes(self) -> tuple[int, ...]:
        return tuple(map(len, self.settings))

    @property
    def dimension(self) -> int:
        return self.settings[0].shape[-1]

    def require_within(self, task: str, formula: str, size: int, limit: int) -> None:
        """Refuse a task whose size, which is `formula` for this tuple, is past its limit."""
        if size > limit:
            raise InputError(
                f"too large for {task}: with k = {len(self.settings)}, n = {max(self.outcomes)} and "
                f"d = {self.dimension}, {formula} is {size:.2g}, past the limit of {limit:.2g}"
            )

    def padded(self) -> Array:
        """Return shape (k, n, d, d), with zero effects where a setting has fewer outcomes."""
        n = max(self.outcomes)
        require_size(len(self.settings) * n * self.dimension**2)
        return np.array([np.pad(effects, [(0, n - len(effects)), (0, 0), (0, 0)]) for effects in self.settings])


def load_measurements(source: Source, accuracy: float | None = None) -> Measurements:
    """Read a tuple, refuse what the accuracy of its entries cannot explain, and mend the rest."""
    if accuracy is not None and not 0 < accuracy <= _MAX_ACCURACY:
        raise InputError(f"the accuracy must be positive and at most {_MAX_ACCURACY}, not {accuracy}")
    try:
        return _validated(read_settings(source), accuracy)
    except InputError as error:
        if isinstance(source, str | os.PathLike):
            raise InputError(f"{source}: {error}") from None
        raise


def effect_parts(setting: Array) -> tuple[Array, Array]:
    """Return the real and imaginary parts of a setting's effects, in its own arithmetic. A basis gives projectors."""
    if setting.ndim == 4:
        return setting[..., 0], setting[..., 1]
    real, imaginary = setting.T[..., None]
    return real * real.mT + imaginary * imaginary.mT, imaginary * real.mT - real * imaginary.mT


def _validated(given: list[Array], accuracy: float | None) -> Measurements:
    require_settings(len(given))
    d = given[0].shape[-2]
    require_size(sum(map(len, given)) * d * d)
    if max(map(len, given)) > MAX_OUTCOMES:
        raise InputError(f"too large: a setting has more outcomes than the limit of {MAX_OUTCOMES}")
    rounded = [setting.astype(float) for setting in given]
    for x, setting in enumerate(rounded, 1):
        _require_plausible(setting, d, f"setting {x}")
    accuracy = accuracy or _accuracy(np.concatenate([setting.ravel() for setting in rounded]))
    tolerance = accuracy * max(d, *map(len, given))
    is_real = not any(setting[..., 1].any() for setting in rounded)
    settings, change = [], 0.0
    for x, setting in enumerate(rounded, 1):
        real, imaginary = effect_parts(setting)
        effects = real if is_real else real + 1j * imaginary
        _require_measurement(effects, tolerance, f"setting {x}", is_basis=setting.ndim == 3)
        settings.append(normalised(positive_part(hermitian_part(effects))))
        change = max(change, np.abs(settings[-1] - effects).max())
    note = f"the entries are taken as accurate to {accuracy:.0e}, and were mended by up to {change:.1e}"
    return Measurements(settings, given, tolerance, (note,) if change > DOUBLE_ACCURACY else ())


def _require_plausible(setting: Array, d: int, place: str) -> None:
    if setting.shape[-2] != d:
        raise InputError(f"{place}: dimension {setting.shape[-2]}, but setting 1 has dimension {d}")
    for index in np.argwhere(~(np.abs(setting) <= 1e6))[:1]:
        outcome = index[0 if setting.ndim == 4 else 1] + 1
        cause = "NaN" if np.isnan(setting[tuple(index)]) else f"{setting[tuple(index)]:g}, far outside [-1, 1]"
        raise InputError(f"{place}, outcome {outcome}: an entry is {cause}")


def _accuracy(entries: Array) -> float:
    """Infer the accuracy from the digits that the entries use. Singles, written as text, use up to nine."""
    entries = np.abs(entries[np.abs(entries) > 1e-30])
    if np.array_equal(entries, entries.astype(np.float32)):
        return _SINGLE_ACCURACY
    mantissas = entries / 10 ** np.ceil(np.log10(entries))
    for digits, accuracy in (9, _SINGLE_ACCURACY), (10, 1e-10), (11, 1e-11):
        if np.all(np.abs(mantissas - mantissas.round(digits)) < 3e-16):
            return accuracy
    return DOUBLE_ACCURACY


def _require_measurement(effects: Array, tolerance: float, place: str, is_basis: bool) -> None:
    def refuse(cause: str) -> InputError:
        return InputError(f"{cause}, beyond the tolerance {tolerance:.1e}; for rougher data, state their accuracy")

    asymmetry = np.abs(effects - adjoint(effects)).max(axis=(1, 2))
    if asymmetry.max() > tolerance:
        raise refuse(f"{place}, outcome {asymmetry.argmax() + 1}: not Hermitian: off by {asymmetry.max():.1e}")
    least = np.linalg.eigvalsh(hermitian_part(effects))[:, 0]
    if least.min() < -tolerance:
        raise refuse(f"{place}, outcome {least.argmin() + 1}: not positive: an eigenvalue is {least.min():.1e}")
    excess = effects.sum(axis=0) - np.eye(effects.shape[-1])
    # However wide the tolerance, the sum must be near enough to the identity to be inverted.
    if np.abs(excess).max() > tolerance or np.linalg.norm(excess) > 0.5:
        cause = (
            "three axes mean one basis for each setting, but the columns are not orthonormal"
            if is_basis
            else "the effects do not sum to the identity"
        )
        raise refuse(f"{place}: {cause}: off by {np.abs(excess).max():.1e}")
