"""The program of the short family, for three settings, as a function of w."""

from dataclasses import replace

from flint import fmpq, fmpq_poly

from artifact.certificates.face import Face, restricted_form
from artifact.hierarchy.blocks import marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import gram_equations
from artifact.hierarchy.families import SHORT
from artifact.hierarchy.reduction import scaled_problem
from artifact.hierarchy.solving import solve_program
from artifact.sdp.problem import Position, dense_blocks

W = fmpq_poly([0, 1])
INVERSE_N = W**2 * (3 + 2 * W)
LAMBDA = (1 + W) * (1 + 2 * W)

_CELL = Cell(k=3, n=4, level=4)
"""The short family has the same seeds for every n."""


class TriplesProgram:
    def __init__(self, from_scratch: bool = False) -> None:
        self._from_scratch = from_scratch
        self.parent, self.marginal = parent_blocks(_CELL, SHORT), marginal_blocks(_CELL, SHORT)
        self.equations = gram_equations(_CELL.k, fmpq_poly([0, 1]), self.parent, self.marginal)
        """With n symbolic."""
        self.units = [[W ** fmpq_poly(square).degree() for square in block] for block in self.equations.mean_squares]
        """The power of w that keeps each seed bounded as n grows."""

    def solve(self, w: fmpq, digits: int) -> list[list[list[fmpq]]]:
        """Return the optimal Gram matrices at one w, which need not give a whole n, for the seeds in their units."""
        n = 1 / INVERSE_N(w)
        forms = [{at: fmpq_poly(value)(n) for at, value in form.items()} for form in self.equations.forms]
        squares = [[fmpq_poly(square)(n) for square in block] for block in self.equations.mean_squares]
        scales, *_, problem = scaled_problem(replace(self.equations, forms=forms, mean_squares=squares))
        y = solve_program(problem, digits, f"the triples' program at w = {w}", self._from_scratch).point.y
        grams = []
        for block, block_scales, units in zip(dense_blocks(y, problem.block_sizes), scales, self.units, strict=False):
            factors = [scale / unit(w) for scale, unit in zip(block_scales, units, strict=True)]
            grams.append(
                [[value * factors[i] * factors[j] for j, value in enumerate(row)] for i, row in enumerate(block)]
            )
        return grams

    def with_units(self, faces: list[Face]) -> list[Face]:
        """Return the faces for the seeds themselves."""
        return [
            [[entry * unit for entry in row] for row, unit in zip(face, units, strict=True)]
            for face, units in zip(faces, self.units, strict=True)
        ]

    def identities(self, faces: list[Face]) -> list[dict[Position, fmpq_poly]]:
        """Return homogeneous equations over Q[w] in the entries of W and q, for X = U W Uᵀ / q and η = λ/3.

        q takes the place of η, as the last block.
        """
        last = len(faces), 0, 0
        identities = []
        for form, right_side in zip(self.equations.forms, self.equations.right_sides, strict=True):
            degree = max(fmpq_poly(value).degree() for value in form.values())
            cleared = {at: _times_inverse_n(fmpq_poly(value), degree) for at, value in form.items()}
            cleared[last] = cleared.get(last, 0) * LAMBDA / 3 - right_side * INVERSE_N**degree
            identities.append(restricted_form(cleared, [*faces, [[1]]]))
        return identities


def _times_inverse_n(polynomial: fmpq_poly, power: int) -> fmpq_poly:
    """Return polynomial(n) / n^power as a polynomial in w."""
    return fmpq_poly([polynomial[power - i] for i in range(power + 1)])(INVERSE_N)
