import math
from decimal import Decimal

import pytest

from artifact.programs.accuracy import rounding_of


def digits(words):
    return rounding_of(map(Decimal, words)).digits


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("0.25 12345 1.0000001 0.499999 0.015625 1.000000000000e+00 1e-40", 0),
        ("0.7071 0.5", 4),
        ("-0.0123457 0.707107 0.1234", 6),
        ("0.30000000000000004", 15),
        ("0.499999999999999", 15),
        ("0.5 0.0000000000000000612323400", 15),
        ("0.5 0.000000000000001", 15),
        ("0.7071067811865475 0.35355299999999995 0.853553", 6),
        ("0.7071067811865475244008443621048490392848", 40),
    ],
)
def test_the_digits_of_a_file(words, expected):
    assert digits(words.split()) == expected


@pytest.mark.parametrize("places", [15, 16, 17, 18, 21, 25, 40, 60])
def test_a_double_is_known_however_many_places_it_was_printed_to(places):
    assert digits(f"{math.sin(i):.{places}f}" for i in range(1, 9)) == 15
    assert digits(f"{round(math.sin(i), 6):.{places}f}" for i in range(1, 9)) == 6
