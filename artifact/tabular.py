"""Rows as text in several formats, such that stored text stays text in each."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Sequence
from datetime import timedelta
from numbers import Number
from typing import Any

Rows = Sequence[Sequence[Any]]

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|[+-]?\d+/\d+|[+-]?inf")
_PLAIN_BYTES = set(range(ord(" "), ord("~") + 1)) - {ord("\\")}
_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}
_MATH_SYMBOLS = (
    r"α\alpha β\beta γ\gamma δ\delta ε\epsilon ζ\zeta η\eta θ\theta κ\kappa λ\lambda μ\mu π\pi ρ\rho σ\sigma τ\tau "
    r"χ\chi ω\omega Γ\Gamma Δ\Delta Π\Pi Σ\Sigma Ω\Omega ≤\leq ≥\geq ≠\neq ⪯\preceq ⪰\succeq −- ±\pm ×\times "
    r"·\cdot √\surd ⊗\otimes →\to ∈\in ‖\| ∞\infty ≀\wr ⌊\lfloor ⌋\rfloor ⋯\cdots ′' "
    "⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁻^-"
)
_LATEX |= {pair[0]: f"${pair[1:]}$" for pair in _MATH_SYMBOLS.split()}


def printable(value: Any) -> str:
    """Return a value as one line, with every control character written out so that no terminal obeys it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in _text(value))


def latex_text(value: Any) -> str:
    return "".join(_LATEX.get(character, character) for character in printable(value))


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, bytes):
        return "".join(chr(byte) if byte in _PLAIN_BYTES else f"\\x{byte:02X}" for byte in value)
    if isinstance(value, timedelta) and value.days < 0:  # Python writes minus an hour as "-1 day, 23:00:00"
        return f"-({-value})"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_item_text, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_item_text(key)}: {_item_text(item)}" for key, item in value.items()) + "}"
    return str(value)


def _item_text(item: Any) -> str:
    """Within a list or a struct, text is quoted as in JSON, so that its commas cannot be taken for ours."""
    if item is None:
        return "null"
    if isinstance(item, Number | list | tuple | dict):
        return _text(item)
    return json.dumps(_text(item), ensure_ascii=False)


def as_table(columns: Sequence[str], rows: Rows) -> str:
    """Aligned columns, never cut or wrapped."""
    lines = [[printable(value) for value in row] for row in (columns, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)


def as_csv(columns: Sequence[str], rows: Rows) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    lines = []
    for row in columns, *rows:
        line = io.StringIO()
        csv.writer(line).writerow(
            f"'{text}" if text.lstrip().startswith(tuple("=+-@")) and not _NUMBER.fullmatch(text) else text
            for text in map(_text, row)
        )
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def as_json(columns: Sequence[str], rows: Rows) -> str:
    """A list of objects. A repeated column name gets a suffix, so that no value is lost."""
    names: list[str] = []
    for name in columns:
        while name in names:
            name += "_1"
        names.append(name)
    return json.dumps([dict(zip(names, map(_json_value, row), strict=True)) for row in rows], indent=2) + "\n"


def _json_value(value: Any) -> Any:
    if isinstance(value, dict):
        return {_text(key): _json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_json_value, value))
    fits_a_double = (isinstance(value, float) and math.isfinite(value)) or (
        isinstance(value, int) and abs(value) <= 2**53
    )
    return value if value is None or fits_a_double else _text(value)


def as_markdown(columns: Sequence[str], rows: Rows) -> str:
    lines = [[_markdown_text(value) for value in row] for row in (columns, *rows)]
    lines.insert(1, ["---"] * len(columns))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _markdown_text(value: Any) -> str:
    text = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(value))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def as_latex(columns: Sequence[str], rows: Rows) -> str:
    return latex_tabular([[latex_text(value) for value in row] for row in (columns, *rows)])


def latex_tabular(lines: Sequence[Sequence[str]]) -> str:
    """Lay out cells that are LaTeX already, with the first line as the header."""
    header, *body = (" & ".join(line) + " \\\\\n" for line in lines)
    start = f"\\begin{{tabular}}{{{'l' * len(lines[0])}}}\n"
    return f"{start}\\hline\n{header}\\hline\n{''.join(body)}\\hline\n\\end{{tabular}}\n"


FORMATS: dict[str, Callable[[Sequence[str], Rows], str]] = {
    "table": as_table,
    "csv": as_csv,
    "json": as_json,
    "markdown": as_markdown,
    "latex": as_latex,
}
