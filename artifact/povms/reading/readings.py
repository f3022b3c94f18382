"""One way to read the data as a tuple, and how far it is from a valid one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Literal

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import MAX_OUTCOMES, require_settings, require_size
from artifact.povms.operators import Array, adjoint, hermitian_part
from artifact.povms.reading.arrangements import Arrangement, Variable

LAYOUTS = {
    "columns": "bases with their vectors in columns",
    "rows": "bases with their vectors in rows",
    "observables": "observables O with the effects (1 + O)/2 and (1 - O)/2",
}
MAX_ACCURACY = 1e-2

_MAX_SMALL_ERROR = 0.05


@dataclass(frozen=True)
class Setting:
    """One setting with its entries as given. Their last axis holds the real and the imaginary part."""

    form: Literal["effects", "vectors", "observable"]
    entries: Array
    """Of shape (n, d, d, 2), (n, d, 2) or (d, d, 2)."""

    @property
    def outcomes(self) -> int:
        return 2 if self.form == "observable" else len(self.entries)

    @property
    def dimension(self) -> int:
        return self.entries.shape[1]

    def effect_parts(self, convert: Callable[[Array], Array]) -> tuple[Array, Array]:
        """Return the real and imaginary parts of the effects, in the arithmetic that `convert` gives the entries."""
        real, imaginary = np.moveaxis(convert(self.entries), -1, 0)
        if self.form == "effects":
            return real, imaginary
        if self.form == "observable":
            one = np.eye(self.dimension, dtype=int)
            return np.array([one + real, one - real]) / 2, np.array([imaginary, -imaginary]) / 2
        real, imaginary = real[..., None], imaginary[..., None]
        return real * real.mT + imaginary * imaginary.mT, imaginary * real.mT - real * imaginary.mT

    def effects(self) -> Array:
        real, imaginary = self.effect_parts(lambda entries: entries.astype(float))
        return real + 1j * imaginary

    def is_near(self, other: "Setting", tolerance: float) -> bool:
        if self.form == other.form and np.array_equal(self.entries, other.entries):  # which spares forming the effects
            return True
        return bool(np.abs(self.effects() - other.effects()).max() <= tolerance)

    def rounded(self) -> Array:
        """Return the entries as complex doubles."""
        return self.entries.astype(float) @ [1, 1j]


@dataclass(frozen=True)
class Defect:
    message: str
    size: float = math.inf
    is_small: bool = False
    """Whether rougher entries could explain it."""


@dataclass(frozen=True, eq=False)
class Reading:
    variable: Variable
    arrangement: Arrangement
    layout: str | None
    """None if the data are effects or kets, which need no layout."""
    accuracy: float

    def __str__(self) -> str:
        origin = f"the variable {self.variable.name}, " if self.variable.name else ""
        first = self.arrangement.settings[0]
        content = LAYOUTS[self.layout] if self.layout else "kets" if first.shape[1] > first.shape[2] else "effects"
        return f"{content}, from {origin}{self.arrangement.order}"

    @cached_property
    def settings(self) -> list[Setting]:
        return [self._setting(entries) for entries in self.arrangement.settings]

    @property
    def tolerance(self) -> float:
        """How far an effect may be from the one that was meant, in the Frobenius norm."""
        return self.accuracy * self._extent

    @cached_property
    def defect(self) -> Defect | None:
        """Why this is no valid tuple: the first gross error, or else the first one beyond the tolerance."""
        try:
            self._require_plausible()
        except InputError as error:
            return Defect(str(error))
        small = []
        for x, setting in enumerate(self.settings, 1):
            for cause, error_size in _errors(setting, f"setting {x}", self.layout, self.tolerance):
                if error_size > min(MAX_ACCURACY * self._extent, _MAX_SMALL_ERROR):
                    return Defect(cause, error_size)
                small.append(Defect(cause, error_size, is_small=True))
        return small[0] if small else None

    def gives_same_tuple(self, other: "Reading") -> bool:
        shapes, other_shapes = ([(s.outcomes, s.dimension) for s in reading.settings] for reading in (self, other))
        if shapes != other_shapes:
            return False
        pairs = zip(self.settings, other.settings, strict=True)
        return all(ours.is_near(theirs, self.tolerance) for ours, theirs in pairs)

    def has_unbiased_bases(self) -> bool:
        if len(self.settings) < 2 or any(setting.form != "vectors" for setting in self.settings):
            return False
        for first, second in combinations([setting.rounded() for setting in self.settings], 2):
            overlaps = np.abs(first @ adjoint(second)) ** 2
            if np.abs(overlaps - 1 / first.shape[1]).max() > self.tolerance:
                return False
        return True

    def has_unsharp_observables(self) -> bool:
        observables = [setting.rounded() for setting in self.settings if setting.form == "observable"]
        return any(np.abs(each @ each - np.eye(len(each))).max() > 2 * self.tolerance for each in observables)

    @property
    def _extent(self) -> int:
        return max(self.settings[0].dimension, *(setting.outcomes for setting in self.settings))

    def _setting(self, entries: Array) -> Setting:
        if entries.ndim == 4:
            is_square = entries.shape[1] == entries.shape[2]
            return Setting("effects", entries) if is_square else Setting("vectors", entries[:, :, 0])
        if self.layout == "observables":
            return Setting("observable", entries)
        return Setting("vectors", entries if self.layout == "rows" else entries.swapaxes(0, 1))

    def _require_plausible(self) -> None:
        require_settings(len(self.arrangement.settings))
        d = self.settings[0].dimension
        outcomes = [setting.outcomes for setting in self.settings]
        are_vectors = all(setting.form == "vectors" for setting in self.settings)
        require_size((max if are_vectors else sum)(outcomes) * d * d)  # steering needs no effects of vectors
        if max(outcomes) > MAX_OUTCOMES:
            raise InputError(f"too large: a setting has more outcomes than the limit of {MAX_OUTCOMES}")
        for x, setting in enumerate(self.settings, 1):
            if setting.dimension != d:
                raise InputError(f"setting {x}: dimension {setting.dimension}, but setting 1 has dimension {d}")
            entries = setting.entries.astype(float)
            for index in np.argwhere(~(np.abs(entries) <= 1e6))[:1]:
                entry = entries[tuple(index)]
                cause = "NaN" if np.isnan(entry) else f"{entry:g}, far outside [-1, 1]"
                part = "row" if setting.form == "observable" else "outcome"
                raise InputError(f"setting {x}, {part} {index[0] + 1}: an entry is {cause}")


def _errors(setting: Setting, place: str, layout: str | None, tolerance: float) -> Iterator[tuple[str, float]]:
    """Yield each condition on a measurement that the setting misses by more than the tolerance, and by how much."""
    if setting.form == "observable":
        observable = setting.rounded()
        if (asymmetry := np.abs(observable - adjoint(observable)).max()) > tolerance:
            yield f"{place}: the observable is not Hermitian: off by {asymmetry:.1e}", asymmetry
        if (norm := np.abs(np.linalg.eigvalsh(hermitian_part(observable))).max()) > 1 + tolerance:
            yield f"{place}: the observable has an eigenvalue outside [-1, 1] by {norm - 1:.1e}", norm - 1
        return
    if setting.form == "vectors":
        vectors = setting.rounded()
        total = vectors.T @ vectors.conj()
        cause = f"three axes mean one basis for each setting, but the {layout} are not orthonormal"
        cause = cause if layout else "the projectors onto the kets do not sum to the identity"
    else:
        effects = setting.rounded()
        asymmetries = np.abs(effects - adjoint(effects)).max(axis=(1, 2))
        if (worst := asymmetries.max()) > tolerance:
            yield f"{place}, outcome {asymmetries.argmax() + 1}: not Hermitian: off by {worst:.1e}", worst
        least = np.linalg.eigvalsh(hermitian_part(effects))[:, 0]
        if (worst := least.min()) < -tolerance:
            yield f"{place}, outcome {least.argmin() + 1}: not positive: an eigenvalue is {worst:.1e}", -worst
        total = effects.sum(axis=0)
        cause = "the effects do not sum to the identity"
    excess = total - np.eye(setting.dimension)
    message = f"{place}: {cause}: off by {np.abs(excess).max():.1e}"
    # However wide the tolerance, the sum must be near enough to the identity to be inverted.
    if np.linalg.norm(excess) > 0.5:
        yield message, float(np.linalg.norm(excess))
    elif np.abs(excess).max() > tolerance:
        yield message, np.abs(excess).max()
