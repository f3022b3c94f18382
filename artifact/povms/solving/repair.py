"""Moving a solver's points into the feasible sets, so that their values are bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from artifact.povms.operators import Array, negativity, normalised, scalar_matrices, traces
from artifact.povms.solving.noise_models import Iterate, Program, combine
from artifact.povms.solving.strings import scan

_MARGIN = 1e-12
"""Given away on each side, to cover rounding in the sums."""
_MAX_RESIDUAL = 1e-12


@dataclass(frozen=True)
class Parent:
    """A joint measurement at the visibility `lower`."""

    lower: float
    indices: Array
    """The strings that it uses."""
    effects: Array
    operator_noise: Array


@dataclass(frozen=True)
class Witness:
    """A proof that the visibility is at most `upper`."""

    upper: float
    matrices: Array
    """All W, then Y."""
    tightest: Array
    """The strings on which its inequalities have the least slack."""


def feasible_parent(program: Program, iterate: Iterate) -> Parent | None:
    """Give G the right marginals, then mix in the trivial parent until it is positive. None if that fails."""
    if program.is_assemblage:
        return _hidden_states(program, iterate)
    d, weights = program.dimension, program.trivial_parent
    eta = float(np.clip(iterate.scalars[0], 0, 1))
    parent, operators = np.split(iterate.operators, [len(weights)])
    parent = _surely_positive(parent)
    # The small multiples of 1 keep the noise invertible when there is next to none.
    operators = _surely_positive(operators) + _MARGIN / max(1, len(operators)) * np.eye(d)
    scalars = iterate.scalars[1:].clip(0) + _MARGIN
    noise = combine(program.operator_noise.T, operators) + scalar_matrices(program.scalar_noise.T @ scalars, d)
    noise = np.concatenate([normalised(setting) for setting in program.by_setting(noise)])

    marginals = eta * program.effects + (1 - eta) * noise
    correction = _spread(program, marginals - combine(program.selection.T, parent))
    parent = parent + weights[:, None, None] * correction
    residuals = marginals - combine(program.selection.T, parent), parent.sum(axis=0) - np.eye(d)
    if not all(np.abs(residual).max() <= _MAX_RESIDUAL for residual in residuals):
        return None

    # G was positive, so it lacks no more than the correction does.
    weighted = weights > 0
    lacking = np.minimum(negativity(correction[weighted]), negativity(parent[weighted]) / weights[weighted])
    kept = 1 / (1 + max(0.0, float(lacking.max())) + _MARGIN)
    trivial = (1 - kept) * scalar_matrices(weights, d)
    if program.noise == "jointly-measurable":
        operators = kept * (1 - eta) * normalised(operators) + trivial
    return Parent(kept * eta, program.indices, kept * parent + trivial, operators)


def _hidden_states(program: Program, iterate: Iterate) -> Parent:
    """Add the trivial parent until the marginals are large enough, then divide by the trace."""
    d, weights = program.dimension, program.trivial_parent
    eta = float(np.clip(iterate.scalars[0], 0, 1))
    states = _surely_positive(iterate.operators[: len(weights)])
    lacking = negativity(combine(program.selection.T, states) - eta * program.effects) / program.trivial_noise
    states = states + scalar_matrices((max(0.0, lacking.max()) + _MARGIN) * weights, d)
    scale = d / float(traces(states).sum())
    return Parent(scale * eta, program.indices, scale * states, states[:0])


def _surely_positive(matrices: Array) -> Array:
    """Add to each matrix the multiple of 1 that it lacks, with room for the rounding of a few more operations."""
    d = matrices.shape[-1]
    room = 4 * d * np.finfo(float).eps * np.abs(traces(matrices))
    return matrices + scalar_matrices((negativity(matrices) + room).clip(0), d)


def _spread(program: Program, error: Array) -> Array:
    """Return the least C_j for which the matrices w_j C_j, with the trivial parent w, have the marginals `error`."""
    scales = program.trivial_noise**-0.5
    scaled = program.selection * scales
    gram = (scaled.T @ (scaled * program.trivial_parent[:, None])).toarray()
    return combine(scaled, combine(np.linalg.pinv(gram, 1e-9, hermitian=True) * scales, error))


def feasible_witness(
    program: Program,
    witness: Array,
    count: int = 1,
    window: float = math.inf,
    tested: Callable[[int], None] = lambda _: None,
) -> Witness:
    """Add to W and to Y the multiple of 1 that each lacks, on all strings and not only those of the program's support.

    The other arguments are those of `scan`.
    """
    d, k = program.dimension, len(program.outcomes)
    w, y = witness[:-1], np.zeros_like(witness[-1]) if program.is_assemblage else witness[-1]
    tightest = []
    if program.noise == "jointly-measurable":
        noise_scan = scan(program.by_setting(w), count, window, tested)
        tightest.append(noise_scan.indices)
        lacking = -noise_scan.floor / k
    elif program.noise == "generalised":
        lacking = negativity(w).max()
    else:
        lacking = np.max(-(program.scalar_noise @ traces(w)) / (d * program.scalar_noise.sum(axis=1)))
    w = w + (lacking + _MARGIN / (k * d)) * np.eye(d)

    first, *others = program.by_setting(-w)
    slack_scan = scan([y + first, *others], count, window, tested)
    y = y + (_MARGIN / d - slack_scan.floor) * np.eye(d)
    indices = np.unique(np.concatenate([*tightest, slack_scan.indices]))
    value = float(np.vdot(w, program.effects).real)
    if not 0 < traces(y) < value:
        return Witness(1.0, scalar_matrices(np.array([1] * len(w) + [k]), d) / (k * d), indices)
    return Witness(float(traces(y)) / value, np.concatenate([w, y[None]]) / value, indices)
