"""How accurate the numbers of a file are. Every allowance that `solve` makes for rounding comes from here."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from statistics import median_high

import numpy as np
from flint import fmpq

from artifact.programs.evidence import magnitude
from artifact.rounding import from_float, parse_decimal
from artifact.sdp.problem import BlockMatrix, Problem, largest_entry

DOUBLE_DIGITS = 15
FEWEST_DIGITS = 4
"""A shorter number is taken to be exact."""

_SINGLE_DIGITS = 6
_MOST_DIGITS = 290
_DUST, _DUST_GAP = (-18, -14), 4
"""In powers of ten: the rounding errors of doubles near 1, and how far they lie below the data."""
_RUNS = re.compile("00+|99+")
_HALF = fmpq(499, 1000)
"""Just under a half, so that two numbers which differ in their last place are never taken for one."""


@dataclass(frozen=True)
class Rounding:
    """How the numbers in one part of a file were rounded."""

    digits: int = 0
    """Significant digits, or 0 if they are exact."""
    place: int | None = None
    """The power of ten of the last digit, where it is finest. It matters for a fixed format such as %.6f."""


@dataclass(frozen=True)
class Accuracy:
    objective: Rounding = Rounding()
    equations: Rounding = Rounding()
    right_sides: Rounding = Rounding()
    typed: frozenset[fmpq] = frozenset()
    """The sizes of the numbers that are spelled like 4.7e-15, as no program prints a rounding error."""

    @property
    def digits(self) -> int:
        """Those of the coarsest part, or 0 for an exact file."""
        return coarsest(self.objective.digits, self.equations.digits, self.right_sides.digits)


def coarsest(*digits: int) -> int:
    return min(filter(None, digits), default=0)


def noise_level(digits: int) -> fmpq:
    """Return the relative size up to which a combination of numbers with this many digits counts as zero.

    A quarter of the digits is left for the growth of errors.
    """
    return fmpq(1, 10 ** math.ceil(0.75 * digits)) if digits else fmpq(0)


def rounding_of(numbers: Iterable[Decimal]) -> Rounding:
    """Return the digits of the median among the distinct numbers that look rounded.

    If none does, but some show a double's rounding error, as 0.30000000000000004 does, these are doubles.
    """
    rounded = set()
    shows_doubles = False
    for number in numbers:
        meant = number.copy_abs()
        if _is_long_single(meant):
            shows_doubles = True
            meant = Decimal(f"{meant:.{_SINGLE_DIGITS - 1}e}")
        elif _is_long_double(meant):
            shows_doubles = True
            shorter = Decimal(f"{meant:.12e}")
            meant = shorter if len(_significant(shorter)) <= 10 else Decimal(f"{meant:.{DOUBLE_DIGITS - 1}e}")
        if _looks_rounded(meant):
            if meant < float(noise_level(DOUBLE_DIGITS)):  # a 0, after arithmetic in doubles
                shows_doubles = True
            else:
                rounded.add(meant)
    if not rounded:
        return Rounding(DOUBLE_DIGITS if shows_doubles else 0)
    digits = median_high(len(_significant(number)) for number in rounded)
    place = min(_last_place(number) for number in rounded if len(_significant(number)) <= digits)
    return Rounding(min(digits, _MOST_DIGITS), place)


def _significant(number: Decimal) -> str:
    return "".join(map(str, number.as_tuple().digits)).strip("0")


def _last_place(number: Decimal) -> int:
    return number.adjusted() + 1 - len(_significant(number))


def _is_long_double(number: Decimal) -> bool:
    """Is this a double that was printed in full, or to more places than it has?"""
    length, place = len(_significant(number)), _last_place(number)
    if length <= 17:
        return length >= DOUBLE_DIGITS - 1 or (length > 0 and -17 <= place <= -DOUBLE_DIGITS)
    nearest = float(number)
    return math.isfinite(nearest) and abs(parse_decimal(str(number)) - from_float(nearest)) < fmpq(10) ** place


def _is_long_single(number: Decimal) -> bool:
    """Is this a single-precision number that was printed as a double? 0.7071067690849304 is, but 2^−30 is exact."""
    if len(_significant(number)) < DOUBLE_DIGITS - 1 or not 1e-30 < float(number) < 2**24:
        return False
    nearest = float(np.float32(float(number)))
    is_short_fraction = nearest.as_integer_ratio()[0] < 2**16
    error = abs(parse_decimal(str(number)) - from_float(nearest))
    return not is_short_fraction and error < fmpq(10) ** _last_place(number)


def _looks_rounded(number: Decimal) -> bool:
    """0.7071 does. 0.25, 12345, 1.0000001 and 0.03125 = 1/32 do not."""
    denominator = number.as_integer_ratio()[1]
    return len(_RUNS.sub("", _significant(number))) >= FEWEST_DIGITS and denominator.bit_count() > 1


def uncertainties(problem: Problem, accuracy: Accuracy) -> Problem:
    """Return how far each number of the problem may lie from the one that was meant. All are 0 in an exact file."""
    finest = max(DOUBLE_DIGITS, accuracy.objective.digits, accuracy.equations.digits, accuracy.right_sides.digits)
    arithmetic = fmpq(10) ** (1 - finest) if accuracy.digits else fmpq(0)

    has_dust = bool(accuracy.digits) and _shows_dust(problem, accuracy)

    def of_part(matrices: list[BlockMatrix], rounding: Rounding, beside: list[BlockMatrix]) -> list[BlockMatrix]:
        scale = min(fmpq(1), max(map(largest_entry, matrices + beside)))
        negligible = scale * noise_level(max(rounding.digits, DOUBLE_DIGITS)) if rounding.digits and has_dust else 0

        def of_number(value: fmpq) -> fmpq:
            if 0 < abs(value) <= negligible and not _is_typed_scale(value):  # perhaps a 0, after arithmetic
                return negligible
            return max(arithmetic * abs(value), _printing_error(value, rounding))

        return [_mapped(matrix, of_number) for matrix in matrices]

    (objective,) = of_part([problem.objective], accuracy.objective, [])
    costs = {(0, i, i): c for i, c in enumerate(problem.right_sides)}
    (right_sides,) = of_part([costs], accuracy.right_sides, problem.equations)  # all of c may be rounding errors
    equations = of_part(problem.equations, accuracy.equations, [])
    return Problem(problem.block_sizes, objective, equations, list(right_sides.values()))


def _shows_dust(problem: Problem, accuracy: Accuracy) -> bool:
    """Are there numbers of the size that a double's rounding error has, set well apart from all larger ones?

    Only then may a tiny number stand for 0. The terms of a series, or a constant in its units, do not.
    """
    tiny = noise_level(DOUBLE_DIGITS)
    sizes = [abs(value) for value in problem.numbers() if value]
    if min(sizes) > tiny:
        return False
    powers = sorted({magnitude(size) for size in sizes if size > tiny or size not in accuracy.typed}, reverse=True)
    for above, below in pairwise(powers):
        unit = min(0, powers[0])
        if above - below >= _DUST_GAP and below <= unit + magnitude(tiny):
            return any(unit + _DUST[0] <= power <= min(below, powers[0] + _DUST[1]) for power in powers)
    return False


def meant_though_tiny(problem: Problem, errors: Problem) -> fmpq | None:
    """Return a number that is as small as a rounding error, and yet is not taken for one."""
    sizes = [abs(value) for value in problem.numbers()]
    tiny = min(1, max(sizes)) * noise_level(DOUBLE_DIGITS)
    return next((size for size, error in zip(sizes, errors.numbers(), strict=True) if error < size <= tiny), None)


def _is_typed_scale(value: fmpq) -> bool:
    """1e-40 is nobody's rounding error, whereas 1e-15 can be one that was printed to 15 places."""
    return abs(value.p) == 1 and value.q % 10**20 == 0


def _mapped(matrix: BlockMatrix, function: Callable[[fmpq], fmpq]) -> BlockMatrix:
    return {position: function(value) for position, value in matrix.items()}


def _printing_error(value: fmpq, rounding: Rounding) -> fmpq:
    """Half a unit in the last place, except for a plain fraction such as 3, 0.25 or 0.1.

    A number below the finest place of the others shows that the format is not a fixed one.
    """
    if rounding.place is None or value.q <= 16:
        return fmpq(0)
    leading = math.floor(magnitude(value))
    last = leading + 1 - rounding.digits
    return _HALF * fmpq(10) ** (last if leading < rounding.place - 1 else max(rounding.place, last))
