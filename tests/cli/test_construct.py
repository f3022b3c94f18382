import numpy as np
import pytest

from artifact.cli.cells import construct
from artifact.constructions import named
from artifact.errors import InputError


def test_writes_exactly_the_given_path(tmp_path):
    construct("mub", tmp_path / "bases.dat", outcomes=4, settings=3)
    assert [path.name for path in tmp_path.iterdir()] == ["bases.dat"]
    assert np.array_equal(np.load(tmp_path / "bases.dat"), named.construct("mub", 4, 3))


def test_a_refusal_leaves_the_old_file(tmp_path):
    (tmp_path / "m.npy").write_text("old")
    with pytest.raises(InputError, match="Hadamard"):
        construct("hadamard-clifford", tmp_path / "m.npy", outcomes=6)
    assert (tmp_path / "m.npy").read_text() == "old"
