"""Newton steps along the central path in double precision: Nesterov–Todd scaling, Mehrotra's predictor and corrector.

A library's solver will not do here: the steps must begin at a given pair (X, Y), stop at a given centred point, and
hand back the scaling and the factor of the Schur matrix that they end with.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_solve, cholesky
from scipy.linalg.blas import dsyrk

from artifact.sdp.warm_start.limbs import Array

_STEP_FRACTION = 0.95
_MAX_STEPS = 25
_MAX_PIVOT_RATIO = 3e5


@cache
def triangle(size: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the rows and columns of the upper triangle, in which symmetric matrices are packed."""
    rows, columns = np.triu_indices(size)
    return rows, columns


def packed_congruence(basis: Array) -> Array:
    """Return the matrix K with pack(Gᵀ F G) = pack(F) K."""
    rows, columns = triangle(len(basis))
    top, side = basis[rows], basis[columns]
    return top[:, rows] * side[:, columns] + (rows != columns)[:, None] * side[:, rows] * top[:, columns]


def multiplicities(size: int) -> Array:
    """Return how often each packed entry occurs in its matrix."""
    rows, columns = triangle(size)
    return np.where(rows == columns, 1.0, 2.0)


class _Block:
    """One block, in the basis G in which Gᵀ X G = G⁻¹ Y G⁻ᵀ is the diagonal `spectrum`."""

    def __init__(self, data: Array, slack: Array, y: Array) -> None:
        self.data = data
        self.basis = np.eye(len(y))
        self.weights = np.sqrt(multiplicities(len(y)))
        self.move_to(slack, y)

    def move_to(self, slack: Array, y: Array) -> None:
        y_factor = np.linalg.cholesky(y)
        _, self.spectrum, rotation = np.linalg.svd(np.linalg.cholesky(slack).T @ y_factor)
        self.basis = self.basis @ y_factor @ rotation.T / np.sqrt(self.spectrum)

    def scaled_data(self) -> Array:
        return self.data @ (packed_congruence(self.basis) * self.weights)

    def pack(self, matrix: Array) -> Array:
        return matrix[triangle(len(matrix))] * self.weights

    def unpack(self, vector: Array) -> Array:
        matrix = np.empty_like(self.basis)
        matrix[triangle(len(matrix))] = matrix.T[triangle(len(matrix))] = vector / self.weights
        return matrix

    def steepest_descent(self, direction: Array) -> float:
        """Return 1/α for the step α at which the direction leaves the cone."""
        return -float(np.linalg.eigvalsh(direction / np.sqrt(np.outer(self.spectrum, self.spectrum)))[0])


class PathFollower:
    """An iterate (x, X, Y) of a problem whose blocks hold the packed rows F_1, …, F_m, F_0."""

    def __init__(self, data: Sequence[Array], right_sides: Array, slack: Sequence[Array], y: Sequence[Array]) -> None:
        self.blocks = [_Block(*parts) for parts in zip(data, slack, y, strict=True)]
        self.right_sides = right_sides
        self.x = np.zeros(len(right_sides))
        self._ends = np.cumsum([block.data.shape[1] for block in self.blocks])[:-1]
        self._linearise()

    @property
    def mu(self) -> float:
        """The mean eigenvalue of X Y."""
        return float(np.mean(self._products()))

    def follow(self, target: float, spread: float) -> bool:
        """Step until every eigenvalue of X Y is within the factor `spread` of `target`.

        Return False if the steps stall before that, or if doubles will soon be too short for the Schur matrix.
        """
        for _ in range(_MAX_STEPS):
            if abs(np.log(self._products() / target)).max() < np.log(spread):
                return True
            self._step(target)
            pivots = np.diag(self.schur_factor)
            if pivots.max() > _MAX_PIVOT_RATIO * pivots.min():
                break
        return False

    def _products(self) -> Array:
        return np.concatenate([block.spectrum for block in self.blocks]) ** 2

    def _linearise(self) -> None:
        scaled = np.concatenate([block.scaled_data() for block in self.blocks], axis=1)
        self._forms = scaled[:-1]
        self._point = np.concatenate([block.pack(np.diag(block.spectrum)) for block in self.blocks])
        self._slack_error = self.x @ self._forms - scaled[-1] - self._point
        self._equation_error = self.right_sides - self._forms @ self._point
        self.schur_factor = cholesky(dsyrk(1.0, self._forms.T, trans=1, lower=1), lower=True, check_finite=False)

    def _direction(self, total: Array) -> tuple[Array, Array, Array]:
        """Return the steps of x, X and Y that restore both kinds of equation and have dX + dY = total."""
        pull = self._forms @ (total - self._slack_error) - self._equation_error
        dx = cho_solve((self.schur_factor, True), pull, check_finite=False)
        d_slack = dx @ self._forms + self._slack_error
        return dx, d_slack, total - d_slack

    def _unpack(self, vector: Array) -> list[Array]:
        return [block.unpack(part) for block, part in zip(self.blocks, np.split(vector, self._ends), strict=True)]

    def _length(self, direction: list[Array], fraction: float) -> float:
        descent = max(block.steepest_descent(part) for block, part in zip(self.blocks, direction, strict=True))
        return fraction / max(descent, fraction)

    def _step(self, target: float) -> None:
        _, d_slack, d_y = self._direction(-self._point)
        slack_parts, y_parts = self._unpack(d_slack), self._unpack(d_y)
        predicted_slack = self._point + self._length(slack_parts, 1) * d_slack
        predicted_y = self._point + self._length(y_parts, 1) * d_y
        shrinkage = predicted_slack @ predicted_y / (self._point @ self._point)
        aim = max(target, self.mu * min(1.0, shrinkage) ** 2)
        # The second-order term belongs to a step towards 0, and would spoil one that only centres.
        correction = max(0.0, 1 - aim / self.mu) ** 2

        totals = []
        for block, a, b in zip(self.blocks, slack_parts, y_parts, strict=True):
            wanted = 2 * np.diag(aim - block.spectrum**2) - correction * (a @ b + b @ a)
            totals.append(block.pack(wanted / np.add.outer(block.spectrum, block.spectrum)))
        dx, d_slack, d_y = self._direction(np.concatenate(totals))
        slack_parts, y_parts = self._unpack(d_slack), self._unpack(d_y)
        slack_length, y_length = self._length(slack_parts, _STEP_FRACTION), self._length(y_parts, _STEP_FRACTION)

        self.x += slack_length * dx
        for block, a, b in zip(self.blocks, slack_parts, y_parts, strict=True):
            block.move_to(np.diag(block.spectrum) + slack_length * a, np.diag(block.spectrum) + y_length * b)
        self._linearise()
