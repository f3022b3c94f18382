"""Reading SDPA's data files, sparse and dense, and its parameter files, as people write them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, fields
from decimal import Decimal
from pathlib import Path
from typing import Any

from flint import fmpq

from artifact.programs.accuracy import DOUBLE_DIGITS, Accuracy, Rounding, noise_level, rounding_of
from artifact.programs.lines import NUMBER, Line, Lines, opened, parse_index, parse_number, standard_spelling
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Position, Problem, largest_entry

MAX_EQUATIONS = 10_000
MAX_ENTRIES = 2_000_000
"""Of one full block matrix."""
MAX_PRECISION = 20_000

_SAMPLE = 5000
_LINES_AHEAD = 20
_TYPED = re.compile(r"[+-]?[1-9]\.[0-9]{1,3}[eEdD]-[0-9]+")
_NOT_SYMMETRIC = "the two triangles of a matrix differ slightly. The file is read by its upper ones, as SDPA reads it"


@dataclass(frozen=True)
class ProblemFile:
    problem: Problem
    accuracy: Accuracy
    notes: tuple[str, ...] = ()


class _Numbers:
    """Parses the numbers of one part of a file, and keeps the first distinct ones to tell how they were rounded."""

    def __init__(self) -> None:
        self._sample: set[str] = set()
        self.typed: set[fmpq] = set()

    def parse(self, word: str) -> fmpq:
        value = parse_number(word)
        if len(self._sample) < _SAMPLE and value.q > 1:
            self._sample.add(word)
            if _TYPED.fullmatch(word):
                self.typed.add(abs(value))
        return value

    def rounding(self) -> Rounding:
        return rounding_of(Decimal(standard_spelling(word)) for word in self._sample)


def read_problem(path: Path) -> ProblemFile:
    """Read an SDPA file with every digit kept, or raise an InputError that names the line."""
    in_objective, in_equations, in_right_sides = _Numbers(), _Numbers(), _Numbers()
    with opened(path) as lines:
        count = parse_index(lines.first_word("the number of equations"), "the number of equations", MAX_EQUATIONS)
        blocks = parse_index(lines.first_word("the number of blocks"), "the number of blocks", MAX_ENTRIES)
        sizes = tuple(map(_block_size, lines.vector(blocks, "block sizes")))
        if _entry_count(sizes) > MAX_ENTRIES:
            raise ValueError(f"too large: the blocks have more entries than the limit of {MAX_ENTRIES:,}")
        right_sides = list(map(in_right_sides.parse, lines.vector(count, "entries of c")))
        numbers = [in_objective] + [in_equations] * count
        if _is_dense(lines.peek(_LINES_AHEAD), path, count, sizes):
            (objective, *equations), is_symmetric = _dense_matrices(lines, sizes, numbers)
        else:
            (objective, *equations), is_symmetric = _sparse_matrices(lines, sizes, numbers), True
        if not any(equations):
            raise ValueError("the file ends with no entry in F_1, …, F_m")
    typed = frozenset(in_objective.typed | in_equations.typed | in_right_sides.typed)
    accuracy = Accuracy(in_objective.rounding(), in_equations.rounding(), in_right_sides.rounding(), typed)
    return ProblemFile(
        Problem(sizes, objective, equations, right_sides), accuracy, () if is_symmetric else (_NOT_SYMMETRIC,)
    )


def _entry_count(sizes: tuple[int, ...]) -> int:
    return sum(size * size if size > 0 else -size for size in sizes)


def _is_dense(ahead: list[Line], path: Path, count: int, sizes: tuple[int, ...]) -> bool:
    """Tell by the first lines after c. A faulty sparse file must stay sparse, so that its fault is named."""
    in_braces = any(line.in_braces for line in ahead)
    if not ahead or (".dat-s" in path.suffixes and not in_braces):
        return False
    lengths = [len(line.words) for line in ahead]
    if 2 * lengths.count(5) <= len(ahead):
        return True
    # Five numbers on a line are an entry, or a row of a block of size 5.
    if all(_is_entry(line.words, count, sizes) for line in ahead):
        return in_braces and len(ahead) < _LINES_AHEAD and sum(lengths) == (count + 1) * _entry_count(sizes)
    return in_braces or (".dat" in path.suffixes and 5 in map(abs, sizes))


def _is_entry(words: list[str], count: int, sizes: tuple[int, ...]) -> bool:
    try:
        _place(words, count, sizes)
    except ValueError:
        return False
    return True


def _place(words: list[str], count: int, sizes: tuple[int, ...]) -> tuple[int, int, int, int]:
    """Return the matrix of a sparse entry, and its block, row and column counted from 0."""
    if len(words) != 5:
        raise ValueError(f"expected 5 numbers (matrix, block, row, column, value), found {len(words)} words")
    matrix = parse_index(words[0], "the matrix", count, least=0)
    block = parse_index(words[1], "the block", len(sizes)) - 1
    row = parse_index(words[2], "a row of this block", abs(sizes[block])) - 1
    column = parse_index(words[3], "a column of this block", abs(sizes[block])) - 1
    return matrix, block, row, column


def _sparse_matrices(lines: Lines, sizes: tuple[int, ...], numbers: list[_Numbers]) -> list[BlockMatrix]:
    matrices: list[BlockMatrix] = [{} for _ in numbers]
    seen: list[set[Position]] = [set() for _ in matrices]
    for words in lines:
        matrix, block, row, column = _place(words, len(matrices) - 1, sizes)
        value = numbers[matrix].parse(words[4])
        position = block, min(row, column), max(row, column)
        if value and row != column and sizes[block] < 0:
            raise ValueError(f"block {block + 1} is diagonal, but this entry is off its diagonal")
        if (block, row, column) in seen[matrix]:
            raise ValueError("this entry was given before; if the values are to be added, write their sum")
        if (block, column, row) in seen[matrix] and matrices[matrix].get(position, 0) != value:
            raise ValueError("this entry differs from its mirror image, but the matrices are symmetric")
        seen[matrix].add(position if row <= column else (block, row, column))
        if value:
            matrices[matrix][position] = value
    return matrices


def _dense_matrices(lines: Lines, sizes: tuple[int, ...], numbers: list[_Numbers]) -> tuple[list[BlockMatrix], bool]:
    """Return the upper triangles, and whether the lower ones are the same. They may differ by a double's rounding."""
    matrices: list[BlockMatrix] = [{} for _ in numbers]
    total = len(matrices) * _entry_count(sizes)
    words = lines.vector(total, "numbers of the dense matrices")
    worst: dict[int, tuple[fmpq, int, Position]] = {}  # by matrix: the largest difference, its line and its place
    try:
        for (matrix, block, row, column), word in zip(_dense_places(len(matrices), sizes), words, strict=True):
            value = numbers[matrix].parse(word)
            if row <= column and value:
                matrices[matrix][block, row, column] = value
            elif row > column and (difference := abs(value - matrices[matrix].get((block, column, row), 0))):
                found = difference, lines.number, (block, row, column)
                worst[matrix] = max(worst.get(matrix, found), found)
        for matrix, (difference, line, (block, row, column)) in worst.items():
            if difference > noise_level(DOUBLE_DIGITS) * largest_entry(matrices[matrix]):
                lines.number = line
                raise ValueError(f"block {block + 1} of F_{matrix} is not symmetric at ({row + 1}, {column + 1})")
        if next(iter(lines), None):
            raise ValueError(f"more than the {total} numbers of the dense matrices that the header announces")
    except ValueError as error:
        raise ValueError(f"{error} (read as dense, since a sparse file has one entry of 5 numbers a line)") from None
    return matrices, not worst


def _dense_places(count: int, sizes: tuple[int, ...]) -> Iterator[tuple[int, int, int, int]]:
    for matrix in range(count):
        for block, size in enumerate(sizes):
            for row in range(abs(size)):
                for column in range(size) if size > 0 else [row]:
                    yield matrix, block, row, column


def _block_size(word: str) -> int:
    size = parse_index(word, "a block size", MAX_ENTRIES, least=-MAX_ENTRIES)
    if not size:
        raise ValueError("a block has size 0")
    return size


_TOLERANCE, _POSITIVE, _FINITE, _FRACTION = (1e-305, 1), (0, math.inf), (-math.inf, math.inf), (0, 1)
_RANGES = [_TOLERANCE, _POSITIVE, (1, math.inf), _FINITE, _FINITE, (-1e-300, 1), (-1e-300, 1), _FRACTION, _TOLERANCE]
"""Open intervals, from epsilonStar to epsilonDash."""


def read_parameters(path: Path) -> Parameters:
    """Read SDPA's ten parameters, and SDPA-GMP's precision if it follows. Print formats are ignored."""
    names = [field.name for field in fields(Parameters)]
    with opened(path) as lines:
        values: list[Any] = [parse_index(lines.first_word(names[0]), names[0], 10**6)]
        for name, (least, most) in zip(names[1:-1], _RANGES, strict=True):
            word = lines.first_word(name)
            value = parse_number(word)
            if abs(value) > 10**308 or not least < float(value) < most:
                raise ValueError(f"{name} must lie between {least:g} and {most:g}, not at {word[:40]}")
            values.append(float(value))
        last = next(iter(lines), [""])[0]
        default = Parameters.for_digits(math.ceil(-math.log10(values[1]))).precision
        values.append(parse_index(last, names[-1], MAX_PRECISION, least=53) if NUMBER.fullmatch(last) else default)
    return Parameters(**dict(zip(names, values, strict=True)))
