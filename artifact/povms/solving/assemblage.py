"""The steering robustness of an assemblage, as one more model of the program of a robustness."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from artifact.errors import InputError
from artifact.povms.operators import Array, hermitian_part, traces
from artifact.povms.solving.bracket import MAX_GAP, BoundsApartError, Bracket, Progress
from artifact.povms.solving.noise_models import Program
from artifact.povms.solving.search import narrow, size_limits


@dataclass(frozen=True, kw_only=True, eq=False)
class SteeringBounds:
    """On SR = min Σ_j Tr σ_j − 1, over the σ_j ⪰ 0 with Σ_{j: j_x = a} σ_j ⪰ σ(a|x)."""

    lower: float
    """Σ Tr F(a|x) σ(a|x) − 1, for the witness."""
    upper: float
    witness: list[Array] = field(repr=False)
    """F(a|x) ⪰ 0, of shape (n_x, d, d) for each setting. Σ_x F(j_x|x) ⪯ 1 was tested on every string j."""


def steering_bounds(assemblage: Sequence[Array], progress: Progress | None = None) -> SteeringBounds:
    """Bound the steering robustness of positive σ(a|x), given with shape (n_x, d, d) for each setting.

    They are taken as they are: Σ_a σ(a|x) may depend on x, and nothing is normalised. The bounds on 1/(1 + SR) are
    under 1e-6 apart, or BoundsApartError has those on SR that were reached. `progress` is told the bounds on SR.
    Raises InputError if the assemblage is too large.
    """
    outcomes, d = tuple(map(len, assemblage)), assemblage[0].shape[-1]
    for task, formula, size, limit in size_limits(outcomes, d):
        if size > limit:
            raise InputError(f"too large for {task}: {formula} is {size:.2g}, past the limit of {limit:.2g}")
    totals = [float(traces(setting).sum()) for setting in assemblage]
    total = max(totals)
    if not total > 0:
        raise InputError("the assemblage is zero")
    states = hermitian_part(np.concatenate(assemblage))
    program = Program("generalised", outcomes, d / total * states, is_assemblage=True)

    def steering_robustness(lower: float, upper: float) -> tuple[float, float]:
        """Turn bounds on η into bounds on SR. A hidden state for each σ(a|x) always serves."""
        return total / upper - 1, (total / lower if lower * len(outcomes) > 1 else len(outcomes) * total) - 1

    def report(lower: float, upper: float, activity: str) -> None:
        if progress:
            progress(*steering_robustness(lower, upper), activity)

    bracket = Bracket(program, report)
    narrow(bracket)
    lower, upper = steering_robustness(bracket.lower, bracket.upper)
    if not 0 <= bracket.gap < MAX_GAP:
        raise BoundsApartError("double precision did not bring the bounds together", lower, upper)
    return SteeringBounds(lower=lower, upper=upper, witness=_witness(bracket, totals.index(total)))


def _witness(bracket: Bracket, heaviest: int) -> list[Array]:
    """Return F = W/y, where Y = y·1. If that shows nothing, F is 1 in the setting of the largest trace."""
    program = bracket.program
    if bracket.witness and bracket.upper < 1:
        matrices = bracket.witness.matrices
        return program.by_setting(matrices[:-1] / matrices[-1, 0, 0].real)
    witness = program.by_setting(np.zeros_like(program.effects))
    witness[heaviest][:] = np.eye(program.dimension)
    return witness
