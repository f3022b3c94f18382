import json
from math import sqrt

import numpy as np
import pytest

from tests.experiments.samples import isotropic, same_settings, sampled
from tests.povms.samples import ZX


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("counts.npy", same_settings(sampled(isotropic(3, 7, 0.75), 20_000, np.random.default_rng(1))))
    np.save("sigma.npy", ZX / 2)


def test_the_answer_is_a_sentence_with_its_thresholds_and_assumptions(cli, tmp_path):
    result = cli("steering", "counts.npy", "--bob", "mub", "--plot", "plot.svg")
    assert result.stdout.startswith("Schmidt number at least 3, at a risk of 0.001.\n")
    assert "0.267950, the most for Schmidt number 2: Theorem D" in result.stdout
    assert "the most for Schmidt number 3" in result.stdout and "independent rounds" in result.stdout
    assert "read 3 settings, each with 7 outcomes" in result.stderr and "a safe bound" in result.stderr
    assert "Schmidt number at least 3" in (tmp_path / "plot.svg").read_text()


def test_an_assemblage_with_its_witness_in_json(cli):
    answer = json.loads(cli("steering", "sigma.npy", "--witness", "F.npy", "--json").stdout)
    assert answer["schmidt_number"] == 2 and answer["risk"] is None and answer["notes"]
    assert answer["steering_robustness"] <= 3 - 2 * sqrt(2) <= answer["upper"]
    assert np.vdot(np.load("F.npy"), ZX / 2) - 1 == pytest.approx(answer["steering_robustness"], abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("counts.npy", "give Bob's measurements with --bob"),
        ("counts.npy --bob mub --risk 0", "between 0 and 1"),
        ("counts.npy --bob mub --dimension 5", "the data have dimension 7"),
        ("counts.npy --bob mub --witness F.npy", "needs an assemblage"),
        ("counts.npy --bob mub --plot plot.txt", "must end in .svg"),
        ("sigma.npy --witness sigma.npy", "also an input"),
    ],
)
def test_a_refusal_names_its_cause(cli, arguments, message):
    result = cli("steering", *arguments.split())
    assert result.exit_code == 2 and message in result.stderr and not result.stdout
