"""The one place where exact numbers become decimals, and decimals become exact numbers."""

import re
from functools import lru_cache
from typing import Literal

from flint import arb, fmpq, fmpz

Direction = Literal["nearest", "down", "up"]

_HALF = fmpq(1, 2)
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
    return _units(value, places, direction) * _power_of_ten(-places)


def decimal_text(value: fmpq, places: int, direction: Direction = "nearest") -> str:
    """Write `value` with exactly `places` digits after the point."""
    return _place_point(_units(value, places, direction), places)


def _units(value: fmpq, places: int, direction: Direction) -> fmpz:
    scaled = value * _power_of_ten(places)
    if direction == "up":
        return scaled.ceil()
    return (scaled if direction == "down" else scaled + _HALF).floor()


@lru_cache(maxsize=256)
def _power_of_ten(exponent: int) -> fmpq:
    return fmpq(10) ** exponent


def _place_point(units: fmpz, places: int) -> str:
    digits = str(abs(units)).rjust(places + 1, "0")
    return ("-" if units < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def exact_decimal_text(value: fmpq) -> str:
    """Write `value` as a decimal with no loss, or raise ValueError if it has none."""
    return _exact_text(int(value.p), int(value.q))


@lru_cache(maxsize=2**11)  # an instance of level 4 has 20,000 entries, but only some 400 values
def _exact_text(numerator: int, denominator: int) -> str:
    places = denominator.bit_length() - 1
    factor, remainder = divmod(10**places, denominator)
    if remainder:
        raise ValueError(f"{fmpq(numerator, denominator)} has no finite decimal expansion")
    text = _place_point(fmpz(numerator * factor), places)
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
