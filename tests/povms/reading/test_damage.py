"""A sound file is never blamed for a failure of the reader."""

import numpy as np
import pytest
from scipy.io import savemat

from artifact.errors import ComputationError
from artifact.povms.reading.effects import load_measurements
from tests.povms.samples import XYZ

BROKEN_INSTALLATIONS = {
    "AttributeError.*varmats_from_mat": "import scipy.io.matlab as m; del m.varmats_from_mat",
    "TypeError.*variable_names": "import scipy.io.matlab as m; m.loadmat = lambda file: None",
    "h5py": "import sys; sys.modules['h5py'] = None",
    "status -9": "import os, scipy.io.matlab as m; m.whosmat = lambda file: os.kill(os.getpid(), 9)",
    "status -11": "import os; os.kill(os.getpid(), 11)",
}


@pytest.mark.parametrize("cause", BROKEN_INSTALLATIONS)
def test_the_process_that_reads_a_mat_file_fails(cause, tmp_path, monkeypatch):
    savemat(tmp_path / "M.mat", {"M": XYZ.transpose(2, 3, 1, 0)})
    (tmp_path / "sitecustomize.py").write_text(BROKEN_INSTALLATIONS[cause])
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ComputationError, match=f"our reader of .mat files failed.*{cause}"):
        load_measurements(tmp_path / "M.mat")


def test_that_process_cannot_start(tmp_path, monkeypatch):
    savemat(tmp_path / "M.mat", {"M": XYZ.transpose(2, 3, 1, 0)})
    monkeypatch.setattr("sys.executable", str(tmp_path / "no-python"))
    with pytest.raises(ComputationError, match=r"our reader of \.mat files failed.*no-python"):
        load_measurements(tmp_path / "M.mat")


def raising(error):
    def read(*_, **__):
        raise error

    return read


@pytest.mark.parametrize("read_array", [None, raising(MemoryError()), raising(ImportError())])
@pytest.mark.parametrize(("name", "save"), [("M.npy", np.save), ("M.npz", np.savez)])
def test_numpy_fails(name, save, read_array, tmp_path, monkeypatch):
    save(tmp_path / name, XYZ)
    monkeypatch.setattr(np.lib.format, "read_array", read_array)
    with pytest.raises(ComputationError, match="your file may well be sound"):
        load_measurements(tmp_path / name)
