import pytest
from flint import fmpq

from artifact.claims.construction.power_traces import power_trace
from artifact.constructions.fixtures import fixture


@pytest.mark.parametrize(("name", "order", "m"), [("MUB(3,4)", 2, 2), ("UM43", 3, 3), ("CL(4)", 4, 4), ("HC4", 3, 4)])
def test_traces_agree_with_those_of_matrices(name, order, m):
    measurements = fixture(name)
    trace = power_trace(measurements.k, m, fmpq(measurements.n), order)
    assert (measurements.selected_sums() ** m).trace() == measurements.rank * trace


def test_unbiased_pairs_do_not_fix_the_third_power():
    assert power_trace(3, 3, fmpq(4), order=2) is None
