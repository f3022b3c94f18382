"""Our starting point beside SDPA-GMP alone, our reduction beside the paper's formulation, and growth with k and n."""

import tempfile
from decimal import Decimal
from pathlib import Path

import numpy as np
from flint import fmpq, fmpq_mat

import artifact
import artifact.sdp.warm_start.zoom  # now, so that no measurement includes the import of SciPy
from artifact.certificates.enclosure import enclose
from artifact.claims.printed import level_cells
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.hierarchy.solving import solve_program
from artifact.paper_formulation.program import paper_problem
from artifact.rounding import decimal_text, from_float, round_decimal
from artifact.sdp.problem import BlockMatrix, Problem, dense_blocks
from artifact.sdp.writer import problem_text
from artifact.tabular import as_markdown
from benchmarks.timing import Cost, best_of, measured

_DIGITS = 30
_AGREEMENT = Decimal("1e-25")


def _enclosures(cells: list[Cell], from_scratch: bool) -> list[tuple[fmpq, fmpq]]:
    enclosures = (enclose(build_program(cell), _DIGITS, from_scratch) for cell in cells)
    return [(enclosure.lower, enclosure.upper) for enclosure in enclosures]


def _value(problem: Problem, digits: int, from_scratch: bool = False) -> Decimal:
    run = solve_program(problem, digits, "benchmark", from_scratch)
    return Decimal(decimal_text(problem.dual_value(run.point.y), digits))


def _value_of_file(path: Path) -> Decimal | None:
    return artifact.solve(path).primal


def _in_a_generic_basis(problem: Problem) -> Problem:
    """Return an equivalent problem with dense blocks, such as a numerical block diagonalisation leaves."""
    generator = np.random.default_rng(0)
    bases = []
    for size in problem.block_sizes:
        rotation = np.linalg.qr(generator.normal(size=(size, size))).Q
        bases.append(fmpq_mat(size, size, [round_decimal(from_float(entry), 16) for entry in rotation.flat]))

    def rotated(matrix: BlockMatrix) -> BlockMatrix:
        entries: BlockMatrix = {}
        for index, (block, basis) in enumerate(zip(dense_blocks(matrix, problem.block_sizes), bases, strict=True)):
            for i, row in enumerate((basis.transpose() * fmpq_mat(block) * basis).tolist()):
                entries |= {(index, i, j): value for j, value in enumerate(row[i:], i)}
        return entries

    equations = list(map(rotated, problem.equations))
    return Problem(problem.block_sizes, rotated(problem.objective), equations, problem.right_sides)


def _require_one_value(name: str, *costs: Cost) -> None:
    if any(abs(cost.result - costs[0].result) > _AGREEMENT for cost in costs):
        raise RuntimeError(f"{name}: the values differ")


def _print_ratios(title: str, costs: dict[str, Cost]) -> None:
    unit = next(iter(costs.values())).processor_seconds
    rows = [[name, *cost.cells(), f"{cost.processor_seconds / unit:.3g}"] for name, cost in costs.items()]
    print(as_markdown([title, "Processor seconds", "Peak MB", "Ratio"], rows), flush=True)


def _starting_point() -> None:
    groups = {
        "The 98 cells of the levels 1 and 2": sorted(level_cells(1) | level_cells(2)),
        "The 49 cells of level 3": sorted(level_cells(3)),
        "(3,5,4)": [Cell(3, 5, 4)],
    }
    rows = []
    for name, cells in groups.items():
        ours, alone = measured(_enclosures, cells, False), measured(_enclosures, cells, True)
        if any(max(a[0], b[0]) > min(a[1], b[1]) for a, b in zip(ours.result, alone.result, strict=True)):
            raise RuntimeError(f"{name}: the enclosures do not overlap")
        speed_up = alone.processor_seconds / ours.processor_seconds
        rows.append([name, *ours.cells(), *alone.cells(), f"{speed_up:.1f}"])
    header = ["Processor seconds", "Peak MB", "From scratch: processor seconds", "Peak MB", "Speed-up"]
    print(as_markdown([f"Built and enclosed to {_DIGITS} digits", *header], rows), flush=True)


def _digits() -> None:
    problem = build_program(Cell(4, 4, 4)).problem
    costs = {f"{digits} digits": measured(_value, problem, digits) for digits in (_DIGITS, 120)}
    _require_one_value("(4,4,4)", *costs.values())
    _print_ratios("Solving (4,4,4)", costs)


def _formulations() -> None:
    ours, theirs = build_program(Cell(3, 4, 3)).problem, paper_problem(3, 4, 3)
    costs = {
        "Our reduction, from scratch": best_of(3, _value, ours, _DIGITS, True),
        "The paper's formulation in a sparse exact basis, from scratch": measured(_value, theirs, _DIGITS, True),
        "Our reduction, with our starting point": best_of(3, _value, ours, _DIGITS),
        "The paper's formulation in a sparse exact basis, with our starting point": measured(_value, theirs, _DIGITS),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generic.dat-s")
        path.write_text(problem_text(_in_a_generic_basis(theirs)))
        costs["The paper's formulation in a generic basis, read from a file by solve"] = measured(_value_of_file, path)
    _require_one_value("(3,4,3)", *costs.values())
    _print_ratios(f"(3,4,3) to {_DIGITS} digits", costs)


def _lower_bound(k: int, n: int) -> fmpq:
    return enclose(build_program(Cell(k, n, 3)), _DIGITS).lower


def run() -> None:
    _starting_point()
    _digits()
    _formulations()
    pairs = (8, 8), (80, 8), (8, 80), (800, 8), (8, 800)
    _print_ratios("One cell of level 3", {f"k = {k}, n = {n}": best_of(3, _lower_bound, k, n) for k, n in pairs})


if __name__ == "__main__":
    run()
