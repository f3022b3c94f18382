"""The most steering that each Schmidt number allows; docs/fixed-dimension.md has the proof."""

from bisect import bisect_left
from dataclasses import dataclass

from artifact.algebra.dimension import dimension_bound
from artifact.rounding import from_float, round_decimal, to_float

PLACES = 12


@dataclass(frozen=True)
class Threshold:
    """No state of at most this Schmidt number m gives a larger steering robustness than 1/η_m − 1."""

    schmidt_number: int
    steering_robustness: float
    """Rounded up."""
    rests_on: str


def threshold(k: int, m: int) -> Threshold:
    if m == 1:
        return Threshold(1, 0.0, "separable states cannot steer")
    bound = dimension_bound(k, m)
    return Threshold(m, to_float(round_decimal(1 / bound.lower - 1, PLACES, "up")), bound.rests_on)


def least_schmidt_number(k: int, robustness: float, dimension: int) -> int:
    """Return the first m whose threshold is not exceeded, which is dimension + 1 if no state can give this much."""

    def allows(m: int) -> bool:
        return robustness <= threshold(k, m).steering_robustness

    return 1 + bisect_left(range(1, dimension + 1), True, key=allows)


def rounded_down(robustness: float) -> float:
    return to_float(round_decimal(from_float(max(0.0, robustness)), PLACES, "down"))
