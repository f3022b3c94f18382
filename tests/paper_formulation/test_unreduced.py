import pytest

from artifact.paper_formulation.double_precision import approximate_optimum
from artifact.paper_formulation.unreduced import survives_sieve, unreduced_problem


def test_the_sieved_program_for_pairs_reaches_the_value_of_unbiased_bases():
    problem = unreduced_problem(2, 4, 2, survives_sieve)
    assert problem.block_sizes == (5, 11, 11, 1)
    assert approximate_optimum(problem, 1e-9) == pytest.approx((1 + 4**-0.5) / 2, abs=1e-6)
