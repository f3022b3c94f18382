"""The words and numbers on the lines of SDPA's files, in any encoding, and compressed or not."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from flint import fmpq

from artifact.errors import InputError
from artifact.rounding import parse_decimal

MAX_BYTES = 2**29
"""Of the text, once it is unpacked."""

NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:(?:[eEdDqQ]|(?=[+-][0-9]{3}$))([+-]?)0?([0-9]{1,3}))?")

_MAX_LINE = 2**24
_MAX_NUMBER = 2000
_SEPARATORS = str.maketrans("{}()[],;\ufeff\x1a−", " " * 10 + "-")
_COMMENT = re.compile(r'=|(?:^|[\s\ufeff])["*#%]')
_NUMPY_TYPE = re.compile(r"np\.(?:float|int)[0-9]+(?=\()")
"""ncpol2sdpa prints np.float64(0.5) under NumPy 2."""
_SECTION = re.compile(r"[\s\ufeff]*\*\s*((?i:INTEGERS?|BINARY|RANK-?1)|[A-Z][A-Z0-9_]+)\b[\s*:]*([0-9][0-9\s,*]*)?")
_KNOWN_SECTION = re.compile("INTEGER|BINARY|RANK", re.IGNORECASE)
_MEMBER = re.compile(r"\s*\*\s*[0-9]+\s*(?:[0-9\s,]*$|[*=#%])")
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ\0": lzma.open, b"BZh": bz2.open}
_OTHER_PACKING = re.compile(
    rb"PK\x03\x04|\x28\xb5\x2f\xfd|7z\xbc\xaf|\x1f[\x8b\x9d]|\xfd7zXZ|BZh|.{257}ustar[\0 ]", re.S
)


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    words: list[str]
    in_braces: bool
    """Was a brace opened on it, or since the last line that had words?"""


class Lines:
    """The lines of a file that are not blank or comments, split into words."""

    def __init__(self, text: io.TextIOBase) -> None:
        self.number = 0
        """The line that an error is reported for."""
        self._ahead: deque[Line] = deque()
        self._unread = self._read(text)

    def __iter__(self) -> Iterator[list[str]]:
        while line := self._ahead.popleft() if self._ahead else next(self._unread, None):
            self.number = line.number
            yield line.words

    def peek(self, count: int) -> list[Line]:
        self._ahead.extend(islice(self._unread, count))
        return list(self._ahead)

    def _read(self, text: io.TextIOBase) -> Iterator[Line]:
        size, has_begun, in_braces = 0, False, False
        section = None
        for number, line in enumerate(iter(lambda: text.readline(_MAX_LINE), ""), 1):
            self.number = number
            size += len(line)
            if len(line) == _MAX_LINE or size > MAX_BYTES:
                raise ValueError(f"past the limit of {_MAX_LINE >> 20} MiB for a line or {MAX_BYTES >> 20} MiB in all")
            data = _COMMENT.split(line, maxsplit=1)[0]
            in_braces |= "{" in data
            if words := (_NUMPY_TYPE.sub("", data) if "np." in data else data).translate(_SEPARATORS).split():
                yield Line(number, words, in_braces)
                has_begun, in_braces, section = True, False, None
                continue
            # SCIP-SDP and JuMP state constraints in comments: a line *INTEGER, then a line *3 for each variable.
            heading = _SECTION.fullmatch(line)
            is_known = bool(heading and _KNOWN_SECTION.match(heading[1]))
            if heading and (is_known or has_begun):
                section = number, heading[1]
            if section and ((heading and is_known and heading[2]) or _MEMBER.match(line)):
                self.number = section[0]
                raise ValueError(
                    f"*{section[1]} states a constraint that a semidefinite solver cannot honour. "
                    "To solve the relaxation, delete this section"
                )

    def first_word(self, name: str) -> str:
        for words in self:
            return words[0]
        raise ValueError(f"the file ends before {name}")

    def vector(self, count: int, name: str) -> Iterator[str]:
        """Yield `count` words. They may run over several lines, and text may follow the last."""
        missing = count
        for words in self:
            yield from words[:missing]
            if len(words) > missing and NUMBER.fullmatch(words[missing]):
                continued = " (or, as they began on an earlier line, too few)" if missing < count else ""
                raise ValueError(f"more than the {count} {name} that the header announces{continued}")
            missing -= len(words)
            if missing <= 0:
                return
        raise ValueError(f"the file ends after {count - missing} of the {count} {name}")


@contextmanager
def opened(path: Path) -> Iterator[Lines]:
    """Give any ValueError the name of the file and the current line."""
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"{path}: too large: the limit is {MAX_BYTES >> 20} MiB")
            content = _unpacked(file, path)
            start = content.peek(512)
            if _OTHER_PACKING.match(start):
                raise InputError(f"{path}: unpack this archive first: only one file in gzip, xz or bzip2 is read")
            # Comments may be in any code page; numbers are ASCII in all of them.
            encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8")
            lines = Lines(io.TextIOWrapper(content, encoding, errors="replace"))
            try:
                yield lines
            except ValueError as error:
                raise InputError(f"{path}: line {max(lines.number, 1)}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _unpacked(file: io.BufferedReader, path: Path) -> io.BufferedReader:
    """Measure a compressed file before any of it is parsed, which is far slower than unpacking."""
    unpack = next((unpack for mark, unpack in _UNPACKERS.items() if file.peek(6).startswith(mark)), None)
    if not unpack:
        return file
    content = unpack(file if file.seekable() else io.BytesIO(file.read(MAX_BYTES)))
    allowed = MAX_BYTES
    try:
        while allowed >= 0 and (chunk := content.read(min(allowed + 1, 2**20))):
            allowed -= len(chunk)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: the compressed file is damaged or cut short: {error}") from None
    if allowed < 0:
        raise InputError(f"{path}: too large: it unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
    content.seek(0)
    return io.BufferedReader(content)


def standard_spelling(word: str) -> str:
    """Return a number with its exponent, which may be Fortran's, written as in 1.5e-3."""
    match = NUMBER.fullmatch(word) if len(word) <= _MAX_NUMBER else None
    if not match:
        raise ValueError(f"{word[:40]!r} is not a decimal number of at most {_MAX_NUMBER} digits and exponent 999")
    mantissa, sign, exponent = match.groups("")
    return f"{mantissa}e{sign}{exponent or 0}"


def parse_number(word: str) -> fmpq:
    return parse_decimal(standard_spelling(word))


def parse_index(word: str, name: str, most: int, least: int = 1) -> int:
    if len(word) < 10 and word.isdecimal():
        value = int(word)
    elif NUMBER.fullmatch(word):
        value = parse_number(word)
    else:
        raise ValueError(f"{name} must be a number, not {word[:40]!r}")
    if not least <= value <= most or value != int(value):
        raise ValueError(f"{name} must be an integer from {least} to {most:,}, not {word[:40]}")
    return int(value)
