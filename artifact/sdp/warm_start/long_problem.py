"""A problem's data in long fixed-point numbers."""

from dataclasses import dataclass

import numpy as np
from flint import fmpq
from scipy import sparse

from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.limbs import LIMB_BITS, Array, LongArray, product
from artifact.sdp.warm_start.packing import Packing
from artifact.sdp.warm_start.panels import Data, Forms, Panel, arrange

_LARGEST_ENTRY = 2**100


@dataclass(frozen=True)
class DenseData:
    panels: list[Panel]
    forms: list[LongArray]
    """For each panel, its part of the packed F_i as columns."""
    objective: LongArray
    right_sides: LongArray

    def to_doubles(self) -> Data:
        objective, right_sides = self.objective.to_doubles(), self.right_sides.to_doubles()
        arrays = [forms.to_doubles() for forms in self.forms]
        return Data(Forms(self.panels, arrays, (len(objective), len(right_sides))), objective, right_sides)


class LongProblem:
    """The data to `places` binary places, as sparse as they came, with the equations in the order of their panels."""

    def __init__(self, problem: Problem, places: int) -> None:
        self.packing, self.places = Packing(problem.block_sizes), places
        self._order, self._panels = arrange(problem, self.packing)
        problem, place_of = problem.restricted(self._order), self.packing.place_of
        rows: list[int] = []
        values: list[fmpq] = []
        ends = [0]
        for form in problem.equations:
            rows += map(place_of.__getitem__, form)
            values += form.values()
            ends.append(len(rows))
        if max(map(abs, [*values, *problem.objective.values(), *problem.right_sides])) > _LARGEST_ENTRY:
            raise OverflowError("the data would need too many limbs")
        entries = LongArray.from_exact(values, places)
        pattern, shape = (np.array(rows), np.array(ends)), (len(place_of), len(problem.equations))
        self._limbs = [sparse.csc_array((limb, *pattern), shape) for limb in entries.limbs]
        self._transposed_limbs = [limb.T for limb in self._limbs]
        self._exponent = entries.exponent
        self._objective = LongArray.from_exact([problem.objective.get(at, fmpq(0)) for at in place_of], places)
        self._right_sides = LongArray.from_exact(problem.right_sides, places)

    def dense(self, places: int) -> DenseData:
        dropped = min(max(0, (-places - self._exponent) // LIMB_BITS), len(self._limbs) - 1)
        forms = []
        for panel in self._panels:
            limbs = np.array([limb[:, panel.equations][panel.places].toarray() for limb in self._limbs[dropped:]])
            forms.append(LongArray(limbs, self._exponent + LIMB_BITS * dropped))
        return DenseData(self._panels, forms, self._objective, self._right_sides)

    def slack(self, x: LongArray) -> LongArray:
        """Return Σ x_i F_i − F_0."""
        total = product(_sparse_product, self._limbs, self._exponent, x)
        return (total - self._objective).truncated(self.places)

    def residuals(self, y: LongArray) -> LongArray:
        """Return c_i − tr(F_i Y)."""
        counted = LongArray(y.limbs * self.packing.multiplicities, y.exponent)
        traces = product(_sparse_product, self._transposed_limbs, self._exponent, counted)
        return (self._right_sides - traces).truncated(self.places)

    def point(self, x: LongArray, y: LongArray) -> Point:
        positions = self.packing.positions
        slack, y_entries = (dict(zip(positions, matrix.to_exact(), strict=True)) for matrix in (self.slack(x), y))
        weights = dict(zip(self._order, x.to_exact(), strict=True))
        return Point([weights[index] for index in sorted(weights)], slack, y_entries)


def _sparse_product(matrix: sparse.sparray, limbs: Array) -> Array:
    return (matrix @ limbs.T).T
