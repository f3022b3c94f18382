"""The score W = Σ_x P(the outcomes of setting x are paired), and the margin that pays for chance and for the pairing.

For a pairing that is fixed in advance and N_x independent rounds in setting x, the measured W exceeds its mean by more
than √(ln(1/ε) Σ_x 1/(2 N_x)) with probability at most ε (Hoeffding). The risk is divided in advance among all pairings,
so the best of them may be picked afterwards. Pairings are one to one, so it does not matter which side the rows are.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from artifact.experiments.reading.counts import Counts
from artifact.povms.operators import Array

_DIAGONAL_SHARE, _CYCLIC_SHARE, _ANY_SHARE, _SETTINGS_SHARE = 0.9, 0.04, 0.04, 0.02
"""Of the risk, for each family of pairings. They add up to 1."""


@dataclass(frozen=True)
class Score:
    measured: float
    margin: float
    pairing: str
    tables: list[Array]
    """Those that were used, in the order of Bob's settings."""

    @property
    def lower(self) -> float:
        return self.measured - self.margin


def best_score(counts: Counts, risk: float | None) -> Score:
    """Return the pairing that leaves the most after its margin, which is 0 if there is no risk to meet."""

    def score(tables: list[Array], paired: list[float], share: float, log_pairings: float, pairing: str) -> Score:
        measured = math.fsum(hits / table.sum() for hits, table in zip(paired, tables, strict=True))
        return Score(measured, margin(tables, risk, log_pairings - math.log(share)) if risk else 0.0, pairing, tables)

    k = len(counts.outcomes)
    tables = [counts.tables[x, x] for x in range(k)]
    log_cyclic = sum(math.log(2 * n) for n in counts.outcomes)
    log_any = sum(math.lgamma(n + 1) for n in counts.outcomes)
    scores = [
        score(tables, list(map(np.trace, tables)), _DIAGONAL_SHARE, 0, "on the diagonal"),
        score(tables, list(map(_best_cyclic, tables)), _CYCLIC_SHARE, log_cyclic, "off the diagonal, as b = c ± a"),
        score(tables, list(map(_best_matching, tables)), _ANY_SHARE, log_any, "off the diagonal, in their best order"),
    ]
    if partners := _best_partners(counts):
        tables = [counts.tables[x, y] for y, x in enumerate(partners)]
        pairing = f"in their best order, with Alice's settings in the order {', '.join(str(x + 1) for x in partners)}"
        paired = list(map(_best_matching, tables))
        scores.append(score(tables, paired, _SETTINGS_SHARE, log_any + math.lgamma(k + 1), pairing))
    return max(scores, key=lambda each: round(each.lower, 12))  # a tie goes to the plainest


def margin(tables: list[Array], risk: float, log_choices: float) -> float:
    """Return Hoeffding's margin on a sum of one frequency from each table, if exp(log_choices) sums share the risk."""
    return math.sqrt((log_choices - math.log(risk)) * sum(1 / (2 * table.sum()) for table in tables))


def _best_cyclic(table: Array) -> float:
    a = np.arange(len(table))
    return float(max(table[a, (a[:, None] + sign * a) % len(a)].sum(axis=1).max() for sign in (1, -1)))


def _best_matching(table: Array) -> float:
    return float(table[linear_sum_assignment(table, maximize=True)].sum())


def _best_partners(counts: Counts) -> list[int] | None:
    """Return Alice's setting for each of Bob's, if all pairs were measured and others agree better than x = y."""
    k = len(counts.outcomes)
    if len(counts.tables) < k * k or len(set(counts.outcomes)) > 1:
        return None
    agreement = np.full((k, k), -np.inf)
    for (x, y), table in counts.tables.items():
        if table.any():
            agreement[y, x] = _best_matching(table) / table.sum()
    partners = linear_sum_assignment(agreement, maximize=True)[1].tolist()
    return None if partners == sorted(partners) else partners
