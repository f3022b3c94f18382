"""The changes of coordinates that bring an iterate back to X = Y = 1, with near orthonormal equations.

A change has a basis G for each block, a triangular matrix T, an origin x₀ and a magnification s. It gives

    F'_i = Σ_j T_ij Gᵀ F_j G,   c' = T c,   X' = s Gᵀ X G,   Y = G Y' Gᵀ,   x = x₀ + Tᵀ x'/s.

All four are rounded to a few digits first, and then applied exactly, so the new problem is equivalent to the old.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg import blas, lapack, solve_triangular

from artifact.sdp.warm_start.limbs import GAIN_BITS, Array, LongArray, ShortArray, finest_exponent
from artifact.sdp.warm_start.long_problem import DenseData
from artifact.sdp.warm_start.newton import Iterate, PathFollower
from artifact.sdp.warm_start.packing import Packing, Stacks
from artifact.sdp.warm_start.panels import Panel

_BASIS_BITS = GAIN_BITS // 2


@dataclass(frozen=True)
class Change:
    packing: Packing
    bases: Stacks
    """Integers: G is these times 2^basis_exponent."""
    basis_exponent: int
    rows: ShortArray
    origin: ShortArray
    magnification: int
    """log2 s."""

    def new_data(self, data: DenseData, places: int) -> DenseData:
        """Return the data to `places` binary places. The old ones need log2 s more, for what cancels."""
        objective, new_forms = self.new_slack(data.objective), []
        for panel, old in zip(data.panels, data.forms, strict=True):
            forms = old.mapped(partial(panel.congruent, self.bases), 2 * self.basis_exponent)
            forms = forms.truncated(places + self.magnification // 2)
            objective -= forms.mapped(partial(self._at_origin, panel), self.origin.exponent + self.magnification)
            rows = self.rows.integers[np.ix_(panel.equations, panel.equations)]
            new_forms.append(forms.mapped(partial(_recombined, rows), self.rows.exponent).truncated(places))
        right_sides = self.new_sides(data.right_sides)
        return DenseData(data.panels, new_forms, objective.truncated(places), right_sides.truncated(places))

    def _at_origin(self, panel: Panel, limbs: Array) -> Array:
        """Return the panel's part of Σ (x₀)_i F_i, as a whole vector."""
        total = np.zeros((len(limbs), len(self.packing.positions)))
        total[:, panel.places] = limbs @ self.origin.integers[panel.equations]
        return total

    def new_slack(self, slack: LongArray) -> LongArray:
        return self._congruent(self.bases, slack).shifted(self.magnification)

    def new_sides(self, sides: LongArray) -> LongArray:
        return sides.mapped(lambda limbs: limbs @ self.rows.integers.T, self.rows.exponent)

    def old_x(self, x: LongArray) -> LongArray:
        step = x.mapped(lambda limbs: limbs @ self.rows.integers, self.rows.exponent - self.magnification)
        return step + LongArray.from_short(self.origin)

    def old_y(self, y: LongArray) -> LongArray:
        return self._congruent([basis.mT for basis in self.bases], y)

    def _congruent(self, bases: Stacks, matrix: LongArray) -> LongArray:
        return matrix.mapped(partial(self.packing.congruent_vector, bases), 2 * self.basis_exponent)


def _recombined(rows: Array, limbs: Array) -> Array:
    """Apply a lower triangular matrix along the last axis."""
    columns = limbs.reshape(-1, limbs.shape[-1]).T
    return blas.dtrmm(1.0, rows.T, columns, lower=False, trans_a=True).T.reshape(limbs.shape)


def zoom_in(follower: PathFollower) -> tuple[Change, Iterate]:
    """Return the change that centres on the follower's iterate, and that iterate in the new coordinates."""
    magnification = -round(math.log2(follower.tau))
    scale = 2.0**-magnification

    orthonormalising = lapack.dtrtri(follower.schur_factor, lower=True)[0] / math.sqrt(scale)
    rows = ShortArray.rounded(orthonormalising, finest_exponent(_norm(orthonormalising), GAIN_BITS))
    origin = ShortArray.rounded(follower.x, finest_exponent(abs(follower.x).sum(), GAIN_BITS))
    left_over = (follower.x - origin.to_doubles()) / scale
    x = solve_triangular(rows.to_doubles(), left_over, trans="T", lower=True, check_finite=False)

    wanted = [basis * scale**0.25 for basis in follower.bases]
    exponent = finest_exponent(max(map(_norm, wanted)), _BASIS_BITS)
    bases, slack, y = [], [], []
    for old, new, point in zip(follower.bases, wanted, follower.packing.unpack(follower.point), strict=True):
        basis = _rounded_basis(new, exponent)
        rest = np.linalg.solve(old, basis.to_doubles())
        inverse = np.linalg.inv(rest)
        bases.append(basis.integers)
        slack.append(rest.mT @ point @ rest / scale)
        y.append(inverse @ point @ inverse.mT)
    return Change(follower.packing, bases, exponent, rows, origin, magnification), Iterate(x, slack, y)


def _rounded_basis(basis: Array, exponent: int) -> ShortArray:
    """Directions so short that the rounding would lose them are lengthened. The next change catches up on them."""
    left, lengths, right = np.linalg.svd(basis)
    shortest = math.ldexp(math.sqrt(basis.shape[-1]), exponent)
    return ShortArray.rounded(left * np.maximum(lengths, shortest)[:, None] @ right, exponent)


def _norm(matrices: Array) -> float:
    """Return the largest sum of sizes along a row or a column."""
    sizes = abs(matrices)
    return max(sizes.sum(axis=-1).max(), sizes.sum(axis=-2).max())
