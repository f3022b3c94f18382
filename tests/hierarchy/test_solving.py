import pytest

from artifact.certificates.enclosure import enclose
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program


@pytest.fixture(scope="module")
def program():
    return build_program(Cell(2, 3, 3))


def test_from_scratch_leaves_every_iteration_to_sdpa_and_encloses_the_same_value(program):
    ours, theirs = enclose(program, 120), enclose(program, 120, from_scratch=True)
    assert (ours.from_scratch, theirs.from_scratch) == (False, True)
    assert ours.iterations == 0 and theirs.iterations > 50
    assert ours.lower <= theirs.upper and theirs.lower <= ours.upper
