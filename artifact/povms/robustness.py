"""The incompatibility robustness of a tuple, between two bounds that can be checked."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from artifact.algebra.mu import conjectured_rounded_down
from artifact.errors import ComputationError, InputError
from artifact.povms.operators import Array
from artifact.povms.reading.arrangements import split_parts
from artifact.povms.reading.effects import Measurements, load_measurements
from artifact.povms.reading.formats import Source
from artifact.povms.reading.readings import Setting
from artifact.povms.solving.bracket import MAX_GAP, BoundsApartError, Bracket, Progress
from artifact.povms.solving.noise_models import Program, noise_model
from artifact.povms.solving.precise import enclose, exact_settings, to_doubles
from artifact.povms.solving.search import has_full_parent, narrow, size_limits
from artifact.rounding import decimal_text, to_float
from artifact.sdp.parameters import require_digits

BOUND_PLACES = 12
"""A bound that holds for every tuple is rounded down to so many."""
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
    compatible: bool
    """True if the upper bound is 1, so that η is 1 to within the gap. False if a witness shows that it is less."""
    dimension_lower_bound: float | None = None
    """For generalised noise, λ_{k,d}/k rounded down. By Theorem D, no k measurements in dimension d have a lower η."""
    parent: Array = field(repr=False)
    """A joint measurement G at the visibility `lower`, of shape (n_1, …, n_k, d, d).

    If n^k·max(d, 4)² is over 2.2e6, it holds one record for each string that is used: `parent["string"]` has shape
    (count, k), with outcomes from 0, and `parent["effect"]` has shape (count, d, d). Every other G_j is zero.
    """
    noise_parent: Array | None = field(repr=False)
    """For jointly measurable noise, the H_j that go with G, in the same form."""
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
    progress: Progress | None = None,
) -> Robustness:
    """Return the visibility η of a tuple, given as an array, nested lists or a path, with bounds under 1e-6 apart.

    `noise` is generalised, depolarising, random, probabilistic or jointly-measurable. With `digits`, the entries are
    taken exactly as given and SDPA-GMP solves the problem. `accuracy` replaces the error of an entry that is inferred
    from the data. `layout` says what one matrix for each setting is: columns, rows or observables.
    `progress(lower, upper, activity)` is called often, with the bounds that are proved so far.
    Raises InputError for unusable input, and ComputationError if the bounds do not meet. Unless `digits` is given,
    that error has the bounds that were reached as `lower` and `upper`.
    """
    noise = noise_model(noise)
    return robustness_of(load_measurements(measurements, accuracy, layout), noise, digits, progress)


def robustness_of(loaded: Measurements, noise: str, digits: int | None, progress: Progress | None) -> Robustness:
    if digits is None:
        result = _double_robustness(loaded, noise, progress)
    else:
        require_digits(digits)
        _require_precise_size(loaded)
        if progress:
            progress(0.0, 1.0, "SDPA-GMP")
        result = _precise_robustness(noise, loaded.given, digits)
        result = replace(result, notes=result.notes + loaded.reading_notes)
    if noise != "generalised":
        return result
    bound = conjectured_rounded_down(len(loaded.outcomes), loaded.dimension, BOUND_PLACES)
    return replace(result, dimension_lower_bound=to_float(bound))


def _double_robustness(loaded: Measurements, noise: str, progress: Progress | None) -> Robustness:
    for limit in size_limits(loaded.outcomes, loaded.dimension):
        loaded.require_within(*limit)
    program, used = _program(noise, loaded.settings)
    bracket = Bracket(program, progress)
    narrow(bracket)
    result = _result(bracket, used) if bracket.gap < MAX_GAP else _rescued(loaded, bracket)
    if not result.compatible and 1 - result.upper < loaded.tolerance:
        return replace(result, notes=loaded.notes("η is so near 1 that the errors of the entries may be the cause"))
    return replace(result, notes=loaded.notes())


def _rescued(loaded: Measurements, bracket: Bracket) -> Robustness:
    """Let SDPA-GMP solve what doubles could not, or raise an error with the bounds that they reached."""
    settings = [Setting("effects", split_parts(setting)) for setting in loaded.settings]
    try:
        _require_precise_size(loaded)
        bracket.report("SDPA-GMP")
        result = _precise_robustness(bracket.program.noise, settings, _LEAST_DIGITS)
    except (InputError, ComputationError) as error:
        reason = "the tuple is too large for SDPA-GMP" if isinstance(error, InputError) else error
        message = f"double precision did not bring the bounds within {MAX_GAP:g}, and {reason}"
        raise BoundsApartError(message, bracket.lower, bracket.upper) from error
    return replace(result, eta_text=None, lower_text=None, upper_text=None)


def _require_precise_size(loaded: Measurements) -> None:
    entries = loaded.dimension**2
    loaded.require_within("SDPA-GMP", "(kn + 1)·d²", (sum(loaded.outcomes) + 1) * entries, _MAX_PRECISE_WITNESS)
    loaded.require_within("SDPA-GMP", "n^k·d²", math.prod(loaded.outcomes) * entries, _MAX_PRECISE_PARENT)


def _precise_robustness(noise: str, given: list[Setting], digits: int) -> Robustness:
    settings, change = exact_settings(given)
    exact, used = _program(noise, settings)
    enclosure = enclose(exact, max(digits, _LEAST_DIGITS))
    program = replace(exact, effects=to_doubles(exact.effects))
    bracket = Bracket(program)
    bracket.offer(program, enclosure.iterate)
    if not bracket.gap < MAX_GAP:
        raise ComputationError("the parent and the witness do not survive rounding to doubles")
    eta = (enclosure.lower + enclosure.upper) / 2
    note = f"the entries are not exactly a measurement; the digits are those of a tuple within {change:.1e} of them"
    return replace(
        _result(bracket, used),
        eta=float(eta),
        compatible=enclosure.upper == 1,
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


def _result(bracket: Bracket, used: list[Array]) -> Robustness:
    """Put the unused outcomes back: a parent never gives them, and the witness treats each like a used one."""
    program, parent, witness = bracket.program, bracket.parent, bracket.witness
    if not parent or not witness or bracket.gap < 0:
        raise ComputationError(f"the bounds {bracket.lower} and {bracket.upper} do not enclose a value")
    among_used = np.unravel_index(parent.indices, program.outcomes)
    strings = np.transpose([np.flatnonzero(mask)[own] for mask, own in zip(used, among_used, strict=True)])
    outcomes = tuple(map(len, used))
    has_noise_parent = program.noise == "jointly-measurable"
    parts = [w[mask.cumsum() - 1] for w, mask in zip(program.by_setting(witness.matrices[:-1]), used, strict=True)]
    return Robustness(
        noise=program.noise,
        eta=(parent.lower + witness.upper) / 2,
        lower=parent.lower,
        upper=witness.upper,
        compatible=witness.upper == 1,
        parent=_joint_array(outcomes, strings, parent.effects),
        noise_parent=_joint_array(outcomes, strings, parent.operator_noise) if has_noise_parent else None,
        witness=np.concatenate([*parts, witness.matrices[-1:]]),
    )


def _joint_array(outcomes: tuple[int, ...], strings: Array, effects: Array) -> Array:
    """Return the effects over all strings if those are few enough, and otherwise as records."""
    d = effects.shape[-1]
    if has_full_parent(outcomes, d):
        full = np.zeros((*outcomes, d, d), effects.dtype)
        full[tuple(strings.T)] = effects
        return full
    records = np.empty(len(strings), [("string", np.int64, (len(outcomes),)), ("effect", effects.dtype, (d, d))])
    records["string"], records["effect"] = strings, effects
    return records
