import json
from math import sqrt
from queue import SimpleQueue

import numpy as np
import pytest

from artifact.constructions.named import construct
from artifact.errors import ComputationError
from tests.povms.samples import PAULIS, XYZ, least_eigenvalue, marginals, random_povms, rotated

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


@pytest.mark.parametrize("command", ["check", "robustness", "parent --level 1 -o G.npy"])
def test_every_command_says_how_it_read_the_file(cli, command):
    np.save("paulis.npy", PAULIS)
    result = cli(*command.split(), "paulis.npy", "--layout", "observables", "--json")
    note = json.loads(result.stdout)["notes"][0]
    assert note.startswith("read 3 settings with 2 outcomes in dimension 2; layout: observables")
    assert result.stderr.count(note) == 1


def test_check_prints_what_it_left_out(cli, monkeypatch):
    monkeypatch.setattr("artifact.povms.properties._MAX_MEMORY", 0)
    assert "unknown  (the test was left out" in cli("check", "xyz.npy").stdout
    np.save("mubs.npy", construct("mub", 7, 8))
    result = cli("check", "mubs.npy")
    assert result.stdout.count("no   (without its own test") == 2 and "left out; one is 3." in result.stdout
    assert "exceeds λ, so by Theorem B" in result.stderr


def test_robustness_saves_what_is_behind_its_bounds(cli):
    answer = json.loads(cli("robustness", "xyz.npy", "--parent", "G", "--witness", "W.npy", "--json").stdout)
    assert answer["noise"] == "generalised" and answer["lower"] <= ETA <= answer["upper"]
    assert ETA - 1e-11 < answer["universal_lower_bound"] <= ETA
    assert ETA - 1e-12 < answer["dimension_lower_bound"] <= ETA and answer["compatible"] is False
    assert least_eigenvalue(np.array(marginals(np.load("G"))) - answer["lower"] * XYZ) > -1e-14
    witness = np.load("W.npy")
    assert np.trace(witness[-1]) / np.vdot(witness[:-1], XYZ) == pytest.approx(answer["upper"], abs=1e-14)


def test_robustness_says_what_is_compatible_and_what_each_bound_is_on(cli):
    np.save("twice.npy", XYZ[[0, 0]])
    lines = dict(line.split(maxsplit=1) for line in cli("robustness", "twice.npy").stdout.splitlines())
    assert lines["compatible"] == "yes, to within 1e-06 in eta"
    assert lines["dimension_lower_bound"] == "0.853553390593, on the generalised eta of any 2 settings in dimension 2"
    assert "lower_bound" not in cli("robustness", "twice.npy", "--noise", "random").stdout


def test_bounds_that_do_not_meet_are_printed_with_the_error(cli, monkeypatch):
    monkeypatch.setattr("artifact.povms.solving.interior.steps._MAX_STEPS", 3)
    np.save("many.npy", random_povms(12, 2, 2))
    plain, result = cli("robustness", "many.npy"), cli("robustness", "many.npy", "--json")
    answer = json.loads(result.stdout)
    assert (plain.exit_code, plain.stdout, result.exit_code) == (1, "", 1) and plain.stderr == result.stderr
    assert 0 < answer["lower"] < answer["upper"] - 1e-6 and "eta" not in answer
    assert "The value lies between 0." in answer["error"] and answer["error"] in plain.stderr


def test_a_long_run_shows_its_bounds_rounded_outwards(cli, monkeypatch):
    lines = SimpleQueue()

    def long_run(loaded, noise, digits, progress):
        progress(2 / 3, 7 / 9 - 0.5e-9, "working")
        while "working" not in (line := lines.get(timeout=60)):
            pass
        raise ComputationError(line)

    monkeypatch.setattr("artifact.cli.povms._PROGRESS_SECONDS", 0.001)
    monkeypatch.setattr("artifact.cli.povms.say", lines.put)
    monkeypatch.setattr("artifact.povms.robustness.robustness_of", long_run)
    assert "s: 0.666666666 <= eta <= 0.777777778; working" in cli("robustness", "xyz.npy").stderr


def test_a_parent_on_many_strings_is_saved_by_its_support(cli):
    np.save("many.npy", XYZ[[0, 1, 2] * 6])
    result = cli("robustness", "many.npy", "--noise", "random", "--parent", "G.npy", "--json")
    assert json.loads(result.stdout)["eta"] == pytest.approx(1 / sqrt(3), abs=1e-9)
    assert "records with the fields" in result.stderr
    assert np.abs(np.load("G.npy")["effect"].sum(axis=0) - np.eye(2)).max() < 1e-13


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
        ("check xyz.npy --layout diagonal", "choose from columns, rows, observables"),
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
