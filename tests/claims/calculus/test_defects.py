from flint import fmpq

from artifact.claims.calculus.defects import pair_defects
from artifact.constructions.sampling import rational_tuple


def test_a_pvm_and_itself_have_the_largest_cyclic_defect():
    effects = list(rational_tuple(1, 3).effects(0))
    pair, twice = pair_defects(), {"Q": effects, "R": effects}
    assert pair.cyclic.evaluated(twice) == 2 * (1 - fmpq(1, 3))
    assert pair.square.evaluated(twice) == 2 * (fmpq(2, 3) ** 2 + 2 * fmpq(1, 3) ** 2)
