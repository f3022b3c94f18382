"""Finding an assemblage σ(a|x) in the data: states that are nearly positive, with nearly one sum for every x."""

from dataclasses import dataclass

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import MAX_OUTCOMES, MAX_SETTINGS
from artifact.povms.operators import Array, adjoint, hermitian_part, traces
from artifact.povms.reading.arrangements import Arrangement, Variable

_MAX_FLAWS = {"trace": 0.05, "asymmetry": 0.25, "negativity": 0.25, "signalling": 0.25}
_FLAW_WORDS = {
    "trace": "the traces of a setting add up to 1 only within",
    "asymmetry": "the states miss being Hermitian by",
    "negativity": "the negative eigenvalues of a setting add up to",
    "signalling": "the settings signal: the trace distance of Σ_a σ(a|x) from its mean is up to",
}
_CLEARLY = 3
"""An order of axes wins if its flaws are so many times smaller."""
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Assemblage:
    states: list[Array]
    """Of shape (n_x, d, d) for each setting, as given."""
    origin: str
    is_standard: bool
    flaws: dict[str, float]

    @property
    def badness(self) -> float:
        """Above 1, no tomography explains it."""
        return max(max(size, _NEGLIGIBLE) / _MAX_FLAWS[flaw] for flaw, size in self.flaws.items())

    def flaw_notes(self) -> list[str]:
        return [f"{_FLAW_WORDS[flaw]} {size:.1e}" for flaw, size in self.flaws.items() if size > _NEGLIGIBLE]


def holds_assemblage(variables: list[Variable]) -> bool:
    return any(each.badness <= 1 for each in _candidates(variables))


def choose_assemblage(variables: list[Variable]) -> Assemblage:
    """Return the format's own order of axes, unless another is clearly nearer to an assemblage."""
    candidates = _candidates(variables)
    found = "; ".join(map(str, variables[:12])) or "no variables"
    advice = f"Found {found}. If these are counts, give Bob's measurements with --bob"
    if not candidates:
        raise InputError(f"no assemblage: expected finite numbers with axes (k, n, d, d), and k ≥ 2. {advice}")
    usual = [each for each in candidates if each.is_standard]
    least = min(each.badness for each in candidates)
    if least > 1:
        raise InputError(f"no assemblage: {_gross_flaw((usual or candidates)[0])}. {advice}")
    near = [each for each in candidates if each.badness <= min(1, _CLEARLY * least)]
    chosen, *rivals = [each for each in near if each.is_standard] or near
    for rival in rivals:
        if not _are_same(chosen, rival):
            raise InputError(
                f"ambiguous: both {chosen.origin} and {rival.origin} give an assemblage; "
                "save it alone, as a .npy array with axes (k, n, d, d)"
            )
    return chosen


def _are_same(first: Assemblage, second: Assemblage) -> bool:
    return len(first.states) == len(second.states) and all(map(np.array_equal, first.states, second.states))


def _gross_flaw(candidate: Assemblage) -> str:
    flaw = next(flaw for flaw, size in candidate.flaws.items() if size > _MAX_FLAWS[flaw])
    if flaw == "trace":
        totals = ", ".join(f"{traces(states).sum():.4g}" for states in candidate.states)
        return f"with {candidate.origin}, Σ_a Tr σ(a|x) is {totals}, and not 1; each trace is the probability of a"
    return f"with {candidate.origin}, {_FLAW_WORDS[flaw]} {candidate.flaws[flaw]:.2g}, past {_MAX_FLAWS[flaw]}"


def _candidates(variables: list[Variable]) -> list[Assemblage]:
    candidates = []
    for variable in variables:
        for arrangement in filter(_holds_states, variable.arrangements):
            states = [setting.astype(float) @ [1, 1j] for setting in arrangement.settings]
            origin = (f"the variable {variable.name}, " if variable.name else "") + arrangement.order
            candidates.append(Assemblage(states, origin, arrangement.is_standard, _flaws(states)))
    return candidates


def _holds_states(arrangement: Arrangement) -> bool:
    settings = arrangement.settings
    d = settings[0].shape[1]
    if not 2 <= len(settings) <= MAX_SETTINGS or d < 2:
        return False
    fit = all(setting.shape[1:] == (d, d, 2) and len(setting) <= MAX_OUTCOMES for setting in settings)
    return fit and all(np.all(np.abs(setting.astype(float)) < 1e100) for setting in settings)


def _flaws(given: list[Array]) -> dict[str, float]:
    flaws = {"trace": max(abs(float(traces(states).sum()) - 1) for states in given)}
    if flaws["trace"] > _MAX_FLAWS["trace"]:  # which spares a large tuple of measurements the eigenvalues
        return flaws
    hermitian = list(map(hermitian_part, given))
    sums = np.array([states.sum(axis=0) for states in hermitian])
    return flaws | {
        "asymmetry": max(float(np.linalg.norm(states - adjoint(states))) for states in given),
        "negativity": max(-float(np.linalg.eigvalsh(states).clip(max=0).sum()) for states in hermitian),
        "signalling": float(np.abs(np.linalg.eigvalsh(sums - sums.mean(axis=0))).sum(axis=1).max()) / 2,
    }
