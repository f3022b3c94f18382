"""Choosing one reading of the data, and saying which it was and what else would have fitted."""

from collections.abc import Iterator, Sequence

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import MAX_OUTCOMES, MAX_SETTINGS
from artifact.povms.reading.arrangements import Arrangement, Variable
from artifact.povms.reading.assemblages import holds_assemblage
from artifact.povms.reading.readings import LAYOUTS, Reading

DOUBLE_ACCURACY = 1e-12
"""Doubles that come out of a computation have lost a few digits."""

_SINGLE_ACCURACY = 1e-6
_MAX_LISTED = 12


def choose_reading(variables: list[Variable], layout: str, accuracy: float | None) -> tuple[Reading, list[str]]:
    """Return the valid reading in the format's own order of axes, or else the only other one, with notes on it."""
    readings = list(_readings(variables, accuracy))
    allowed = [reading for reading in readings if reading.layout in (None, layout)]
    fitting = [reading for reading in readings if not reading.defect]
    candidates = [reading for reading in allowed if not reading.defect]
    if not candidates:
        raise InputError(_refusal(variables, allowed, fitting))
    if layout != "columns":  # whoever states a layout means a stack of matrices, if there is one
        candidates = [reading for reading in candidates if reading.layout] or candidates
    candidates = [reading for reading in candidates if reading.arrangement.is_standard] or _distinct(candidates)
    if len(candidates) > 1:
        raise InputError(_ambiguity(variables, candidates, fitting))
    (chosen,) = candidates
    notes = [_summary(chosen), *_cautions(chosen, allowed, layout), *_alternatives(chosen, fitting)]
    return chosen, notes


def _readings(variables: list[Variable], accuracy: float | None) -> Iterator[Reading]:
    for variable in variables:
        if not variable.arrangements:
            continue
        own_accuracy = accuracy or _inferred_accuracy(variable)
        readings = []
        for arrangement in variable.arrangements:
            needs_layout = any(setting.ndim == 3 for setting in arrangement.settings[:MAX_SETTINGS])
            for layout in LAYOUTS if needs_layout else [None]:
                readings.append(Reading(variable, arrangement, layout, own_accuracy))
        # Real qubit projectors always pass for a basis too, if each row is taken for one entry [re, im].
        holds_effects = any(reading.layout is None and not reading.defect for reading in readings)
        yield from (reading for reading in readings if not (holds_effects and reading.layout))


def _inferred_accuracy(variable: Variable) -> float:
    """Infer the accuracy from the digits that the entries use. Singles, written as text, use up to nine."""
    settings = variable.arrangements[0].settings
    parts = [settings] if isinstance(settings, np.ndarray) else settings
    entries = np.concatenate([part.astype(float).ravel() for part in parts])
    entries = np.abs(entries[(np.abs(entries) > 1e-30) & (np.abs(entries) < 1e30)])
    if np.array_equal(entries, entries.astype(np.float32)):
        return _SINGLE_ACCURACY
    mantissas = entries / 10 ** np.ceil(np.log10(entries))
    for digits, accuracy in (9, _SINGLE_ACCURACY), (10, 1e-10), (11, 1e-11):
        if np.all(np.abs(mantissas - mantissas.round(digits)) < 3e-16):
            return accuracy
    return DOUBLE_ACCURACY


def _distinct(readings: list[Reading]) -> list[Reading]:
    """Keep the first reading of each tuple. Past a few, the rest are not compared: they are not listed either."""
    kept: list[Reading] = []
    for reading in readings:
        if len(kept) <= _MAX_LISTED and not any(reading.gives_same_tuple(other) for other in kept):
            kept.append(reading)
    return kept


def _summary(reading: Reading) -> str:
    outcomes = [setting.outcomes for setting in reading.settings]
    counts = str(outcomes[0]) if len(set(outcomes)) == 1 else ", ".join(map(str, outcomes))
    settings = "1 setting" if len(outcomes) == 1 else f"{len(outcomes)} settings"
    return (
        f"read {settings} with {counts} outcome{'' if counts == '1' else 's'} "
        f"in dimension {reading.settings[0].dimension}; layout: {reading}"
    )


def _cautions(chosen: Reading, allowed: list[Reading], layout: str) -> Iterator[str]:
    if not chosen.arrangement.is_standard:
        usual = next((reading for reading in allowed if reading.arrangement.is_standard), None)
        if usual and usual.defect and usual.variable is not chosen.variable:
            yield f"the variable {usual.variable.name} was passed over: {usual.defect.message}"
        if chosen.arrangement.order.startswith("axes"):
            yield "the usual order of axes gives no valid tuple, so the only other order that does was taken"
    if layout != "columns" and chosen.layout is None:
        yield f"--layout {layout} was not used: it applies only where each setting is one matrix"
    if chosen.has_unsharp_observables():
        yield (
            "not every observable has the eigenvalues +1 and -1 alone, so these are unsharp two-outcome measurements; "
            "if you mean the projectors onto their eigenspaces, give those as effects"
        )


def _alternatives(chosen: Reading, fitting: list[Reading]) -> Iterator[str]:
    """Name the readings that give another tuple, first those that the data point to."""
    others = [reading for reading in fitting if not reading.gives_same_tuple(chosen)]
    same_order = [reading for reading in others if reading.arrangement is chosen.arrangement]
    # Another order of axes is named once, and by its observables if it has them.
    other_orders = [
        reading
        for reading in others
        if reading not in same_order and reading.layout in (None, "observables", chosen.layout or "columns")
    ]
    unlikely = []
    for reading in same_order:
        if reading.layout == "observables":
            yield (
                "every matrix is Hermitian, as observables are. If that is what they are, "
                "this result is for the wrong tuple: use --layout observables"
            )
        elif chosen.layout != "observables" and reading.has_unbiased_bases() and not chosen.has_unbiased_bases():
            yield (
                f"the {reading.layout} are mutually unbiased and the {chosen.layout} are not, so the vectors are "
                f"probably in {reading.layout}. If so, this result is for the wrong tuple: "
                f"use --layout {reading.layout}"
            )
        else:
            unlikely.append(f"--layout {reading.layout}")
    if unlikely:
        yield f"the matrices also fit {' and '.join(unlikely)}, which would give another tuple"
    for reading in _distinct(other_orders)[:_MAX_LISTED]:
        yield f"the data also fit another tuple: {reading}. If you mean that one, {_remedy(reading)}"


def _remedy(reading: Reading) -> str:
    if reading.arrangement.is_standard:
        return f"use --layout {reading.layout or 'columns'}"
    if reading.layout:
        return f"save it alone as a .npy array with axes (k, d, d), and use --layout {reading.layout}"
    return "save it alone as a .npy array with axes (k, n, d, d)"


def _refusal(variables: list[Variable], allowed: list[Reading], fitting: list[Reading]) -> str:
    failures = [(reading, reading.defect) for reading in allowed if reading.defect]
    if not failures:
        return (
            f"no tuple of measurements: found {_listed(variables)}; expected effects of shape (k, n, d, d), "
            "or one d×d matrix for each setting, with the axes in any order"
        )
    holders = [reading for reading in allowed if _is_single_measurement(reading)]
    if len({reading.variable.name for reading in holders}) == 1:
        single = holders[0]
        return (
            f"this is a single measurement, with {len(single.settings)} outcomes in dimension "
            f"{single.settings[0].dimension}, and one alone is always compatible. Save two or more together, "
            f"with axes (k, n, d, d). Found {_listed(variables)}"
        )
    nearly_valid = [(reading, defect) for reading, defect in failures if defect.is_small]
    if nearly_valid:
        reading, defect = min(nearly_valid, key=lambda failure: failure[1].size)
        cause = (
            f"{defect.message}, beyond the tolerance {reading.tolerance:.1e}; "
            "for rougher data, state their accuracy with --accuracy"
        )
    else:
        reading, defect = max(failures, key=lambda failure: failure[0].arrangement.is_standard)
        cause = defect.message
    if holds_assemblage(variables):
        return f"{cause}. Each setting adds up to a state, so this is an assemblage: give it to `artifact steering`"
    others = ", and no other order of axes is valid" if len(failures) > 1 else ""
    return f"{cause}. That is as {reading}{others}. Found {_listed(variables)}{_advice(variables, fitting, reading)}"


def _is_single_measurement(reading: Reading) -> bool:
    """Whether the matrices that were taken for one setting each are rather the effects of a single setting."""
    matrices = reading.arrangement.settings
    if not reading.layout or not 2 <= len(matrices) <= MAX_OUTCOMES or len({each.shape for each in matrices}) > 1:
        return False
    together = Reading(reading.variable, Arrangement("", [np.array(matrices)]), None, reading.accuracy)
    return matrices[0].ndim == 3 and (not together.defect or together.defect.is_small)


def _ambiguity(variables: list[Variable], candidates: list[Reading], fitting: list[Reading]) -> str:
    names = list(dict.fromkeys(reading.variable.name for reading in candidates))
    if len(names) > 1:
        cause = f"the variables {', '.join(names[:_MAX_LISTED])} each hold a valid tuple; save only the one you mean"
    else:
        usual = "(k, d, d)" if candidates[0].layout else "(k, n, d, d)"
        cause = f"the data are valid as {_listed(candidates, '; and as ')}. Save a .npy array with axes {usual}"
    return f"ambiguous: {cause}. Found {_listed(variables)}{_advice(variables, fitting, candidates[0])}"


def _advice(variables: list[Variable], fitting: list[Reading], tried: Reading) -> str:
    if sum(bool(variable.arrangements) for variable in variables) > 1:
        return ". If each variable is one setting, save them as one cell array, such as M = {A, B}"
    layouts = {reading.layout for reading in fitting} - {None, tried.layout}
    if "observables" in layouts:
        return ". Every matrix is Hermitian: if these are observables, use --layout observables"
    options = " or ".join(f"--layout {layout}" for layout in LAYOUTS if layout in layouts)
    return f". The matrices fit {options}" if options else ""


def _listed(items: Sequence[object], separator: str = "; ") -> str:
    rest = f"; and {len(items) - _MAX_LISTED} more" if len(items) > _MAX_LISTED else ""
    return separator.join(map(str, items[:_MAX_LISTED])) + rest or "no variables"
