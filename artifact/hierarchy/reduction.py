"""The hierarchy as an SDPA problem with independent equations and exact, well-scaled data."""

from dataclasses import dataclass
from math import comb

from flint import fmpq, fmpq_mat

from artifact.algebra.sparse import Elimination
from artifact.errors import InputError
from artifact.hierarchy.blocks import Block, marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import Equations, gram_equations
from artifact.hierarchy.families import WHOLE_LEVEL, Family
from artifact.hierarchy.products import Functional
from artifact.sdp.problem import BlockMatrix, Position, Problem, linear_form
from artifact.sdp.writer import problem_text

MAX_UNKNOWNS = 8000
"""This admits every cell up to level 4, and at level 5 those with k ≤ 3 and (4, 2)."""


@dataclass(frozen=True)
class Origin:
    """An equation of the problem is `factor` times the one for this functional."""

    functional: Functional
    is_normalisation: bool
    factor: fmpq


@dataclass(frozen=True)
class Program:
    cell: Cell
    parent: list[Block]
    marginal: list[Block]
    scales: list[list[fmpq]]
    """The power of two by which each seed is multiplied, and last a 1 for η."""
    origins: list[Origin]
    elimination: Elimination[Position]
    """Of the equations, in the entries of Y with those off the diagonal doubled."""
    problem: Problem
    """Y has the parent blocks, the marginal blocks and last η, which is the objective."""

    def scale(self, position: Position) -> fmpq:
        """Return the factor that turns this entry of Y into that of a Gram matrix."""
        block, i, j = position
        return self.scales[block][i] * self.scales[block][j]

    def corrected(self, y: BlockMatrix) -> BlockMatrix:
        """Return a Y that solves the equations exactly, and differs from this one in one entry for each."""
        doubled = self.elimination.correct(linear_form(y))
        return {(block, i, j): value if i == j else value / 2 for (block, i, j), value in doubled.items()}

    def instance(self) -> str:
        """Return the `.dat-s` file."""
        return problem_text(self.problem, f"Sum-of-squares hierarchy at {self.cell}")


def build_program(cell: Cell, family: Family = WHOLE_LEVEL) -> Program:
    """Return the program whose optimum is χ_{k,t}(n). That of a smaller family may be less."""
    require_within_limit(cell, family)
    parent, marginal = parent_blocks(cell, family), marginal_blocks(cell, family)
    return Program(cell, parent, marginal, *scaled_problem(gram_equations(cell.k, cell.n, parent, marginal)))


def count_unknowns(cell: Cell, family: Family = WHOLE_LEVEL) -> int:
    """Return the number of entries on or above the diagonals, which takes no time to find and predicts the cost."""
    blocks = parent_blocks(cell, family) + marginal_blocks(cell, family)
    return sum(comb(len(block.seeds) + 1, 2) for block in blocks)


def require_within_limit(cell: Cell, family: Family = WHOLE_LEVEL) -> None:
    if (unknowns := count_unknowns(cell, family)) > MAX_UNKNOWNS:
        raise InputError(f"{cell} has {unknowns} unknowns, past the limit of {MAX_UNKNOWNS}; try a lower level")


def scaled_problem(equations: Equations) -> tuple[list[list[fmpq]], list[Origin], Elimination[Position], Problem]:
    """Scale each seed and each equation to about unit size, and drop the dependent equations by exact rank."""
    scales = [[fmpq(2) ** -(_binary_exponent(square) // 2) for square in block] for block in equations.mean_squares]
    scales.append([fmpq(1)])
    scaled = [
        {(block, i, j): value * scales[block][i] * scales[block][j] for (block, i, j), value in sorted(form.items())}
        for form in equations.forms
    ]
    forms, right_sides, origins = [], [], []
    elimination = Elimination(scaled, list(map(fmpq, equations.right_sides)))
    for index in sorted(elimination.independent):
        factor = _dyadic_factor(scaled[index])
        forms.append({position: value * factor for position, value in scaled[index].items()})
        right_sides.append(equations.right_sides[index] * factor)
        origins.append(Origin(equations.functionals[index], index < equations.normalisations, factor))
    problem = Problem(tuple(map(len, scales)), {(len(scales) - 1, 0, 0): fmpq(1)}, forms, right_sides)
    return scales, origins, elimination, problem


def _dyadic_factor(form: BlockMatrix) -> fmpq:
    """Return the factor that makes the entries integers over a power of two, the largest of them about 1."""
    integers, denominator = fmpq_mat([list(form.values())]).numer_denom()
    return fmpq(denominator, 2 ** max(entry.bit_length() for entry in integers.entries()))


def _binary_exponent(value: fmpq) -> int:
    return value.p.bit_length() - value.q.bit_length()
