import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from artifact.rounding import decimal_text, exact_decimal_text, parse_decimal


@given(st.integers(), st.integers(1, 10**30), st.integers(0, 40))
def test_rounding_goes_the_way_asked_for(numerator, denominator, places):
    value = fmpq(numerator, denominator)
    down, nearest, up = (parse_decimal(decimal_text(value, places, way)) for way in ("down", "nearest", "up"))
    assert down <= value <= up <= down + fmpq(1, 10**places)
    assert abs(nearest - value) <= fmpq(1, 2 * 10**places)


def test_exact_decimals():
    assert [exact_decimal_text(fmpq(*q)) for q in ((-3, 8), (100, 1), (0, 1), (1, 125))] == [
        "-0.375",
        "100",
        "0",
        "0.008",
    ]
    with pytest.raises(ValueError, match="no finite decimal"):
        exact_decimal_text(fmpq(1, 3))


@pytest.mark.parametrize("text", ["", ".", "nan", "1e", "1/2", "1e99999", " 1"])
def test_what_is_no_decimal_is_refused(text):
    with pytest.raises(ValueError, match="not a decimal"):
        parse_decimal(text)
