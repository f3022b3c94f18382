"""Writing SDPA's sparse files."""

from collections.abc import Iterator

from flint import fmpq

from artifact.rounding import decimal_text, exact_decimal_text
from artifact.sdp.problem import BlockMatrix, Point, Problem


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


def start_text(start: Point, places: int) -> str:
    """Return the `.ini-s` file of a starting point."""
    # SDPA skips at least one character before each number, so the first needs a space.
    lines = ["".join(f" {decimal_text(value, places)}" for value in start.x)]
    for number, matrix in (1, start.slack), (2, start.y):
        lines += (f"{number} {place} {decimal_text(value, places)}" for place, value in _entries(matrix))
    return "\n".join(lines) + "\n"


def _entries(matrix: BlockMatrix) -> Iterator[tuple[str, fmpq]]:
    for block, row, column in sorted(matrix):
        if value := matrix[block, row, column]:
            yield f"{block + 1} {row + 1} {column + 1}", value
