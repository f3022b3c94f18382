"""The Schmidt number that the data of a steering experiment certify."""

from dataclasses import dataclass, field

import numpy as np

from artifact.errors import InputError
from artifact.experiments.bob import Bob, given_bob, unbiased_bob
from artifact.experiments.pairing import Score, best_score, margin
from artifact.experiments.reading.counts import load_counts, paths_in
from artifact.experiments.thresholds import Threshold, least_schmidt_number, rounded_down, threshold
from artifact.experiments.tomography import allowance, mended
from artifact.povms.operators import Array
from artifact.povms.reading.assemblages import choose_assemblage
from artifact.povms.reading.effects import require_accuracy
from artifact.povms.reading.formats import BINARY_SUFFIXES, Source, naming, read_variables
from artifact.povms.solving.assemblage import steering_bounds
from artifact.rounding import decimal_text, from_float

_ROUNDING = 1e-11
_FALSE_ALARM = 1e-9
"""The risk of calling sound counts impossible."""
_FREQUENCY_SLACK = 0.05
"""In each setting, before frequencies are called impossible."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Steering:
    """What the data show about the state that Alice and Bob share."""

    schmidt_number: int
    """The state has at least this Schmidt number. 1 means that nothing is shown."""
    steering_robustness: float
    """A lower bound, after the margin."""
    measured: float
    """The same before the margin."""
    upper: float | None = None
    """For an assemblage, an upper bound on its steering robustness after mending."""
    risk: float | None
    """The most probability of certifying too much. None if the result is no confidence statement."""
    settings: int
    dimension: int
    """Bob's."""
    passed: Threshold | None
    missed: Threshold | None
    """None if the Schmidt number is Bob's dimension."""
    assumptions: str
    witness: Array | None = field(default=None, repr=False)
    """For an assemblage, the F(a|x) ⪰ 0 with Σ_x F(j_x|x) ⪯ 1, of shape (k, n, d, d). `measured` is Σ Tr F σ − 1."""
    notes: tuple[str, ...]

    def __str__(self) -> str:
        claim = f"Schmidt number at least {self.schmidt_number}" if self.passed else "No entanglement is shown"
        if self.risk:
            return f"{claim}, at a risk of {self.risk:g}"
        return f"{claim}, if the data are taken as exact: this is no confidence statement"


def steering(
    data: Source,
    bob: Source | None = None,
    *,
    risk: float | None = 1e-3,
    dimension: int | None = None,
    accuracy: float | None = None,
    layout: str = "columns",
) -> Steering:
    """Certify a Schmidt number from coincidence counts and Bob's measurements, or without `bob` from an assemblage.

    `data` is a path, a list of paths with one setting each, an array or lists. `bob` is "mub" for any unbiased bases,
    or anything that `robustness` reads, to which `accuracy` and `layout` apply. `risk=None` takes no margin, for whole
    numbers that are not raw counts. `dimension` is Bob's, and says how a full table divides into settings.
    Raises InputError for unusable data, and for data that no state can give with these measurements.
    """
    if risk is not None and not 0 < risk < 1:
        raise InputError(f"the risk must be between 0 and 1, not {risk}")
    if dimension is not None and dimension < 2:
        raise InputError(f"the dimension must be at least 2, not {dimension}")
    require_accuracy(accuracy)
    if bob is None:
        return _from_assemblage(data, dimension, accuracy)
    is_unbiased = isinstance(bob, str) and bob.lower() in ("mub", "mubs")
    if is_unbiased and accuracy:
        raise InputError("--accuracy is for Bob's matrices; mub takes his bases as exactly unbiased")
    return _from_counts(data, None if is_unbiased else given_bob(bob, accuracy, layout), risk, dimension)


def _from_counts(data: Source, given: Bob | None, risk: float | None, dimension: int | None) -> Steering:
    counts = load_counts(data, given.outcomes if given else (dimension,) if dimension else ())
    bob = given or unbiased_bob(counts.outcomes)
    _require_dimension(dimension, bob.dimension)
    if counts.outcomes != bob.outcomes:
        raise InputError(
            f"the tables have the sizes {counts.outcomes}, but Bob's settings have {bob.outcomes} outcomes"
        )
    notes = [*counts.notes, *bob.notes]
    if not (risk and counts.are_raw):
        cause = "as you asked" if counts.are_raw else "as these are frequencies, or counts that were corrected"
        notes.append(f"no margin was taken, {cause}, so the result is no confidence statement")
        risk = None
    score = best_score(counts, risk)
    _require_possible_marginals(score, bob, has_margin=bool(risk))
    paid = f"less a margin of {score.margin:.6f} for chance and for the pairing" if risk else "with no margin"
    notes.append(f"the outcomes are paired {score.pairing}: W = {score.measured:.6f}, {paid}")
    notes.append(f"without steering W is at most β = {decimal_text(from_float(bob.beta), 6, 'up')}: {bob.method}")
    rounds = "independent rounds, raw counts, " if risk else ""
    return _result(
        lower=score.lower / bob.beta - 1,
        measured=score.measured / bob.beta - 1,
        shape=(len(bob.outcomes), bob.dimension),
        risk=risk,
        assumptions=f"{rounds}fair sampling, and {bob.assumption}",
        notes=notes,
    )


def _require_dimension(stated: int | None, found: int) -> None:
    if stated not in (None, found):
        raise InputError(f"--dimension is {stated}, but the data have dimension {found}")


def _require_possible_marginals(score: Score, bob: Bob, has_margin: bool) -> None:
    """Bob's own state does not depend on Alice's setting, so his likeliest outcomes alone cannot beat β."""
    likeliest = sum(table.sum(axis=0).max() / table.sum() for table in score.tables)
    slack = _FREQUENCY_SLACK * len(score.tables)
    if has_margin:
        slack = margin(score.tables, _FALSE_ALARM, float(np.log(bob.outcomes).sum()))
    if likeliest - slack > bob.beta:
        raise InputError(
            f"no state gives these counts: the likeliest column of each table has frequencies that add up to "
            f"{likeliest:.3f}, but Bob's measurements allow {bob.beta:.3f}. Check them, and that his outcomes are "
            "the columns"
        )


def _from_assemblage(data: Source, dimension: int | None, accuracy: float | None) -> Steering:
    paths = paths_in(data)
    if len(paths) > 1 or any(path.suffix.lower() not in (".json", *BINARY_SUFFIXES) for path in paths):
        raise InputError("counts need --bob FILE or --bob mub; an assemblage is one .npy, .npz, .json or .mat file")
    source = paths[0] if paths else data
    with naming(source):
        assemblage = choose_assemblage(read_variables(source))
    given = assemblage.states
    k, n, d = len(given), max(map(len, given)), given[0].shape[-1]
    _require_dimension(dimension, d)
    valid = mended(given if any(states.imag.any() for states in given) else [states.real for states in given])
    bounds = steering_bounds(valid)
    lost = allowance(bounds.witness, given, valid, accuracy)
    notes = [f"read an assemblage of {k} settings with up to {n} outcomes in dimension {d}, from {assemblage.origin}"]
    notes += assemblage.flaw_notes()
    if lost > 100 * _ROUNDING:
        notes.append(
            f"the assemblage was made valid, and then has a steering robustness of {bounds.lower:.6f}; "
            f"errors as large as that change{' and --accuracy' if accuracy else ''} can explain {lost:.1e} of it"
        )
    notes.append("an assemblage does not show its statistical errors, so the result is no confidence statement")
    return _result(
        lower=bounds.lower - lost,
        measured=bounds.lower,
        shape=(k, d),
        risk=None,
        assumptions="fair sampling, and Bob's tomography as given",
        notes=notes,
        upper=bounds.upper + _ROUNDING,
        witness=np.array([np.pad(each, [(0, n - len(each)), (0, 0), (0, 0)]) for each in bounds.witness]),
    )


def _result(
    *,
    lower: float,
    measured: float,
    shape: tuple[int, int],
    risk: float | None,
    assumptions: str,
    notes: list[str],
    upper: float | None = None,
    witness: Array | None = None,
) -> Steering:
    k, d = shape
    robustness = rounded_down(lower - _ROUNDING)
    m = least_schmidt_number(k, robustness, d)
    if m > d:
        raise InputError(
            f"no state gives these data: they show a steering robustness of {robustness:.6f}, but dimension {d} "
            f"allows {threshold(k, d).steering_robustness:.6f}. Check Bob's measurements"
        )
    return Steering(
        schmidt_number=m,
        steering_robustness=robustness,
        measured=measured,
        upper=upper,
        risk=risk,
        settings=k,
        dimension=d,
        passed=threshold(k, m - 1) if m > 1 else None,
        missed=threshold(k, m) if m < d else None,
        assumptions=assumptions,
        witness=witness,
        notes=(*notes, f"this assumes {assumptions}"),
    )
