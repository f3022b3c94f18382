import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from artifact.errors import InputError
from artifact.povms.reading.effects import load_measurements
from artifact.povms.reading.nested import parse_json, parse_nested
from artifact.povms.robustness import robustness
from tests.povms.samples import PAULIS, XYZ, ZX

QUBIT = (
    b'[[[[1, 0], [0, 0]], [[0, 0], [0, 1]]],\n [[["1/2", "-0.5i"], [[0, 0.5], 5e-1]], [[0.5, "1/2i"], ["-0.5j", 0.5]]]]'
)


def entry(text):
    return tuple(map(Fraction, parse_nested(parse_json(f"[[[[{text}]]]]".encode()))[0][0].ravel()))


@pytest.mark.parametrize(
    ("text", "real", "imaginary"),
    [
        ("0.1", "1/10", 0),
        ("[1e-2, -3]", "1/100", -3),
        ('["1/3", "-2/3"]', "1/3", "-2/3"),
        ('"0.5-0.5j"', "1/2", "-1/2"),
        ('" 0.5 + 1E-1i"', "1/2", "1/10"),
        ('"(1e-1-1/3j)"', "1/10", "-1/3"),
        ('"−0.25 + 0.5im"', "-1/4", "1/2"),
        ('{"re": 0.1, "im": "-1/3"}', "1/10", "-1/3"),
        ('{"Imag": 2}', 0, 2),
        ('"-i"', 0, -1),
        ('"25i"', 0, 25),
        ('"0.5*I"', 0, "1/2"),
    ],
)
def test_entries_are_exact(text, real, imaginary):
    assert entry(text) == (Fraction(real), Fraction(imaginary))


@pytest.mark.parametrize(
    "text",
    [
        *("NaN", "-Infinity", "true", "null", "{}", "[]", "[1, 2, 3]", '["i", 0]', "[[1, 2], 3]"),
        *('{"re": 1, "imag": 2}', '{"re": 1, "Re": 2}', '{"re": "i"}', '{"abs": 1}'),
        *('""', '"1/0"', '"0,5"', '"1 2i"', '"0.5.5i"', '"1+"', '"i+1"', '"*i"', '"１"'),
        *("1e999", "1e-999999999", pytest.param("9" * 5000, id="long"), pytest.param(f'"{"9" * 400}/1"', id="huge")),
    ],
)
def test_a_bad_entry_is_named_with_its_place(text):
    with pytest.raises(InputError, match=r"setting 1, outcome 1, row 1: .* is not a finite number"):
        entry(text)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"[\n[1,]]", "line 2, column 4: not valid JSON"),
        (b"[\xff]", "byte 2: not text"),
        pytest.param(b"[" * 10**5, "nested too deeply", id="deep"),
        pytest.param(b"0," * 10**6, "too large", id="many"),
        (b'{"A": []}', "the top level: expected a list of settings"),
        (b"[[[[1]]], []]", "setting 2: expected a list of effects"),
        (b"[[1, 0], [0, 1]]", "setting 1, outcome 1: expected a list of rows"),
        (b"[[[[1, 0], [0]]]]", r"row 2: shape \(1,\), but \(2,\) before"),
        (b"[[[[1]], [[1, 0], [0, 1]]]]", r"outcome 2: shape \(2, 2\), but \(1, 1\) before"),
    ],
)
def test_a_bad_layout_is_named_with_its_place(content, message):
    with pytest.raises(InputError, match=message):
        parse_nested(parse_json(content))


class Qobj:
    """As much of QuTiP's class as we use."""

    def __init__(self, matrix):
        self.full, self.shape, self.dims = matrix.copy, matrix.shape, [[length] for length in matrix.shape]


def test_qutip_operators_and_kets():
    kets = np.linalg.eigh(-PAULIS).eigenvectors.mT[..., None]
    for source in XYZ, kets:
        loaded = load_measurements([list(map(Qobj, setting)) for setting in source])
        assert np.abs(loaded.padded() - XYZ).max() < 1e-14
    assert np.abs(load_measurements(map(Qobj, PAULIS), layout="observables").padded() - XYZ).max() < 1e-14


def test_mpmath_matrices_keep_their_digits():
    with mpmath.workdps(50):
        root = mpmath.sqrt(2)
        bases = [mpmath.eye(2), mpmath.matrix([[1, 1], [1j, -1j]]) / root]
        effects = [[basis[:, a] * basis[:, a].H for a in range(2)] for basis in bases]
        expected = mpmath.nstr(1 / root, 40)
    for source in bases, effects:
        assert robustness(source, "depolarising", digits=40).eta_text == expected
    with pytest.raises(InputError, match="not a finite number"):
        load_measurements([[mpmath.matrix([[mpmath.nan]])]])


def test_real_qubit_effects_are_not_taken_for_bases_of_pairs(tmp_path):
    (tmp_path / "zx.json").write_text(json.dumps(ZX.tolist()))
    loaded = load_measurements(tmp_path / "zx.json")
    assert np.abs(loaded.padded() - ZX).max() < 1e-14 and len(loaded.notes()) == 1


def assert_valid_or_refused(content):
    try:
        loaded = load_measurements([setting.tolist() for setting in parse_nested(parse_json(content))[0]])
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert np.abs(loaded.padded().sum(axis=1) - np.eye(loaded.dimension)).max() < 1e-12


@given(st.integers(0, len(QUBIT)), st.integers(0, 3), st.text('0123456789[]",.e+-/ij ', max_size=4))
def test_fuzzed_text(start, length, insert):
    assert_valid_or_refused(QUBIT[:start] + insert.encode() + QUBIT[start + length :])


@given(st.recursive(st.floats() | st.integers(0, 1) | st.text(max_size=3), lambda inner: st.lists(inner, max_size=2)))
def test_fuzzed_structure(value):
    assert_valid_or_refused(json.dumps([[value]]).encode())
