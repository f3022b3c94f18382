"""Moving a solver's points into the feasible sets, so that their values are bounds."""

from dataclasses import dataclass

import numpy as np

from artifact.measurements.operators import Array, negativity, normalised, positive_part, scalar_matrices, traces
from artifact.measurements.program import Iterate, Program, combine

_MARGIN = 1e-12
"""Given away on each side, to cover rounding in the sums."""


@dataclass(frozen=True)
class Bounds:
    lower: float
    parent: Array
    operator_noise: Array
    upper: float
    witness: Array


def repair(program: Program, iterate: Iterate) -> Bounds:
    return Bounds(*_feasible_parent(program, iterate), *_feasible_witness(program, iterate.witness))


def _feasible_parent(program: Program, iterate: Iterate) -> tuple[float, Array, Array]:
    """Return η, G and H: give G the right marginals, then mix in the trivial parent until it is positive."""
    d, weights = program.dimension, program.trivial_parent
    eta = float(np.clip(iterate.scalars[0], 0, 1))
    parent, operators = np.split(iterate.operators, [len(weights)])
    # The small multiples of 1 keep the noise invertible when there is next to none.
    operators = positive_part(operators) + _MARGIN * np.eye(d)
    scalars = iterate.scalars[1:].clip(0) + _MARGIN
    noise = combine(program.operator_noise.T, operators) + scalar_matrices(program.scalar_noise.T @ scalars, d)
    noise = np.concatenate([normalised(setting) for setting in program.by_setting(noise)])

    # An error E(a|x) is spread over the strings with j_x = a by their weights. That adds p(b|y) Σ_a E(a|x) to the
    # marginals of each other setting y, and Σ_a E(a|x) is the same for every x.
    error = eta * program.effects + (1 - eta) * noise - combine(program.selection.T, parent)
    spread = combine(program.selection, error / program.trivial_noise[:, None, None])
    overlap = (len(program.outcomes) - 1) * (np.eye(d) - parent.sum(axis=0))
    parent = parent + weights[:, None, None] * (spread - overlap)

    kept = 1 / (1 + max(0.0, float((negativity(parent) / weights).max())) + _MARGIN)
    trivial = (1 - kept) * scalar_matrices(weights, d)
    if program.noise == "jointly-measurable":
        operators = kept * (1 - eta) * normalised(operators) + trivial
    return kept * eta, kept * parent + trivial, operators


def _feasible_witness(program: Program, witness: Array) -> tuple[float, Array]:
    """Return Tr Y / ⟨W, A⟩ and (W, Y), after adding to each the multiple of 1 that it lacks."""
    d, k = program.dimension, len(program.outcomes)
    w, y = witness[:-1], witness[-1]
    lacking = [
        *negativity(combine(program.operator_noise, w)) / program.operator_noise.sum(axis=1),
        *-(program.scalar_noise @ traces(w)) / (d * program.scalar_noise.sum(axis=1)),
    ]
    w = w + (max(lacking) + _MARGIN / (k * d)) * np.eye(d)
    y = y + (negativity(y - combine(program.selection, w)).max() + _MARGIN / d) * np.eye(d)
    value = float(np.vdot(w, program.effects).real)
    if not 0 < traces(y) < value:
        return 1.0, scalar_matrices(np.array([1] * len(w) + [k]), d)
    return float(traces(y)) / value, np.concatenate([w, y[None]]) / value
