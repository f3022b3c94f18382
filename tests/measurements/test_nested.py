import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from artifact.errors import InputError
from artifact.measurements.effects import load_measurements
from artifact.measurements.nested import parse_json

QUBIT = (
    b'[[[[1, 0], [0, 0]], [[0, 0], [0, 1]]],\n [[["1/2", "-0.5i"], [[0, 0.5], 5e-1]], [[0.5, "1/2i"], ["-0.5j", 0.5]]]]'
)


def entry(text):
    return tuple(map(Fraction, parse_json(f"[[[[{text}]]]]".encode())[0].ravel()))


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
        (b"[[[1, 0], [0, 1]]]", "setting 1, outcome 1, row 1: expected a list of entries"),
        (b"[[[[1, 0], [0]]]]", "row 2: 1 entries, but the effect has 2 rows"),
        (b"[[[[1]], [[1, 0], [0, 1]]]]", "outcome 2: dimension 2, but 1 before"),
    ],
)
def test_a_bad_layout_is_named_with_its_place(content, message):
    with pytest.raises(InputError, match=message):
        parse_json(content)


def assert_valid_or_refused(content):
    try:
        loaded = load_measurements([setting.tolist() for setting in parse_json(content)])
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
