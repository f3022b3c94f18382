"""Reading SDPA's sparse data files and its parameter files, as people write them."""

import codecs
import io
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from flint import fmpq

from artifact.errors import InputError
from artifact.rounding import parse_decimal
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Position, Problem

MAX_BYTES = 2**29
MAX_EQUATIONS = 10_000
MAX_ENTRIES = 2_000_000
"""Of one full block matrix."""
MAX_PRECISION = 20_000

_MAX_LINE = 2**24
_MAX_NUMBER = 2000
_SEPARATORS = str.maketrans("{}()[],;\ufeff\x1a−", " " * 10 + "-")
_COMMENT = re.compile(r'=|(?:^|[\s\ufeff])["*#%]')
_NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:(?:[eEdDqQ]|(?=[+-][0-9]{3}$))([+-]?)0?([0-9]{1,3}))?")
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


@dataclass(frozen=True)
class ProblemFile:
    problem: Problem
    equation_digits: int
    """The significant digits of the longest entry of F_1, …, F_m that looks rounded, or 0 if none does."""
    right_side_digits: int
    """The same for c."""


class _Lines:
    """The lines of a file that are not blank or comments, split into words."""

    def __init__(self, text: io.TextIOBase) -> None:
        self._text = text
        self._size = 0
        self.number = 0

    def __iter__(self) -> Iterator[list[str]]:
        while line := self._text.readline(_MAX_LINE):
            self.number += 1
            self._size += len(line)
            if len(line) == _MAX_LINE or self._size > MAX_BYTES:
                raise ValueError(f"past the limit of {_MAX_LINE >> 20} MiB for a line or {MAX_BYTES >> 20} MiB in all")
            if words := _COMMENT.split(line, maxsplit=1)[0].translate(_SEPARATORS).split():
                yield words

    def first_word(self, name: str) -> str:
        for words in self:
            return words[0]
        raise ValueError(f"the file ends before {name}")

    def vector(self, count: int, name: str) -> Iterator[str]:
        """Yield `count` words. They may run over several lines, and text may follow the last."""
        missing = count
        for words in self:
            yield from words[:missing]
            if len(words) > missing and _NUMBER.fullmatch(words[missing]):
                continued = " (or, as they began on an earlier line, too few)" if missing < count else ""
                raise ValueError(f"more than the {count} {name} that the header announces{continued}")
            missing -= len(words)
            if missing <= 0:
                return
        raise ValueError(f"the file ends after {count - missing} of the {count} {name}")


@contextmanager
def _opened(path: Path) -> Iterator[_Lines]:
    """Give any ValueError the name of the file and the current line."""
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"{path}: too large: the limit is {MAX_BYTES >> 20} MiB")
            # Comments may be in any code page; numbers are ASCII in all of them.
            encoding = next((name for mark, name in _MARKS.items() if file.peek(4).startswith(mark)), "utf-8")
            lines = _Lines(io.TextIOWrapper(file, encoding, errors="replace"))
            try:
                yield lines
            except ValueError as error:
                raise InputError(f"{path}: line {max(lines.number, 1)}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_problem(path: Path) -> ProblemFile:
    """Read a sparse SDPA file with every digit kept, or raise an InputError that names the line."""
    with _opened(path) as lines:
        count = _index(lines.first_word("the number of equations"), "the number of equations", MAX_EQUATIONS)
        blocks = _index(lines.first_word("the number of blocks"), "the number of blocks", MAX_ENTRIES)
        sizes = tuple(map(_block_size, lines.vector(blocks, "block sizes")))
        if sum(size * size if size > 0 else -size for size in sizes) > MAX_ENTRIES:
            raise ValueError(f"too large: the blocks have more entries than the limit of {MAX_ENTRIES:,}")
        right_sides, lengths = zip(*map(_number, lines.vector(count, "entries of c")), strict=True)
        (objective, *equations), digits = _matrices(lines, count, sizes)
        if not any(equations):
            raise ValueError("the file ends with no entry in F_1, …, F_m")
    return ProblemFile(Problem(sizes, objective, equations, list(right_sides)), digits, max(lengths))


def _matrices(lines: _Lines, count: int, sizes: tuple[int, ...]) -> tuple[list[BlockMatrix], int]:
    matrices: list[BlockMatrix] = [{} for _ in range(count + 1)]
    seen: list[set[Position]] = [set() for _ in matrices]
    digits = 0
    for words in lines:
        if len(words) != 5:
            raise ValueError(f"expected 5 numbers (matrix, block, row, column, value), found {len(words)} words")
        matrix = _index(words[0], "the matrix", count, least=0)
        block = _index(words[1], "the block", len(sizes)) - 1
        row = _index(words[2], "a row of this block", abs(sizes[block])) - 1
        column = _index(words[3], "a column of this block", abs(sizes[block])) - 1
        value, length = _number(words[4])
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
        if matrix:
            digits = max(digits, length)
    return matrices, digits


def _number(word: str) -> tuple[fmpq, int]:
    """Return the value, and its significant digits if it looks rounded. 0.25 and 1.0000001 look typed, so exact."""
    match = _NUMBER.fullmatch(word) if len(word) <= _MAX_NUMBER else None
    if not match:
        raise ValueError(f"{word[:40]!r} is not a decimal number of at most {_MAX_NUMBER} digits and exponent 999")
    mantissa, sign, exponent = match.groups("")
    digits = mantissa.replace(".", "").lstrip("+-0")
    is_printed_double = len(digits.rstrip("0")) in (16, 17)
    looks_rounded = len(digits) - digits.count("0") >= 5 or is_printed_double
    return parse_decimal(f"{mantissa}e{sign}{exponent or 0}"), len(digits) if looks_rounded else 0


def _index(word: str, name: str, most: int, least: int = 1) -> int:
    if len(word) < 10 and word.isdecimal():
        value = int(word)
    elif _NUMBER.fullmatch(word):
        value = _number(word)[0]
    else:
        raise ValueError(f"{name} must be a number, not {word[:40]!r}")
    if not least <= value <= most or value != int(value):
        raise ValueError(f"{name} must be an integer from {least} to {most:,}, not {word[:40]}")
    return int(value)


def _block_size(word: str) -> int:
    size = _index(word, "a block size", MAX_ENTRIES, least=-MAX_ENTRIES)
    if not size:
        raise ValueError("a block has size 0")
    return size


_TOLERANCE, _POSITIVE, _FINITE, _FRACTION = (1e-305, 1), (0, math.inf), (-math.inf, math.inf), (0, 1)
_RANGES = [_TOLERANCE, _POSITIVE, (1, math.inf), _FINITE, _FINITE, (-1e-300, 1), (-1e-300, 1), _FRACTION, _TOLERANCE]
"""Open intervals, from epsilonStar to epsilonDash."""


def read_parameters(path: Path) -> Parameters:
    """Read SDPA's ten parameters, and SDPA-GMP's precision if it follows. Print formats are ignored."""
    names = [field.name for field in fields(Parameters)]
    with _opened(path) as lines:
        values: list[Any] = [_index(lines.first_word(names[0]), names[0], 10**6)]
        for name, (least, most) in zip(names[1:-1], _RANGES, strict=True):
            word = lines.first_word(name)
            value = _number(word)[0]
            if abs(value) > 10**308 or not least < float(value) < most:
                raise ValueError(f"{name} must lie between {least:g} and {most:g}, not at {word[:40]}")
            values.append(float(value))
        last = next(iter(lines), [""])[0]
        default = Parameters.for_digits(math.ceil(-math.log10(values[1]))).precision
        values.append(_index(last, names[-1], MAX_PRECISION, least=53) if _NUMBER.fullmatch(last) else default)
    return Parameters(**dict(zip(names, values, strict=True)))
