"""Output that fits a terminal, with no name cut or split. In a pipe it stays plain: one line for each row."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from artifact.tabular import Rows, as_table, printable

_GAP = "  "
_NARROWEST_PROSE = 16
_COLOURS = {
    r"\b(VERIFIED|pass|proved in general|all certified|all counted|agree)\b": "green",
    r"\b(VERIFIED IN PART|erratum|Errata|remeasure|not checked|only sampled)\b": "yellow",
    r"\b(FAILED|DISAGREE|Failures|fail$|problem:)": "bold red",
}


def terminal_width() -> int | None:
    """Return None if stdout is no terminal."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def print_coloured(text: str) -> None:
    """Print text that is laid out already, and on a terminal colour the words that give a verdict."""
    if not sys.stdout.isatty():
        print(text)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for line in map(Text, text.split("\n")):
        for pattern, style in _COLOURS.items():
            line.highlight_regex(pattern, style)
        console.print(line)


def wrapped(text: str, width: int | None, first: str = "", indent: str | None = None) -> str:
    """Break a paragraph between its words. It begins with `first`, and its other lines are indented as far."""
    if width is None:
        return first + text
    indent = " " * len(first) if indent is None else indent
    lines = textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(lines) or first.rstrip()


def fitted_table(columns: Sequence[str], rows: Rows, width: int | None) -> str:
    """Return aligned columns, in which prose takes several lines if it must. Failing that, one record for each row."""
    plain = as_table(columns, rows).rstrip("\n")
    if width is None or max(map(len, plain.split("\n"))) <= width:
        return plain
    header, *body = (list(map(printable, row)) for row in (columns, *rows))
    widths = _column_widths([header, *body], width)
    if not widths:
        return "\n\n".join(fitted_fields(header, row, width) for row in body or [[""] * len(header)])
    lines = []
    for row in header, ["-" * each for each in widths], *body:
        cells = [wrapped(text, each).split("\n") for text, each in zip(row, widths, strict=True)]
        for parts in zip_longest(*cells, fillvalue=""):
            lines.append(_GAP.join(map(str.ljust, parts, widths)).rstrip())
    return "\n".join(lines)


def fitted_fields(names: Sequence[str], values: Sequence[str], width: int | None) -> str:
    """Return a line for each name and value. A value with a word too long to stand beside its name goes below it."""
    margin = max(map(len, names)) + len(_GAP)
    lines = []
    for name, value in zip(names, values, strict=True):
        if width is None or margin + _longest_word(value) <= width:
            lines.append(wrapped(value, width, name.ljust(margin)))
        else:
            lines += [name, wrapped(value, width, _GAP)]
    return "\n".join(lines)


def _column_widths(rows: list[list[str]], width: int) -> list[int] | None:
    """Narrow the widest column that can give way, until all fit. Return None if they cannot."""
    widths, least = [], []
    for column in zip(*rows, strict=True):
        widths.append(max(1, *map(len, column)))
        least.append(min(widths[-1], max(_NARROWEST_PROSE, *map(_longest_word, column))))
    room = width - len(_GAP) * (len(widths) - 1)
    if sum(least) > room:
        return None
    widths = [min(each, room) for each in widths]
    while sum(widths) > room:
        widest = max((i for i in range(len(widths)) if widths[i] > least[i]), key=widths.__getitem__)
        widths[widest] -= 1
    return widths


def _longest_word(text: str) -> int:
    return max(map(len, text.split(" ")))
