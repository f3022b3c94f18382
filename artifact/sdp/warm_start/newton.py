"""Newton steps along the central path X Y = τ in double precision, with Nesterov–Todd scaling.

A library's solver will not do here: the steps must begin at a given point, stop at a given centred point, and hand
back the scaling and the factor of the Schur matrix that they end with.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, lapack

from artifact.sdp.warm_start.acceleration import Accelerator
from artifact.sdp.warm_start.limbs import Array
from artifact.sdp.warm_start.packing import Packing, Stacks
from artifact.sdp.warm_start.panels import Data

_MAX_STEPS = 25
_MAX_PIVOT_RATIO = 3e5
_SPREAD = 30
_MAX_CORRECTIONS, _FRUITLESS_CORRECTIONS = 20, 7
_CENTRED, _WELL_CENTRED = 0.6, 0.05
"""The root mean square of the eigenvalues of X Y/τ − 1."""
_BOUNDARY_MARGIN = 0.05


@dataclass(frozen=True)
class Iterate:
    x: Array
    slack: Stacks
    y: Stacks


@dataclass(frozen=True)
class Direction:
    x: Array
    matrices: Array
    """The packed steps of X and of Y, in the follower's basis."""


class PathFollower:
    """An iterate (x, X, Y), in the `bases` G in which Gᵀ X G = G⁻¹ Y G⁻ᵀ is one diagonal matrix Λ, the `point`."""

    def __init__(self, packing: Packing, data: Data, start: Iterate) -> None:
        self.packing, self.x = packing, start.x
        self._data = data
        self._weights = np.sqrt(packing.multiplicities)
        self.bases = [np.eye(stack.shape[1]) for stack in start.y]
        self._move_to(start.slack, start.y)

    @property
    def tau(self) -> float:
        """The mean eigenvalue of X Y."""
        return float(np.mean(self._spectrum**2))

    def follow(self, target: float) -> bool:
        """Step until X Y is near `target`, or doubles will soon be too short for the Schur matrix.

        Return False if the steps stall, as they do where there is no feasible point.
        """
        first_tau = self.tau
        for _ in range(_MAX_STEPS):
            self._step(target)
            pivots = self.schur_factor.diagonal()
            has_arrived = self.tau < 2 * target and self._spectrum.min() ** 2 > self.tau / _SPREAD
            if has_arrived or pivots.max() > _MAX_PIVOT_RATIO * pivots.min():
                return True
        return self.tau < first_tau / 2

    def direction(self, total: Array, slack_error: Array | float, equation_error: Array) -> Direction:
        """Return the step with dX + dY = total that makes up for the errors in both kinds of equation."""
        total = total * self._weights
        pull = self._forms.products_with(total - slack_error) - equation_error
        dx = blas.dtrsv(self.schur_factor, blas.dtrsv(self.schur_factor, pull, lower=True), lower=True, trans=True)
        d_slack = self._forms.combination(dx) + slack_error
        return Direction(dx, np.array([d_slack, total - d_slack]) / self._weights)

    def total_for(self, change: Stacks) -> Array:
        """Return the dX + dY that adds `change` to X Y, to first order and up to an antisymmetric part."""
        return self.packing.pack_with_transpose(change) / self._pair_sums

    def _move_to(self, slack: Stacks, y: Stacks) -> None:
        """X and Y are given in the present basis."""
        spectra = []
        for index, (slack_stack, y_stack) in enumerate(zip(slack, y, strict=True)):
            factor = np.linalg.cholesky(y_stack)
            products, rotation = np.linalg.eigh(factor.mT @ slack_stack @ factor)
            spectrum = np.sqrt(products)
            self.bases[index] = self.bases[index] @ (factor @ rotation / np.sqrt(spectrum)[:, None])
            spectra.append(spectrum.ravel())
        self._spectrum = np.concatenate(spectra)
        by_row, by_column = self._spectrum[self.packing.rows], self._spectrum[self.packing.columns]
        self._pair_sums, self._pair_means = by_row + by_column, np.sqrt(by_row * by_column)
        self.point = self.packing.on_diagonal * by_row
        self._linearise()

    def _linearise(self) -> None:
        self._forms = self._data.forms.congruent(self.bases, self._weights)
        objective = self.packing.congruent_vector(self.bases, self._data.objective) * self._weights
        slack_error = self._forms.combination(self.x) - objective - self.point
        self._errors = slack_error, self._data.right_sides - self._forms.products_with(self.point)
        schur = self._forms.schur_matrix()
        self.schur_factor, has_failed = lapack.dpotrf(schur.T, lower=True, overwrite_a=True)
        if has_failed:
            raise np.linalg.LinAlgError("the Schur matrix is singular")

    def _step(self, target: float) -> None:
        direction, aim = self._corrected(target)
        descents = self._descents(direction)
        # A step that stays inside the cone is taken in full, however near the boundary it ends.
        margin = min(_BOUNDARY_MARGIN, max(descents.max() - 1, 0.1 * aim / self.tau))
        lengths = (1 - margin) / np.maximum(descents, 1 - margin)
        self.x = self.x + lengths[0] * direction.x
        moved = self.packing.unpack(self.point + lengths[:, None] * direction.matrices)
        self._move_to([slack for slack, _ in moved], [y for _, y in moved])

    def _corrected(self, target: float) -> tuple[Direction, float]:
        """Return a direction and the τ that it aims at.

        Mehrotra's corrector is repeated, since it needs no new factorisation. Whenever it ends near the path, the aim
        is lowered. Near the optimum, one step then gains as many digits as doubles allow.
        """
        predictor = self.direction(-self.point, *self._errors)
        aim = max(target, self.tau * self._shrinkage(predictor) ** 2)
        unit = 2 * self.packing.on_diagonal / self._pair_sums  # the total that adds 1 to X Y
        # The second-order term belongs to a step towards 0, and would spoil one that only centres.
        second_order = max(0.0, 1 - aim / self.tau) ** 2 * self.total_for(self._products(predictor))
        total = aim * unit - self.point - second_order

        accelerator = Accelerator()
        best, best_aim, least_deviation, fruitless = predictor, aim, np.inf, 0
        for _ in range(_MAX_CORRECTIONS):
            direction = self.direction(total, *self._errors)
            products = self._products(direction)
            deviation = self._deviation(products, aim)
            if deviation < _CENTRED or (aim == best_aim and deviation < least_deviation):
                best, best_aim, least_deviation = direction, aim, deviation
            fruitless = 0 if deviation < _CENTRED else fruitless + 1
            if fruitless == _FRUITLESS_CORRECTIONS or (aim == target and deviation < _WELL_CENTRED) or deviation > 1e3:
                break
            if deviation < _CENTRED:
                aim = max(target, aim * max(deviation, 0.03))
            total = accelerator.next_guess(total, -self.total_for(products), aim * unit)
        return best, best_aim

    def _shrinkage(self, direction: Direction) -> float:
        """Return the factor by which τ falls if X and Y each go as far as they can."""
        slack, y = self.point + direction.matrices / np.maximum(self._descents(direction), 1)[:, None]
        return float(np.clip((slack * self.packing.multiplicities) @ y / (self.point @ self.point), 0, 1))

    def _descents(self, direction: Direction) -> Array:
        """Return 1/α for the lengths α at which the steps of X and of Y leave the cone."""
        relative = self.packing.unpack(direction.matrices / self._pair_means)
        least = [np.linalg.eigvalsh(stack)[..., 0] for stack in relative]
        return -np.concatenate(least, axis=1).min(axis=1)

    def _products(self, direction: Direction) -> Stacks:
        """Return X Y after the full step."""
        return [slack @ y for slack, y in self.packing.unpack(self.point + direction.matrices)]

    def _deviation(self, products: Stacks, aim: float) -> float:
        """Return the root mean square of the eigenvalues of X Y/aim − 1, from the traces of X Y and its square."""
        trace = sum(stack.trace(axis1=1, axis2=2).sum() for stack in products)
        square = sum(np.vdot(stack, stack.mT) for stack in products)
        return float(abs((square / aim**2 - 2 * trace / aim) / len(self._spectrum) + 1) ** 0.5)
