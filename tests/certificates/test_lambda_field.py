import pytest
from flint import fmpq

from artifact.certificates.lambda_field import LambdaField
from artifact.rounding import round_decimal

FIELD = LambdaField(3, 4, 100)
ROOT = FIELD.generator


def test_arithmetic():
    assert not 8 * ROOT * ROOT * ROOT - 24 * ROOT * ROOT + 18 * ROOT - 3
    assert not (1 / (ROOT - 1)) * (ROOT - 1) - 1


def test_an_element_is_recognised_from_its_digits_and_noise_is_not():
    element = fmpq(-17, 12) * ROOT * ROOT + fmpq(5, 3)
    assert FIELD.recognise(round_decimal(element.approximation(), 40), 40) == element
    with pytest.raises(ArithmeticError, match="not recognised"):
        FIELD.recognise(fmpq(3**150 % 10**60, 10**60), 40)
