"""The reduction against the paper's formulation, the starting point against none, and growth with k and n."""

import numpy as np
from flint import fmpq, fmpq_mat

import artifact
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.program import build_program
from artifact.hierarchy.solving import solve_program
from artifact.paper_formulation.program import paper_problem
from artifact.rounding import from_float, round_decimal
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Problem, dense_blocks
from artifact.tabular import as_markdown
from benchmarks.timing import Cost, best_of, measured

_DIGITS = 30


def _from_scratch(problem: Problem) -> fmpq:
    return problem.dual_value(solve_to_optimality(problem, Parameters.for_digits(_DIGITS), "benchmark").point.y)


def _with_start(problem: Problem) -> fmpq:
    return problem.dual_value(solve_program(problem, _DIGITS, "benchmark").point.y)


def _in_a_generic_basis(problem: Problem) -> Problem:
    """Return an equivalent problem with dense blocks, such as a numerical block diagonalisation leaves."""
    generator = np.random.default_rng(0)
    rotations = [np.linalg.qr(generator.normal(size=(size, size))).Q for size in problem.block_sizes]
    bases = [fmpq_mat([[round_decimal(from_float(v), 16) for v in row] for row in rotation]) for rotation in rotations]

    def rotated(matrix: BlockMatrix) -> BlockMatrix:
        blocks = zip(dense_blocks(matrix, problem.block_sizes), bases, strict=True)
        return {
            (index, i, j): value
            for index, (block, basis) in enumerate(blocks)
            for i, row in enumerate((basis.transpose() * fmpq_mat(block) * basis).tolist())
            for j, value in enumerate(row[i:], i)
        }

    return Problem(
        problem.block_sizes, rotated(problem.objective), [*map(rotated, problem.equations)], problem.right_sides
    )


def _row(name: str, cost: Cost, baseline: Cost) -> list[str]:
    return [name, f"{cost.seconds:.2f}", f"{cost.seconds / baseline.seconds:.3g}", f"{cost.megabytes:.0f}"]


def _compare(title: str, costs: dict[str, Cost], same_value: bool = True) -> None:
    baseline = next(iter(costs.values()))
    if same_value and any(abs(cost.result - baseline.result) > fmpq(1, 10**25) for cost in costs.values()):
        raise RuntimeError(f"{title}: the values differ")
    print(as_markdown([title, "Seconds", "Ratio", "Peak MB"], [_row(*item, baseline) for item in costs.items()]))


def run() -> None:
    ours, theirs = build_program(Cell(3, 4, 3)).problem, paper_problem(3, 4, 3)
    costs = {
        "Our reduction": best_of(5, _from_scratch, ours),
        "The paper's formulation, in a sparse exact basis": best_of(2, _from_scratch, theirs),
        "The paper's formulation, in a generic basis": measured(_from_scratch, _in_a_generic_basis(theirs)),
    }
    _compare("(3, 4, 3) to 30 digits", costs)

    large = build_program(Cell(4, 4, 4)).problem
    costs = {"With our starting point": measured(_with_start, large), "From scratch": measured(_from_scratch, large)}
    _compare("(4, 4, 4) to 30 digits", costs)

    pairs = (8, 8), (80, 8), (8, 80), (800, 8), (8, 800)
    costs = {f"k = {k}, n = {n}": best_of(3, artifact.bound, k, n, 3) for k, n in pairs}
    _compare("bound at level 3", costs, same_value=False)


if __name__ == "__main__":
    run()
