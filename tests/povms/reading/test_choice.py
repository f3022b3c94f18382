import re
from itertools import permutations

import numpy as np
import pytest
from scipy.stats import unitary_group

from artifact.constructions.named import construct
from artifact.errors import InputError
from artifact.povms.reading.effects import load_measurements
from artifact.povms.robustness import robustness
from tests.povms.samples import PAULIS, XYZ, projectors, random_povms

MUBS = construct("mub", 3, 4)
MUB_COLUMNS = np.linalg.eigh(np.einsum("xaij,a->xij", MUBS, [1, 2, 3])).eigenvectors
BASES = unitary_group.rvs(3, size=2, random_state=1)


def assert_tuple(loaded, effects):
    assert np.abs(loaded.padded() - effects).max() < 1e-13


@pytest.mark.parametrize("shape", [(2, 3, 4), (3, 3, 3)])
def test_effects_in_every_order_of_axes(shape):
    effects = random_povms(*shape)
    for axes in permutations(range(4)):
        if axes.index(2) < axes.index(3):
            loaded = load_measurements(effects.transpose(axes))
            assert_tuple(loaded, effects)
            assert f"axes ({', '.join('kndd'[axis] for axis in axes)})" in loaded.notes()[0]
            assert len(loaded.notes()) == (1 if axes == (0, 1, 2, 3) else 2)


@pytest.mark.parametrize("axes", [(0, 1, 2), (1, 0, 2), (1, 2, 0)])
def test_every_layout_in_every_order_of_axes(axes):
    effects = np.array(list(map(projectors, BASES)))
    assert_tuple(load_measurements(BASES.transpose(axes)), effects)
    assert_tuple(load_measurements(BASES.mT.transpose(axes), layout="rows"), effects)
    assert_tuple(load_measurements(PAULIS.transpose(axes), layout="observables"), XYZ)


@pytest.mark.parametrize(
    ("stack", "layout", "note"),
    [
        (PAULIS, "columns", "every matrix is Hermitian.*wrong tuple: use --layout observables"),
        (MUB_COLUMNS.mT, "columns", "the rows are mutually unbiased and the columns are not.*use --layout rows"),
        (MUB_COLUMNS, "rows", "the columns are mutually unbiased and the rows are not.*use --layout columns"),
        (BASES, "columns", "the matrices also fit --layout rows"),
        (0.9 * PAULIS, "observables", "unsharp two-outcome"),
        (XYZ, "rows", "--layout rows was not used"),
    ],
)
def test_another_reading_is_named(stack, layout, note):
    assert re.search(note, load_measurements(stack, layout=layout).notes()[1])


def test_a_layout_that_gives_the_same_tuple_is_not_named():
    fourier = np.fft.fft(np.eye(3)) / np.sqrt(3)
    assert len(load_measurements([np.eye(3), fourier]).notes()) == 1


def test_a_refusal_names_the_layout_that_fits():
    with pytest.raises(InputError, match=r"columns are not orthonormal.*use --layout observables"):
        load_measurements(0.9 * PAULIS)
    with pytest.raises(InputError, match=r"not Hermitian.*fit --layout columns or --layout rows"):
        load_measurements(BASES, layout="observables")
    with pytest.raises(InputError, match=r"an eigenvalue outside \[-1, 1\]"):
        load_measurements(2 * PAULIS, layout="observables")


def test_two_valid_orders_are_named_and_only_the_usual_one_is_taken_unasked():
    first, second, third = random_povms(1, 3, 2)[0]
    latin_square = np.array([[first, second, third], [third, first, second], [second, third, first]])
    loaded = load_measurements(latin_square)
    assert_tuple(loaded, latin_square)
    assert "also fit another tuple: effects, from axes (n, k, d, d)" in loaded.notes()[1]
    with pytest.raises(InputError, match=r"ambiguous: .*\(d, d, k, n\).*\(d, d, n, k\)"):
        load_measurements(latin_square.transpose(2, 3, 0, 1))


def test_rough_data_in_another_order_are_blamed_on_their_accuracy():
    rough = random_povms(2, 5, 3).round(3).transpose(2, 3, 0, 1)
    with pytest.raises(InputError, match=r"state their accuracy.*axes \(d, d, k, n\)"):
        load_measurements(rough)


def test_the_layout_reaches_the_exact_solver():
    result = robustness(PAULIS, "depolarising", digits=20, layout="observables")
    assert result.eta_text == "0.57735026918962576451"
