"""Nested lists, from JSON or from Python, as arrays with every entry kept exactly as it is written."""

import json
import math
import re
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any

import numpy as np

from artifact.errors import InputError
from artifact.povms.limits import require_size
from artifact.povms.operators import Array

Real = Decimal | Fraction | float

_MAX_NUMBERS = 500_000
_MAX_LENGTH = 1000
_MAX_EXPONENT = 10_000
_LEVELS = ("setting", "settings"), ("outcome", "effects"), ("row", "rows"), ("entry", "entries")
_PART_NAMES = ("re", "im"), ("real", "imag")
_UNSIGNED = r"(?:[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?)"
_COMPLEX = re.compile(
    rf"(?P<real>[+-]?{_UNSIGNED}(?= ?[+-]|$))? ?"
    rf"(?:(?P<sign>[+-]?) ?(?:(?P<imaginary>{_UNSIGNED}) ?\*? ?)?(?P<unit>[ij]|im))?"
)


def parse_json(content: bytes) -> Any:
    """Read a JSON file in UTF-8, UTF-16 or UTF-32, and leave its numbers as text."""
    if content.count(b",") >= _MAX_NUMBERS:
        raise InputError(f"too large: the limit for JSON is {_MAX_NUMBERS:,} numbers; save it as .npy")
    try:
        return json.loads(content, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1}: not text in UTF-8 or UTF-16") from None
    except RecursionError:
        raise InputError("the lists are nested too deeply") from None


def plain(value: Any, depth: int = 4) -> Any:
    """Replace the matrices of other libraries by arrays or lists, down to the given depth."""
    if isinstance(value, np.ndarray):
        return plain(value.tolist(), depth) if value.dtype == object else np.asarray(value)
    if isinstance(value, list | tuple):
        return [plain(item, depth - 1) for item in value] if depth > 1 else value
    if hasattr(value, "full") and hasattr(value, "dims"):  # QuTiP
        require_size(math.prod(value.shape))
        return value.full()
    if hasattr(value, "toarray"):  # SciPy's sparse matrices
        require_size(math.prod(value.shape))
        return value.toarray()
    return value.tolist() if hasattr(value, "tolist") else value  # mpmath and SymPy


def parse_nested(value: object) -> list[list[Array]]:
    """Return an array for each setting, from four levels of lists or three. Both fit if each row can be [re, im]."""
    parsed, refusals = [], []
    for levels in _LEVELS[1:], _LEVELS[2:]:
        try:
            settings = _items(value, "the top level", "settings")
            parsed.append([_array(setting, f"setting {x}", levels) for x, setting in enumerate(settings, 1)])
        except InputError as refusal:
            refusals.append(refusal)
    if not parsed:
        raise refusals[0]
    return parsed


def _array(value: object, place: str, levels: tuple[tuple[str, str], ...]) -> Array:
    """Return an array with an axis for each level, and one more for the real and imaginary part."""
    (name, expected), inner = levels[0], levels[1:]
    items = _items(value, place, expected)
    if not inner:
        return np.array([_entry(item, place) for item in items], object)
    arrays = [_array(item, f"{place}, {name} {i}", inner) for i, item in enumerate(items, 1)]
    for i, array in enumerate(arrays, 1):
        if array.shape != arrays[0].shape:
            raise InputError(f"{place}, {name} {i}: shape {array.shape[:-1]}, but {arrays[0].shape[:-1]} before")
    return np.array(arrays)


def _items(value: object, place: str, expected: str) -> list[Any]:
    value = value.tolist() if isinstance(value, np.ndarray) else value
    if isinstance(value, dict):
        keys = ", ".join(repr(str(key)[:20]) for key in list(value)[:5]) or "none"
        raise InputError(
            f"{place}: expected a list of {expected}, but found an object with the keys {keys}. "
            'Give bare lists; only a single number can be an object, as in {"re": 0.5, "im": -0.5}'
        )
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"{place}: expected a list of {expected}; the layout is settings, effects, rows, entries")
    return list(value)


def _entry(entry: object, place: str) -> tuple[Real, Real]:
    try:
        if not isinstance(entry, list | tuple | dict):
            return _parts(entry)
        pair = _named_parts(entry) if isinstance(entry, dict) else entry
        (real, stray), (imaginary, other_stray) = map(_parts, pair)
        if stray or other_stray:
            raise ValueError
        return real, imaginary
    except (ValueError, ArithmeticError):
        raise InputError(
            f'{place}: {str(entry)[:40]!r} is not a finite number such as 0.5, [0.5, -0.5], "0.5-0.5i" or "1/3"'
        ) from None


def _named_parts(entry: dict[object, object]) -> list[object]:
    parts = {str(name).lower(): part for name, part in entry.items()}
    for names in _PART_NAMES:
        if parts and len(parts) == len(entry) and parts.keys() <= set(names):
            return [parts.get(name, 0) for name in names]
    raise ValueError


def _parts(number: object) -> tuple[Real, Real]:
    if isinstance(number, list | tuple | dict | np.ndarray) and np.iterable(number):
        raise ValueError
    if hasattr(number, "_mpc_"):
        return _binary(*number._mpc_[0]), _binary(*number._mpc_[1])
    if hasattr(number, "_mpf_") and not isinstance(number, Rational):
        return _binary(*number._mpf_), 0.0
    if isinstance(number, Complex) and not isinstance(number, Rational):
        return float(number.real), float(number.imag)
    text = " ".join(str(number).lower().replace("−", "-").strip("() ").split())
    match = _COMPLEX.fullmatch(text) if 0 < len(text) <= _MAX_LENGTH else None
    if not match:
        raise ValueError
    imaginary = match["sign"] + (match["imaginary"] or "1") if match["unit"] else "0"
    return _real(match["real"] or "0"), _real(imaginary)


def _binary(sign: int, mantissa: int, exponent: int, bits: int) -> Fraction:
    """Return the exact value of one of mpmath's numbers, which marks NaN and infinity by a negative count of bits."""
    if bits < 0 or exponent < -_MAX_EXPONENT or exponent + bits > sys.float_info.max_exp - 1:
        raise ValueError
    return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)


def _real(text: str) -> Real:
    value = Fraction(text) if "/" in text else Decimal(text)
    if np.isinf(float(value)):
        raise ValueError
    return value
