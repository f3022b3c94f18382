import io
import struct

import h5py
import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from artifact.errors import InputError
from artifact.povms.reading.choice import choose_reading
from artifact.povms.reading.effects import load_measurements
from artifact.povms.reading.formats import read_variables
from tests.povms.samples import LOPSIDED, XYZ, projectors

BASES = np.linalg.eigh(XYZ[:, 1]).eigenvectors


def cells(*items):
    array = np.empty((1, len(items)), object)
    for place, item in enumerate(items):
        array[0, place] = item
    return array


def save_hdf5(path, variables):
    """Write as MATLAB's -v7.3 does: axes reversed, complex numbers as pairs, and cells as references."""

    def write(name, value):
        if sparse.issparse(value):
            node = file.create_group(name)
            node.update(data=numbers(value.data), ir=value.indices.astype("u8"), jc=value.indptr.astype("u8"))
            node.attrs["MATLAB_sparse"] = value.shape[0]
        elif value.dtype == object:
            references = [write(f"#refs#/{next(counter)}", cell).ref for cell in value.flat]
            node = file.create_dataset(name, data=np.array(references, h5py.ref_dtype).reshape(value.shape).T)
        elif not value.size:
            node = file.create_dataset(name, data=value.shape)
            node.attrs["MATLAB_empty"] = 1
        else:
            node = file.create_dataset(name, data=numbers(value.T))
        node.attrs["MATLAB_class"] = np.bytes_("cell" if value.dtype == object else "double")
        return node

    def numbers(array):
        return np.rec.fromarrays([array.real, array.imag], names="real,imag") if np.iscomplexobj(array) else array

    counter = iter(range(1000))
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            write(name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


TABLE = np.vstack([cells(*setting) for setting in XYZ])
SAVED = {
    "usual": (XYZ.transpose(2, 3, 1, 0), XYZ),
    "exchanged": (XYZ.transpose(2, 3, 0, 1), XYZ),
    "bases": (BASES.transpose(1, 2, 0), list(map(projectors, BASES))),
    "table": (TABLE, XYZ),
    "transposed": (TABLE.T, XYZ),
    "sparse": (np.vstack([cells(*map(sparse.csc_array, setting)) for setting in XYZ]), XYZ),
    "spare": (np.vstack([cells(*LOPSIDED[0], np.empty((0, 0))), cells(*LOPSIDED[1])]), LOPSIDED),
    "nested": (cells(*(cells(*setting) for setting in LOPSIDED)).T, LOPSIDED),
    "pages": (cells(*(setting.transpose(1, 2, 0) for setting in LOPSIDED)), LOPSIDED),
    "cell_of_bases": (cells(*BASES), XYZ),
}


@pytest.mark.parametrize("save", [savemat, save_hdf5])
def test_every_way_to_save_a_tuple_gives_it_back(save, tmp_path):
    save(tmp_path / "all.mat", {name: value for name, (value, _) in SAVED.items()})
    variables = read_variables(tmp_path / "all.mat")
    assert len(variables) == len(SAVED)
    for variable in variables:
        reading, _ = choose_reading([variable], "columns", None)
        for setting, expected in zip(reading.settings, SAVED[variable.name][1], strict=True):
            assert np.abs(setting.effects() - expected).max() < 1e-14, variable.name
    assert choose_reading(variables, "columns", None)[0].variable.name == "usual"


def test_an_object_beside_the_tuple(tmp_path):
    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    content = io.BytesIO()
    savemat(content, {"M": TABLE, "names": cells("X", "Y"), "options": {"seed": 1}})
    opaque_class = element(6, struct.pack("<II", 17, 0))
    string = element(14, opaque_class + element(1, b"label") + element(1, b"MCOS") + element(1, b"string"))
    (tmp_path / "M.mat").write_bytes(content.getvalue() + string)
    assert np.abs(load_measurements(tmp_path / "M.mat").padded() - XYZ).max() < 1e-14


def test_a_variable_that_was_passed_over_is_named(tmp_path):
    savemat(tmp_path / "M.mat", {"A": XYZ.transpose(2, 3, 1, 0) / 3, "B": BASES.transpose(1, 2, 0)})
    assert "the variable A was passed over: setting 1" in load_measurements(tmp_path / "M.mat").notes()[1]


def test_a_refusal_lists_what_was_found_without_unpacking_too_much(tmp_path):
    save_hdf5(tmp_path / "M.mat", {"d": np.eye(1)})
    with h5py.File(tmp_path / "M.mat", "r+") as file:
        file.create_dataset("huge", (9, 9, 10**5, 10**5), float, chunks=True)
    with pytest.raises(InputError, match=r"huge, an array of shape \(100000, .* too large.*; d, an array of shape"):
        load_measurements(tmp_path / "M.mat")
