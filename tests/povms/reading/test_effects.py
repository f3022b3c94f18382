import numpy as np
import pytest

from artifact.errors import InputError
from artifact.povms.reading.effects import load_measurements
from tests.povms.samples import XYZ, ZX, least_eigenvalue, random_povms, rotated

CLEAN = rotated(XYZ)


def each_part(function):
    return np.vectorize(lambda z: complex(function(z.real), function(z.imag)))(CLEAN)


@pytest.mark.parametrize(
    ("saved", "accuracy"),
    [
        (CLEAN.astype(np.complex64), 1e-6),
        (CLEAN.round(6), 1e-6),
        (each_part(lambda x: float(f"{x:g}")), 1e-6),
        (each_part(lambda x: float(str(np.float32(x)))), 1e-6),
        (CLEAN.round(10), 1e-10),
    ],
)
def test_rounded_entries_are_mended_with_a_note(saved, accuracy):
    loaded = load_measurements(saved)
    assert np.abs(loaded.padded() - CLEAN).max() < accuracy
    assert np.abs(loaded.padded().sum(axis=1) - np.eye(2)).max() < 1e-14
    assert least_eigenvalue(loaded.padded()) > -1e-15
    assert f"accurate to {accuracy:.0e}" in loaded.notes()[0]


@pytest.mark.parametrize("effects", [CLEAN, ZX, random_povms(2, 5, 6)])
def test_clean_entries_need_no_note(effects):
    assert load_measurements(effects).mending_notes == ()


def test_rougher_data_must_state_their_accuracy():
    with pytest.raises(InputError, match="state their accuracy"):
        load_measurements(random_povms(2, 5, 3).round(3))
    assert load_measurements(random_povms(2, 5, 3).round(3), 1e-3).mending_notes
    with pytest.raises(InputError, match="accuracy must be positive"):
        load_measurements(ZX, float("nan"))


@pytest.mark.parametrize("effects", [ZX[0], random_povms(1, 3, 2)[0].round(4), random_povms(1, 40, 2)[0].T])
def test_a_single_measurement_is_called_one(effects):
    with pytest.raises(InputError, match=r"a single measurement, with \d+ outcomes in dimension 2") as refusal:
        load_measurements(effects)
    assert "--layout" not in str(refusal.value)


def test_a_gross_error_is_not_blamed_on_the_accuracy():
    effects = CLEAN.round(3)
    effects[2] /= 2
    with pytest.raises(InputError, match=r"setting 3: .* Found an array of shape \(3, 2, 2, 2\)$") as refusal:
        load_measurements(effects)
    assert "accuracy" not in str(refusal.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ([[0, 1e-3], [0, 0]], "setting 3, outcome 2: not Hermitian"),
        (-1e-3 * np.eye(2), "setting 3, outcome 2: not positive"),
        (1e-9 * np.eye(2), "setting 3: the effects do not sum to the identity"),
        (np.nan, "setting 3, outcome 2: an entry is NaN"),
        (np.inf, "setting 3, outcome 2: an entry is inf"),
        (1e300, "setting 3, outcome 2: an entry is 1e\\+300"),
    ],
)
def test_a_defect_is_named_with_its_place(change, message):
    effects = CLEAN.copy()
    effects[2, 1] += change
    with pytest.raises(InputError, match=message):
        load_measurements(effects)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (ZX[0] / 2, "setting 1: three axes mean one basis for each setting, but the columns are not orthonormal"),
        ([ZX[0], np.eye(3)[None]], "setting 2: dimension 3, but setting 1 has dimension 2"),
        (np.full((1, 2000, 1, 1), 1 / 2000), "more outcomes than the limit"),
        (np.zeros((2, 300, 300)), "too large"),
    ],
)
def test_a_wrong_shape_is_named(source, message):
    with pytest.raises(InputError, match=message):
        load_measurements(source)
