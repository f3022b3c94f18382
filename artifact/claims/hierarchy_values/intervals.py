"""Intervals with exact ends, for comparing an enclosed number with a printed one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import fmpq
from mpmath.ctx_iv import MPIntervalContext

from artifact.rounding import decimal_text


@dataclass(frozen=True)
class Interval:
    """A number of which it is known that lower ≤ it ≤ upper."""

    lower: fmpq
    upper: fmpq

    def __sub__(self, other: Interval) -> Interval:
        return Interval(self.lower - other.upper, self.upper - other.lower)

    def largest_distance(self, other: Interval) -> fmpq:
        """Return a bound on |this number − the other|."""
        difference = self - other
        return max(abs(difference.lower), abs(difference.upper))

    def rounded(self, places: int) -> str:
        """Return the number rounded to nearest, or "a to b" if the two ends round differently."""
        lower, upper = decimal_text(self.lower, places), decimal_text(self.upper, places)
        return lower if lower == upper else f"{lower} to {upper}"


def enclose_formula(formula: Callable[[Any], Any], places: int) -> Interval:
    """Enclose a closed form of moderate size, given as a function of mpmath's interval arithmetic.

    For example, `lambda iv: iv.cos(iv.pi / 9)`. mpmath shares no arithmetic with FLINT.
    """
    context = MPIntervalContext()
    context.dps = places + 10
    unit = 10**places
    scaled = formula(context) * unit
    return Interval(fmpq(int(scaled.a) - 1, unit), fmpq(int(scaled.b) + 1, unit))
