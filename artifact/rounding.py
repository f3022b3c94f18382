"""The one place where exact numbers become decimals, and decimals become exact numbers."""

import re
from typing import Literal

from flint import arb, fmpq, fmpz

Direction = Literal["nearest", "down", "up"]

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,4}))?")


def parse_decimal(text: str) -> fmpq:
    """Return the exact value of a decimal such as "-1.25e-3", or raise ValueError."""
    match = _DECIMAL.fullmatch(text)
    if not match:
        raise ValueError(f"{text[:40]!r} is not a decimal number")
    sign, whole, fraction, exponent = match.groups("")
    value = fmpz(whole + fraction) * fmpq(10) ** (int(exponent or 0) - len(fraction))
    return -value if sign == "-" else value


def round_decimal(value: fmpq, places: int, direction: Direction = "nearest") -> fmpq:
    """Return a multiple of 10^−places next to `value`."""
    unit = fmpq(10) ** -places
    scaled = value / unit
    if direction == "up":
        return scaled.ceil() * unit
    return (scaled if direction == "down" else scaled + fmpq(1, 2)).floor() * unit


def decimal_text(value: fmpq, places: int, direction: Direction = "nearest") -> str:
    """Write `value` with exactly `places` digits after the point."""
    return _place_point((round_decimal(value, places, direction) * 10**places).p, places)


def _place_point(units: fmpz, places: int) -> str:
    digits = str(abs(units)).rjust(places + 1, "0")
    return ("-" if units < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def exact_decimal_text(value: fmpq) -> str:
    """Write `value` as a decimal with no loss, or raise ValueError if it has none."""
    places = value.q.bit_length() - 1
    factor, remainder = divmod(10**places, value.q)
    if remainder:
        raise ValueError(f"{value} has no finite decimal expansion")
    text = _place_point(value.p * factor, places)
    return text.rstrip("0").rstrip(".") if places else text


def to_float(value: fmpq) -> float:
    """Return the nearest double."""
    return int(value.p) / int(value.q)


def from_float(value: float) -> fmpq:
    """Return the exact value of a double."""
    return fmpq(*float(value).as_integer_ratio())


def midpoint(ball: arb) -> fmpq:
    """Return the exact centre of a ball."""
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)
