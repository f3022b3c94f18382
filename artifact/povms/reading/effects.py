"""A valid tuple of measurements, from data that are valid only as far as their digits go."""

from dataclasses import dataclass

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import require_size
from artifact.povms.operators import Array, hermitian_part, normalised, positive_part
from artifact.povms.reading.choice import DOUBLE_ACCURACY, choose_reading
from artifact.povms.reading.formats import Source, naming, read_variables
from artifact.povms.reading.readings import LAYOUTS, MAX_ACCURACY, Reading, Setting


@dataclass(frozen=True)
class Measurements:
    settings: list[Array]
    """The effects of each setting, of shape (n_x, d, d): a measurement up to the rounding of doubles."""
    given: list[Setting]
    """The same before any rounding or mending."""
    tolerance: float
    """How far an effect may be from the one that was meant, in the Frobenius norm."""
    mending_notes: tuple[str, ...]
    reading_notes: tuple[str, ...]
    """How the input was read, and which other readings fit."""

    @property
    def outcomes(self) -> tuple[int, ...]:
        return tuple(map(len, self.settings))

    @property
    def dimension(self) -> int:
        return self.settings[0].shape[-1]

    def notes(self, *more: str) -> tuple[str, ...]:
        return (*self.mending_notes, *more, *self.reading_notes)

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


def load_measurements(source: Source, accuracy: float | None = None, layout: str = "columns") -> Measurements:
    """Read a tuple, refuse what the accuracy of its entries cannot explain, and mend the rest."""
    reading, notes = read_tuple(source, accuracy, layout)
    with naming(source):
        require_size(sum(setting.outcomes * setting.dimension**2 for setting in reading.settings))
    return _mended(reading, notes)


def read_tuple(source: Source, accuracy: float | None, layout: str) -> tuple[Reading, list[str]]:
    """Return a valid tuple with its entries as given, and notes on how it was read."""
    require_accuracy(accuracy)
    if (layout := str(layout).lower()) not in LAYOUTS:
        raise InputError(f"unknown layout {layout!r}; choose from {', '.join(LAYOUTS)}")
    with naming(source):
        return choose_reading(read_variables(source), layout, accuracy)


def require_accuracy(accuracy: float | None) -> None:
    if accuracy is not None and not 0 < accuracy <= MAX_ACCURACY:
        raise InputError(f"the accuracy must be positive and at most {MAX_ACCURACY}, not {accuracy}")


def _mended(reading: Reading, reading_notes: list[str]) -> Measurements:
    rounded = [setting.effects() for setting in reading.settings]
    if not any(effects.imag.any() for effects in rounded):
        rounded = [effects.real for effects in rounded]
    settings = [normalised(positive_part(hermitian_part(effects))) for effects in rounded]
    change = max(np.abs(after - before).max() for before, after in zip(rounded, settings, strict=True))
    note = f"the entries are taken as accurate to {reading.accuracy:.0e}, and were mended by up to {change:.1e}"
    mending_notes = (note,) if change > DOUBLE_ACCURACY else ()
    return Measurements(settings, reading.settings, reading.tolerance, mending_notes, tuple(reading_notes))
