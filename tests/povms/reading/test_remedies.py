"""A tuple that is spread over several names is refused with the way to join them."""

import json

import numpy as np
import pytest
from scipy.io import savemat

import artifact

Z = np.array([[[1, 0], [0, 0]], [[0, 0], [0, 1]]], float)
X = np.array([[[1, 1], [1, 1]], [[1, -1], [-1, 1]]]) / 2


def test_a_json_object_of_settings(tmp_path):
    (tmp_path / "m.json").write_text(json.dumps({"X": X.tolist(), "Z": Z.tolist()}))
    with pytest.raises(artifact.InputError, match=r"an object with the keys 'X', 'Z'\. Give bare lists"):
        artifact.check(tmp_path / "m.json")


def test_one_matlab_variable_for_each_setting(tmp_path):
    savemat(tmp_path / "m.mat", {"A": np.moveaxis(X, 0, -1), "B": np.moveaxis(Z, 0, -1)})
    with pytest.raises(artifact.InputError, match=r"M = \{A, B\}"):
        artifact.check(tmp_path / "m.mat")
    cells = np.empty(2, object)
    cells[:] = np.moveaxis(X, 0, -1), np.moveaxis(Z, 0, -1)
    savemat(tmp_path / "m.mat", {"M": cells})
    assert artifact.check(tmp_path / "m.mat").pairwise_unbiased
