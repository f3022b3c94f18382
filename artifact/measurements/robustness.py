"""The incompatibility robustness of a tuple, between two bounds that can be checked."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from artifact.errors import ComputationError, InputError
from artifact.measurements.arrangements import split_parts
from artifact.measurements.effects import Measurements, load_measurements
from artifact.measurements.formats import Source
from artifact.measurements.operators import Array
from artifact.measurements.precise import enclose, exact_settings, to_doubles
from artifact.measurements.program import Program, noise_model
from artifact.measurements.readings import Setting
from artifact.measurements.repair import Bounds, repair
from artifact.measurements.splitting import iterates
from artifact.rounding import decimal_text
from artifact.sdp.parameters import require_digits

MAX_GAP = 1e-6

_FIRST_GAP = 1e-9
"""A second round is cheap, and gives a symmetric tuple many more digits."""
_MAX_PARENT = 2_200_000
_MAX_PRECISE_PARENT = 10_000
_MAX_PRECISE_WITNESS = 1000
_LEAST_DIGITS = 12
"""SDPA-GMP is never asked for fewer, so that its points can be repaired in doubles."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Robustness:
    """The largest visibility η at which a tuple is jointly measurable: 1 if it is compatible, less if it is not."""

    noise: str
    eta: float
    lower: float
    upper: float
    parent: Array = field(repr=False)
    """A joint measurement G at the visibility `lower`, of shape (n_1, …, n_k, d, d)."""
    noise_parent: Array | None = field(repr=False)
    """For jointly measurable noise, the H_j that go with G."""
    witness: Array = field(repr=False)
    """Every W(a|x), setting after setting, and then Y. `upper` is Tr Y / Σ Tr W(a|x) A(a|x)."""
    eta_text: str | None = None
    """With `digits`: η, and exact bounds rounded outwards, to that many decimal places."""
    lower_text: str | None = None
    upper_text: str | None = None
    notes: tuple[str, ...] = ()
    """How the input was mended, if it was, and how it was read. The bounds are for the mended tuple."""


def robustness(
    measurements: Source,
    noise: str = "generalised",
    *,
    digits: int | None = None,
    accuracy: float | None = None,
    layout: str = "columns",
) -> Robustness:
    """Return the visibility η of a tuple, given as an array, nested lists or a path, with bounds under 1e-6 apart.

    `noise` is generalised, depolarising, random, probabilistic or jointly-measurable. With `digits`, the entries are
    taken exactly as given and SDPA-GMP solves the problem. `accuracy` replaces the error of an entry that is inferred
    from the data. `layout` says what one matrix for each setting is: columns, rows or observables.
    Raises InputError for unusable input, and ComputationError if the bounds do not meet.
    """
    noise = noise_model(noise)
    return robustness_of(load_measurements(measurements, accuracy, layout), noise, digits)


def robustness_of(loaded: Measurements, noise: str, digits: int | None) -> Robustness:
    if digits is not None:
        require_digits(digits)
        _require_precise_size(loaded)
        result = _precise_robustness(noise, loaded.given, digits)
        return replace(result, notes=result.notes + loaded.reading_notes)
    size = math.prod(loaded.outcomes) * max(loaded.dimension, 4) ** 2
    loaded.require_within("the robustness", "n^k·max(d, 4)²", size, _MAX_PARENT)
    program, used = _program(noise, loaded.settings)
    for round_, iterate in enumerate(iterates(program)):
        bounds = repair(program, iterate)
        if bounds.upper - bounds.lower < (MAX_GAP if round_ else _FIRST_GAP):
            return replace(_result(program, used, bounds), notes=loaded.notes())
    try:
        _require_precise_size(loaded)
    except InputError as error:
        raise ComputationError(
            f"SCS did not bring the bounds within {MAX_GAP:g}, and the tuple is too large for SDPA-GMP. "
            "Effects that are nearly zero, or nearly commute, are the usual cause"
        ) from error
    result = _precise_robustness(
        noise, [Setting("effects", split_parts(setting)) for setting in loaded.settings], _LEAST_DIGITS
    )
    return replace(result, eta_text=None, lower_text=None, upper_text=None, notes=loaded.notes())


def _require_precise_size(loaded: Measurements) -> None:
    entries = loaded.dimension**2
    loaded.require_within("SDPA-GMP", "(kn + 1)·d²", (sum(loaded.outcomes) + 1) * entries, _MAX_PRECISE_WITNESS)
    loaded.require_within("SDPA-GMP", "n^k·d²", math.prod(loaded.outcomes) * entries, _MAX_PRECISE_PARENT)


def _precise_robustness(noise: str, given: list[Setting], digits: int) -> Robustness:
    settings, change = exact_settings(given)
    exact, used = _program(noise, settings)
    enclosure = enclose(exact, max(digits, _LEAST_DIGITS))
    program = replace(exact, effects=to_doubles(exact.effects))
    bounds = repair(program, enclosure.iterate)
    if not bounds.upper - bounds.lower < MAX_GAP:
        raise ComputationError("the parent and the witness do not survive rounding to doubles")
    eta = (enclosure.lower + enclosure.upper) / 2
    note = f"the entries are not exactly a measurement; the digits are those of a tuple within {change:.1e} of them"
    return replace(
        _result(program, used, bounds),
        eta=float(eta),
        eta_text=decimal_text(eta, digits),
        lower_text=decimal_text(enclosure.lower, digits, "down"),
        upper_text=decimal_text(enclosure.upper, digits, "up"),
        notes=(note,) if change else (),
    )


def _program(noise: str, settings: list[Array]) -> tuple[Program, list[Array]]:
    """Leave out zero effects, which spoil strict feasibility and matter only to random noise. Say which are used."""
    used = [(effects != 0).any(axis=(1, 2)) | (noise == "random") for effects in settings]
    outcomes = tuple(int(mask.sum()) for mask in used)
    return Program(noise, outcomes, np.concatenate(settings)[np.concatenate(used)]), used


def _result(program: Program, used: list[Array], bounds: Bounds) -> Robustness:
    """Put the unused outcomes back: a parent never gives them, and the witness treats each like a used one."""
    d = program.dimension

    def over_all_strings(operators: Array) -> Array:
        full = np.zeros((*map(len, used), d, d), operators.dtype)
        full[np.ix_(*used)] = operators.reshape(*program.outcomes, d, d)
        return full

    witness = [w[mask.cumsum() - 1] for w, mask in zip(program.by_setting(bounds.witness[:-1]), used, strict=True)]
    return Robustness(
        noise=program.noise,
        eta=(bounds.lower + bounds.upper) / 2,
        lower=bounds.lower,
        upper=bounds.upper,
        parent=over_all_strings(bounds.parent),
        noise_parent=over_all_strings(bounds.operator_noise) if program.noise == "jointly-measurable" else None,
        witness=np.concatenate([*witness, bounds.witness[-1:]]),
    )
