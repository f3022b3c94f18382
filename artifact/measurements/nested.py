"""Measurements as nested lists, from JSON or from Python, with every entry kept exactly as it is written."""

import json
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any

import numpy as np

from artifact.errors import InputError
from artifact.measurements.operators import Array

Real = Decimal | Fraction | float

_MAX_NUMBERS = 500_000
_MAX_LENGTH = 1000
_UNSIGNED = r"(?:[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?)"
_COMPLEX = re.compile(
    rf"(?P<real>[+-]?{_UNSIGNED}(?= ?[+-]|$))? ?"
    rf"(?:(?P<sign>[+-]?) ?(?:(?P<imaginary>{_UNSIGNED}) ?\*? ?)?(?P<unit>[ij]|im))?"
)


def parse_json(content: bytes) -> list[Array]:
    """Return the settings of a JSON file in UTF-8, UTF-16 or UTF-32."""
    if content.count(b",") >= _MAX_NUMBERS:
        raise InputError(f"too large: the limit for JSON is {_MAX_NUMBERS:,} numbers; save it as .npy")
    try:
        return parse_nested(json.loads(content, parse_float=str, parse_int=str, parse_constant=str))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1}: not text in UTF-8 or UTF-16") from None
    except RecursionError:
        raise InputError("the lists are nested too deeply") from None


def parse_nested(settings: object) -> list[Array]:
    """Return for each setting an array of shape (n, d, d, 2), whose last axis is the real and imaginary part."""
    parsed = []
    for x, setting in enumerate(_items(settings, "the top level", "settings"), 1):
        effects = [
            _matrix(effect, f"setting {x}, outcome {a}")
            for a, effect in enumerate(_items(setting, f"setting {x}", "effects"), 1)
        ]
        for a, effect in enumerate(effects, 1):
            if len(effect) != len(effects[0]):
                raise InputError(f"setting {x}, outcome {a}: dimension {len(effect)}, but {len(effects[0])} before")
        parsed.append(np.array(effects, dtype=object))
    return parsed


def _items(value: object, place: str, expected: str) -> list[Any]:
    value = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"{place}: expected a list of {expected}; the layout is settings, effects, rows, entries")
    return list(value)


def _matrix(effect: object, place: str) -> list[list[tuple[Real, Real]]]:
    rows = _items(effect, place, "rows")
    matrix = []
    for i, row in enumerate(rows, 1):
        entries = _items(row, f"{place}, row {i}", "entries")
        if len(entries) != len(rows):
            raise InputError(f"{place}, row {i}: {len(entries)} entries, but the effect has {len(rows)} rows")
        matrix.append([_entry(entry, f"{place}, row {i}") for entry in entries])
    return matrix


def _entry(entry: object, place: str) -> tuple[Real, Real]:
    try:
        if not isinstance(entry, list | tuple):
            return _parts(entry)
        (real, stray), (imaginary, other_stray) = map(_parts, entry)
        if stray or other_stray:
            raise ValueError
        return real, imaginary
    except (ValueError, ArithmeticError):
        raise InputError(
            f'{place}: {str(entry)[:40]!r} is not a finite number such as 0.5, [0.5, -0.5], "0.5-0.5i" or "1/3"'
        ) from None


def _parts(number: object) -> tuple[Real, Real]:
    if isinstance(number, Complex) and not isinstance(number, Rational):
        return float(number.real), float(number.imag)
    text = " ".join(str(number).lower().replace("−", "-").strip("() ").split())
    match = _COMPLEX.fullmatch(text) if 0 < len(text) <= _MAX_LENGTH else None
    if not match:
        raise ValueError
    imaginary = match["sign"] + (match["imaginary"] or "1") if match["unit"] else "0"
    return _real(match["real"] or "0"), _real(imaginary)


def _real(text: str) -> Real:
    value = Fraction(text) if "/" in text else Decimal(text)
    if np.isinf(float(value)):
        raise ValueError
    return value
