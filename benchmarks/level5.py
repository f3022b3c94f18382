"""What level 5 costs. It takes minutes and gigabytes, so it runs only on request: `python -m benchmarks level5`."""

from artifact.hierarchy.blocks import marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import gram_equations
from artifact.hierarchy.reduction import count_unknowns, scaled_problem
from artifact.rounding import decimal_text
from artifact.sdp.gmp import solve_to_optimality
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Point, Problem
from artifact.sdp.warm_start.zoom import interior_point
from artifact.tabular import as_markdown
from benchmarks.timing import measured


def _build(cell: Cell) -> Problem:
    """Bypasses the limit, which these figures are to justify."""
    return scaled_problem(gram_equations(cell.k, cell.n, parent_blocks(cell), marginal_blocks(cell)))[-1]


def _finish(problem: Problem, start: Point) -> tuple[int, str]:
    run = solve_to_optimality(problem, Parameters.for_digits(30), "level 5", start)
    return run.iterations, decimal_text(problem.dual_value(run.point.y), 30)


def run() -> None:
    rows = []
    for cell in Cell(4, 5, 5), Cell(3, 4, 5):
        build = measured(_build, cell)
        problem = build.result
        size = f"{cell.name}: build {len(problem.equations)} equations in {count_unknowns(cell)} unknowns"
        rows.append([size, f"{build.seconds:.0f}", f"{build.megabytes:.0f}"])
    start = measured(interior_point, problem, 1e-31)
    rows.append([f"{cell.name}: the starting point", f"{start.seconds:.0f}", f"{start.megabytes:.0f}"])
    finish = measured(_finish, problem, start.result)
    iterations, value = finish.result
    step = f"{cell.name}: SDPA-GMP, with {iterations} iterations, to {value}"
    rows.append([step, f"{finish.seconds:.0f}", f"{finish.megabytes:.0f}"])
    print(as_markdown(["Step", "Seconds", "Peak MB"], rows))


if __name__ == "__main__":
    run()
