import pytest
from flint import fmpq

from artifact.algebra.dimension import CLONING, QUBITS, THEOREM_D, DimensionBound, dimension_bound
from artifact.rounding import decimal_text


@pytest.mark.parametrize(("k", "d", "value"), [(1, 5, 1), (5, 1, 1), (2, 4, fmpq(3, 4)), (4, 2, fmpq(3, 4))])
def test_a_short_decimal_is_exact_and_a_tie_goes_to_our_theorem(k, d, value):
    assert dimension_bound(k, d) == DimensionBound(fmpq(value), THEOREM_D)


def test_other_values_are_rounded_down():
    assert decimal_text(dimension_bound(2, 2).lower, 31) == "0.8535533905932737622004221810520"  # (2 + √2)/4
    assert decimal_text(dimension_bound(2, 9).lower, 31) == "0." + "6" * 30 + "0"


@pytest.mark.parametrize(("d", "first_k", "ground"), [(2, 5, QUBITS), (3, 7, CLONING), (4, 9, CLONING)])
def test_a_published_bound_takes_over_for_many_settings(d, first_k, ground):
    grounds = [dimension_bound(k, d).rests_on for k in range(2, first_k + 3)]
    assert grounds == [THEOREM_D] * (first_k - 2) + [ground] * 3
