"""The hierarchy as an SDPA problem with independent equations and exact, well-scaled data."""

from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from artifact.algebra.linear import independent_rows
from artifact.hierarchy.blocks import Block, marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import Equations, gram_equations
from artifact.sdp.problem import BlockMatrix, Position, Problem
from artifact.sdp.writer import problem_text


@dataclass(frozen=True)
class Program:
    cell: Cell
    parent: list[Block]
    marginal: list[Block]
    scales: list[list[fmpq]]
    """The power of two by which each seed is multiplied, and last a 1 for η."""
    problem: Problem
    """Y has the parent blocks, the marginal blocks and last η, which is the objective."""

    def scale(self, position: Position) -> fmpq:
        """Return the factor that turns this entry of Y into that of a Gram matrix."""
        block, i, j = position
        return self.scales[block][i] * self.scales[block][j]

    def instance(self) -> str:
        """Return the `.dat-s` file."""
        return problem_text(self.problem, f"Sum-of-squares hierarchy at {self.cell}")


def build_program(cell: Cell, lean: bool = False) -> Program:
    """Return the program whose optimum is χ_{k,t}(n); with `lean`, a smaller one whose optimum may be less."""
    parent, marginal = parent_blocks(cell), marginal_blocks(cell, lean)
    return Program(cell, parent, marginal, *scaled_problem(gram_equations(cell.k, cell.n, parent, marginal)))


def scaled_problem(equations: Equations) -> tuple[list[list[fmpq]], Problem]:
    """Scale each seed and each equation to about unit size, and drop the dependent equations."""
    scales = [[fmpq(2) ** -(_binary_exponent(square) // 2) for square in block] for block in equations.mean_squares]
    scales.append([fmpq(1)])
    forms, right_sides = [], []
    for index in independent_rows(equations.forms):
        form = {(b, i, j): value * scales[b][i] * scales[b][j] for (b, i, j), value in equations.forms[index].items()}
        factor = _dyadic_factor(form)
        forms.append({position: value * factor for position, value in form.items()})
        right_sides.append(equations.right_sides[index] * factor)
    return scales, Problem(tuple(map(len, scales)), {(len(scales) - 1, 0, 0): fmpq(1)}, forms, right_sides)


def _dyadic_factor(form: BlockMatrix) -> fmpq:
    """Return the factor that makes the entries integers over a power of two, the largest of them about 1."""
    integers, denominator = fmpq_mat([list(form.values())]).numer_denom()
    return fmpq(denominator, 2 ** max(entry.bit_length() for entry in integers.entries()))


def _binary_exponent(value: fmpq) -> int:
    return value.p.bit_length() - value.q.bit_length()
