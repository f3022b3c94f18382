"""Solving the program in double precision with a primal-dual interior-point method.

It uses the scaling of Nesterov and Todd, and Mehrotra's predictor and corrector. All matrix inequalities have the same
size d, so each operation is one call on a stack of them. The witness is feasible from the start, and the parent
becomes so on the way.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from artifact.povms.operators import Array, adjoint, hermitian_part, traces
from artifact.povms.solving.interior.factorised import FactorisedSystem
from artifact.povms.solving.interior.iterative import IterativeSystem
from artifact.povms.solving.noise_models import Iterate, Program, combine

_MAX_STEPS = 100
_LEAST_GAP = 1e-13
_REFINED_GAP = 1e-5
"""Below this the linear system is ill-conditioned, and its solution is refined once."""
_RESIDUAL_SHARE = 0.1
"""What a step's linear system leaves unsolved, the parent's equations lack. So it may be this share of the gap."""

System = FactorisedSystem | IterativeSystem


@dataclass(frozen=True)
class _Direction:
    """The matrices are in the scaled basis, where a point's operator and its slack are the same diagonal matrix."""

    witness: Array
    operators: Array
    slacks: Array
    scalars: Array
    scalar_slacks: Array


def interior_iterates(program: Program, system: System) -> Iterator[tuple[Iterate, float]]:
    """Yield each point with an estimate of its gap. The caller decides when to stop.

    When doubles no longer suffice for a step, the last point comes once more, with the estimate 0.
    """
    point = _start(program)
    for _ in range(_MAX_STEPS):
        try:
            with np.errstate(invalid="raise", divide="raise", over="raise"):
                point, gap = _Step(program, system, point).take()
        except (np.linalg.LinAlgError, FloatingPointError):
            break
        if gap < _LEAST_GAP:
            break
        yield point, gap
    yield point, 0.0


def _start(program: Program) -> Iterate:
    """Return multiples of 1: a witness well inside its cone, and an even parent with η = 1/2 and trivial noise."""
    k, d, strings = len(program.outcomes), program.dimension, len(program.indices)
    witness = np.append(np.full(len(program.effects), 2), 4 * k) / traces(program.effects).sum()
    even, noise = np.full(strings, 1 / strings), program.trivial_noise / 2
    operators = {"generalised": noise, "jointly-measurable": even}.get(program.noise, np.empty(0))
    scalars = noise if program.noise == "probabilistic" else np.full(len(program.scalar_noise), 1 / 2)
    identity = np.eye(d, dtype=program.effects.dtype)
    return Iterate(
        np.multiply.outer(witness, identity),
        np.multiply.outer(np.append(even, operators), identity),
        np.append(1 / 2, scalars),
    )


def _scalar_slacks(program: Program, witness: Array) -> Array:
    slacks = program.scalar_inequalities @ program.coordinates.of(witness).ravel()
    slacks[0] -= 1
    return slacks


class _Step:
    """The program, linearised at one point."""

    def __init__(self, program: Program, system: System, point: Iterate) -> None:
        self.program, self.system, self.point = program, system, point
        self.scalar_slacks = _scalar_slacks(program, point.witness)
        # F takes each operator G and its slack Z to one diagonal matrix: F⁻¹ G F⁻* = F* Z F = Λ.
        roots = np.linalg.cholesky(point.operators)
        squares, vectors = np.linalg.eigh(adjoint(roots) @ combine(program.inequalities, point.witness) @ roots)
        self.diagonals = np.sqrt(squares)
        self.frames = roots @ vectors / np.sqrt(self.diagonals)[:, None, :]
        self.frames_adjoint = np.ascontiguousarray(adjoint(self.frames))
        self.ratios = point.scalars / self.scalar_slacks
        self.gap = float(np.sum(self.diagonals**2) + point.scalars @ self.scalar_slacks)
        system.prepare(self.frames @ self.frames_adjoint, self.ratios)

    def take(self) -> tuple[Iterate, float]:
        point, gap, d = self.point, self.gap, self.program.dimension
        centre = self.diagonals[..., None] * np.eye(d)

        predictor = self._direction(np.zeros_like(centre), np.zeros_like(point.scalars), refinements=0)
        # The predictor's changes add up to −Λ, so one spectrum gives both lengths.
        spectra = self._relative_spectra(predictor.slacks)
        lengths = self._lengths(predictor, -1 - spectra.max(), spectra.min(), 1)
        shrinkage = self._gap_after(predictor, centre, *lengths) / gap
        mean = shrinkage ** max(1, 3 * min(lengths) ** 2) * gap / (self.diagonals.size + len(point.scalars))

        second_order = hermitian_part(predictor.operators @ predictor.slacks)
        means = (self.diagonals[:, :, None] + self.diagonals[:, None, :]) / 2
        target = (mean * np.eye(d) - second_order) / means
        scalar_target = (mean - predictor.scalars * predictor.scalar_slacks) / self.scalar_slacks
        corrector = self._direction(target, scalar_target, refinements=int(gap < _REFINED_GAP))
        least_operator = self._relative_spectra(corrector.operators).min()
        least_slack = self._relative_spectra(corrector.slacks).min()
        primal, dual = self._lengths(corrector, least_operator, least_slack, 0.9 + 0.09 * min(lengths))

        operators = hermitian_part(self.frames @ (centre + primal * corrector.operators) @ self.frames_adjoint)
        moved = Iterate(point.witness + dual * corrector.witness, operators, point.scalars + primal * corrector.scalars)
        return moved, self._gap_after(corrector, centre, primal, dual)

    def _direction(self, target: Array, scalar_target: Array, refinements: int) -> _Direction:
        """Solve for the step after which the parent meets its equations and Λ + ΔG + ΔZ is the target."""
        program, d = self.program, self.program.dimension
        change = np.zeros(program.scalar_inequalities.shape[1])
        operators, scalars = target, scalar_target
        for _ in range(refinements + 1):
            unscaled = self.frames @ operators @ self.frames_adjoint
            residual = program.coordinates.of(combine(program.inequalities.T, unscaled)).ravel()
            residual += scalars @ program.scalar_inequalities
            change += self.system.solve(residual - program.cost, _RESIDUAL_SHARE * min(self.gap, 0.1))
            witness = program.coordinates.matrices(change)
            slacks = self.frames_adjoint @ combine(program.inequalities, witness) @ self.frames
            scalar_slacks = program.scalar_inequalities @ change
            operators, scalars = target - slacks, scalar_target - self.ratios * scalar_slacks
        operators -= self.diagonals[..., None] * np.eye(d)
        return _Direction(witness, operators, slacks, scalars - self.point.scalars, scalar_slacks)

    def _relative_spectra(self, changes: Array) -> Array:
        scales = self.diagonals**-0.5
        return np.linalg.eigvalsh(changes * (scales[:, :, None] * scales[:, None, :]))

    def _lengths(self, direction: _Direction, operator: float, slack: float, share: float) -> tuple[float, float]:
        """Return this share of the primal and the dual way to the boundary, given the least relative eigenvalues."""
        primal = min(operator, (direction.scalars / self.point.scalars).min())
        dual = min(slack, (direction.scalar_slacks / self.scalar_slacks).min())
        return share / max(share, -primal), share / max(share, -dual)

    def _gap_after(self, direction: _Direction, centre: Array, primal: float, dual: float) -> float:
        matrices = np.vdot(centre + primal * direction.operators, centre + dual * direction.slacks).real
        scalars = self.point.scalars + primal * direction.scalars
        return max(0.0, float(matrices + scalars @ (self.scalar_slacks + dual * direction.scalar_slacks)))
