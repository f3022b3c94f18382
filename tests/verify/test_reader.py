"""Damaged and hostile files are rejected with a reason; re-saved ones are still read."""

import json
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.verify.forgeries import ALL_N, DUAL, PAIR, PAIR_TEXT, no_go, with_idle
from tests.verify.harness import MODULES, changed, exact_pair, letter, level_one, paths, square, verdict

BASES = [
    with_idle(PAIR, "marginal", letter(2, "a")),
    exact_pair(),
    DUAL,
    ALL_N | {"denominator": ["1", "2"], "parent": [square(["1", "3"], (["0", "1"], [1]))], "marginal": []},
    no_go("2", [["1", "XY"]], [["1/2", "x", ["Z", 1, "xY"], "z"]]),
]
STRINGS = ["", "0", "-1", "1/2", "1/0", "0.5", "lambda/k", ">=2", ">=4", "a", "X", "word", "2", "\ud800", "٣"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 6) | st.integers() | st.floats() | st.sampled_from(STRINGS) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(STRINGS), inner, max_size=2),
    max_leaves=5,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def assert_harmless(line, base, folder):
    assert line.isascii() and line.isprintable()
    assert line.startswith("REJECTED") or line.split(",")[1:] == verdict(base, folder).split(",")[1:]


@settings(max_examples=300)
@given(st.sampled_from([(base, path) for base in BASES for path, _ in paths(base)]), VALUES)
def test_any_value_in_any_place_gets_a_verdict(folder, place, value):
    base, path = place
    assert_harmless(verdict(changed(base, path, value), folder), base, folder)


@settings(max_examples=200)
@given(st.integers(0, len(PAIR_TEXT)), st.integers(0, 9), st.binary(max_size=4))
def test_any_damage_to_the_bytes_gets_a_verdict(folder, start, length, inserted):
    assert_harmless(verdict(PAIR_TEXT[:start] + inserted + PAIR_TEXT[start + length :], folder), PAIR, folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_saved_again_by_an_editor_is_accepted(encoding, folder):
    saved = (json.dumps(PAIR, indent="\t", sort_keys=True) + "\n").replace("\n", "\r\n").encode(encoding)
    assert verdict(saved, folder) == verdict(PAIR, folder)


@pytest.mark.parametrize("eta", ["", " 1", "1\n", "+1", ".5", "1.", "1_0", "1/-2", "1.5/2", "nan", "٣", "1e999999999"])
def test_only_plain_numbers_are_read(eta, folder):
    assert verdict(PAIR | {"eta": eta}, folder) == "REJECTED eta must be an integer, a fraction or a plain decimal"


def coprime(count):
    """Fractions whose denominators of 1000 digits share next to nothing."""
    return [f"1/{10**1000 + i}" for i in range(count)]


HOSTILE = {
    "empty": (b"", "not JSON"),
    "truncated": (PAIR_TEXT[:-9], "not JSON"),
    "binary": (b"\xff\xfe\xfd", "not text"),
    "deep": (b"[" * 10**6, "nested too deeply"),
    "huge": (b" " * (2**24 + 1), "more than 16777216 bytes"),
    "NaN": (PAIR_TEXT.replace(b'"k": 2', b'"k": NaN'), "k must be an integer"),
    "list for a format": (PAIR | {"format": []}, "the format is not"),
    "huge column": (with_idle(level_one(5000), "parent", columns=[[*range(1, 5001)]]), "too many or too long"),
    "many columns": (with_idle(level_one(99), "parent", columns=[[x, x + 1] for x in range(1, 99, 2)]), "too many"),
    "coprime blocks": (PAIR | {"parent": [square(c, (1, [])) for c in coprime(300)]}, "a common denominator"),
    "coprime face": (PAIR | {"parent": [square(1, *[(c, []) for c in coprime(200)])]}, "a common denominator"),
    "coprime relations": (no_go("1", [], [[c, "", ["X", 0, "Y"], ""] for c in coprime(300)]), "a common denominator"),
    "long square": (no_go("1", [["1", "X"]] * 9999, []), "square must have length"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_rejected(name, folder):
    file, reason = HOSTILE[name]
    line = verdict(file, folder)
    assert line.startswith("REJECTED") and reason in line


def test_large_tensors_count_as_work(folder, monkeypatch):
    monkeypatch.setattr(MODULES["limits"], "MAX_STEPS", 10**6)
    terms = [[1, list(indices)] for indices in product("abcde", repeat=3)]
    seed = {"word": [2, 1, 2, 1, 2], "tensors": {"2": terms}}
    assert "more work" in verdict(with_idle(PAIR | {"level": 5}, "marginal", seed), folder)
