import io
import json
import zipfile

import numpy as np
import pytest
from scipy.io import savemat
from scipy.stats import unitary_group

from artifact.errors import InputError
from artifact.povms.reading.effects import load_measurements
from tests.povms.samples import LOPSIDED, projectors

BASES = unitary_group.rvs(3, size=2, random_state=0)
EFFECTS = np.array([projectors(basis) for basis in BASES])
MATLAB = EFFECTS.transpose(2, 3, 1, 0)
PAIRS = json.dumps(np.stack([EFFECTS.real, EFFECTS.imag], axis=-1).tolist())


def saved(save, *arrays, **named):
    content = io.BytesIO()
    save(content, *arrays, **named)
    return content.getvalue()


def header(shape, descr="<f8"):
    return saved(np.lib.format.write_array_header_1_0, {"descr": descr, "fortran_order": False, "shape": shape})


def zipped(content, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        archive.writestr("A.npy", content)
    return file.getvalue()


def declaring(size, archive):
    """Change the unpacked size in the archive's directory, which is how a zip bomb looks from outside."""
    field = archive.index(b"PK\x01\x02") + 24
    return archive[:field] + size.to_bytes(4, "little") + archive[field + 4 :]


GOOD = {
    "effects.npy": saved(np.save, EFFECTS),
    "FORTRAN.NPY": saved(np.save, np.asfortranarray(EFFECTS)),
    "big-endian.npy": saved(np.save, EFFECTS.astype(">c16")),
    "matlab-order.npy": saved(np.save, MATLAB),
    "each-basis.npz": saved(np.savez, *BASES),
    "bases.json": json.dumps(np.stack([BASES.real, BASES.imag], axis=-1).tolist()).encode(),
    "objects.json": json.dumps(EFFECTS.tolist(), default=lambda z: {"re": z.real, "im": z.imag}).encode(),
    "bases.npy": saved(np.save, BASES),
    "one.npz": saved(np.savez_compressed, A=EFFECTS),
    "unsorted-names.npz": saved(np.savez, z=EFFECTS[0], a=EFFECTS[1]),
    "workspace.Mat": saved(savemat, {"d": 3, "note": "bases", "U": BASES, "A": MATLAB}, do_compression=True),
    "pairs.json": PAIRS.encode(),
    "marked.json": PAIRS.encode("utf-8-sig"),
    "wide.JSON": PAIRS.encode("utf-16"),
    "strings.json": json.dumps(EFFECTS.astype(str).tolist()).encode(),
}

BAD = {
    "effects.txt": (b"", "must end in .npy"),
    "empty.npy": (b"", "damaged, or not a .npy file"),
    "cut.npy": (GOOD["effects.npy"][:-8], "damaged"),
    "cut.npz": (GOOD["one.npz"][:-8], "damaged"),
    "text.mat": (b"A = [1 0; 0 1]" * 20, "damaged, or not a .mat file"),
    "unknown-type.mat": (saved(savemat, {"A": MATLAB}).replace(b"A\0\0\0\x09\0", b"A\0\0\0\x09\x7f"), "damaged"),
    "pickled.npy": (saved(np.save, np.array([{}, {}])), "pickled"),
    "pickled.npz": (saved(np.savez, np.array([{}, {}])), "pickled"),
    "text.npy": (saved(np.save, EFFECTS.astype(str)), "not numbers"),
    "matrix.npy": (saved(np.save, np.eye(3)), r"shape \(3, 3\); expected"),
    "no-effects.npy": (saved(np.save, EFFECTS[:, :0]), "expected effects of shape"),
    "extra.npz": (saved(np.savez, A=EFFECTS, d=3), r"found the arrays A of shape \(2, 3, 3, 3\), d of shape \(\)"),
    "two.mat": (saved(savemat, {"A": MATLAB, "B": MATLAB}), "ambiguous: the variables A, B"),
    "none.mat": (saved(savemat, {"A": np.eye(2)}), r"found A, an array of shape \(2, 2\)"),
    "hdf5.mat": (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "damaged"),
    "octave.mat": (b"# Created by Octave 9", "save with -v7"),
    "huge.npy": (header((9, 9, 10**5, 10**5)), "too large"),
    "huge.npz": (zipped(header((9, 9, 10**5, 10**5))), "too large"),
    "wide-entries.npy": (header((2, 2, 2, 2), "|V1000000000"), "not numbers"),
    "bomb.npz": (declaring(2**31, zipped(GOOD["effects.npy"])), "unpacks to more"),
    "bzip2.npz": (zipped(GOOD["effects.npy"], zipfile.ZIP_BZIP2), "method that NumPy does not use"),
}


@pytest.mark.parametrize("name", GOOD)
def test_every_way_to_save_a_tuple_gives_it_back(name, tmp_path):
    (tmp_path / name).write_bytes(GOOD[name])
    assert np.abs(load_measurements(tmp_path / name).padded() - EFFECTS).max() < 1e-14


@pytest.mark.parametrize("source", [EFFECTS.tolist(), list(BASES), [list(setting) for setting in EFFECTS]])
def test_python_lists(source):
    assert np.abs(load_measurements(source).padded() - EFFECTS).max() < 1e-14


def test_settings_may_differ_in_their_outcomes(tmp_path):
    np.savez(tmp_path / "lopsided.npz", *LOPSIDED)
    assert load_measurements(str(tmp_path / "lopsided.npz")).outcomes == (2, 3)


@pytest.mark.parametrize("name", BAD)
def test_an_unusable_file_is_named_with_the_cause(name, tmp_path):
    content, message = BAD[name]
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load_measurements(tmp_path / name)
