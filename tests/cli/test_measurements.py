import json
from math import sqrt

import numpy as np
import pytest

from tests.measurements.samples import XYZ, least_eigenvalue, marginals, rotated

ETA = (1 + 1 / sqrt(3)) / 2


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("xyz.npy", XYZ)
    np.save("typed.npy", rotated(XYZ).round(6))
    np.save("half.npy", XYZ / 2)


def test_check_says_on_stderr_what_it_mended(cli):
    result = cli("check", "typed.npy", "--json")
    assert result.exit_code == 0 and "mended" in result.stderr
    assert all(json.loads(result.stdout)[key] for key in ("projective", "pairwise_unbiased", "algebraic", "spectral"))
    assert "against lambda = 2.366025403784" in cli("check", "xyz.npy").stdout


def test_robustness_saves_what_is_behind_its_bounds(cli):
    answer = json.loads(cli("robustness", "xyz.npy", "--parent", "G", "--witness", "W.npy", "--json").stdout)
    assert answer["noise"] == "generalised" and answer["lower"] <= ETA <= answer["upper"]
    assert ETA - 1e-11 < answer["universal_lower_bound"] <= ETA
    assert least_eigenvalue(np.array(marginals(np.load("G"))) - answer["lower"] * XYZ) > -1e-14
    witness = np.load("W.npy")
    assert np.trace(witness[-1]) / np.vdot(witness[:-1], XYZ) == pytest.approx(answer["upper"], abs=1e-14)


def test_digits_are_strings(cli):
    options = "--noise", "jointly-measurable", "--noise-parent", "H.npy", "--digits", 25, "--json"
    answer = json.loads(cli("robustness", "xyz.npy", *options).stdout)
    assert answer["eta"] == "0.7320508075688772935274463" and "universal_lower_bound" not in answer
    assert np.load("H.npy").shape == (2, 2, 2, 2, 2)


def test_parent(cli):
    result = cli("parent", "typed.npy", "--level", 2, "-o", "G.npy", "--json")
    assert json.loads(result.stdout)["eta"] == pytest.approx(ETA, abs=1e-15)
    assert np.load("G.npy").shape == (2, 2, 2, 2, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check half.npy --json", "half.npy: setting 1: the effects do not sum to the identity"),
        ("check absent.npy", "absent.npy: cannot be read"),
        ("robustness xyz.npy --parent nowhere/G.npy", "there is no folder nowhere"),
        ("robustness xyz.npy --parent G.npy --witness G.npy", "also the input or another output"),
        ("robustness xyz.npy --noise-parent H.npy", "needs --noise jointly-measurable"),
        ("parent xyz.npy --level 1 -o xyz.npy", "also the input"),
    ],
)
def test_unusable_input_gets_one_line_and_status_2(cli, arguments, message):
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1) and message in result.stderr
