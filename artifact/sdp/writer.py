"""Writing SDPA's input files."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from artifact.rounding import decimal_text, exact_decimal_text
from artifact.sdp.problem import BlockMatrix, Point, Problem, dense_blocks


def problem_text(problem: Problem, title: str = "") -> str:
    """Return the `.dat-s` file, with no rounding: every number must have a finite decimal expansion."""
    lines = [f'"{title}'] if title else []
    lines += [
        str(len(problem.equations)),
        str(len(problem.block_sizes)),
        " ".join(map(str, problem.block_sizes)),
        " ".join(map(exact_decimal_text, problem.right_sides)),
    ]
    for number, matrix in enumerate([problem.objective, *problem.equations]):
        lines += (f"{number} {place} {exact_decimal_text(value)}" for place, value in _entries(matrix))
    return "\n".join(lines) + "\n"


def start_text(start: Point, block_sizes: Sequence[int], places: int) -> str:
    """Return the dense `.ini` file of a starting point. SDPA's reader of sparse ones misplaces 1×1 blocks."""
    numbers = list(start.x)
    for matrix in start.slack, start.y:
        scalars_last = sorted(dense_blocks(matrix, block_sizes), key=lambda block: len(block) == 1)
        numbers += (value for block in scalars_last for row in block for value in row)
    # SDPA skips at least one character before each number.
    return "".join(f" {decimal_text(value, places)}\n" for value in numbers)


def _entries(matrix: BlockMatrix) -> Iterator[tuple[str, fmpq]]:
    for block, row, column in sorted(matrix):
        if value := matrix[block, row, column]:
            yield f"{block + 1} {row + 1} {column + 1}", value
