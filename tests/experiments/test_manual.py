"""The example and the table in docs/steering.md are what the code gives."""

import re

import artifact
from artifact.resources import DATA
from tests.experiments.samples import isotropic, same_settings

PAGE = (DATA.parent / "docs" / "steering.md").read_text()


def test_the_example(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    result = cli("steering", "counts.npy", "--bob", "mub")
    assert "Schmidt number at least 3" in result.stdout and result.stderr + result.stdout in PAGE


def test_the_table_of_visibilities():
    rows = re.findall(r"^\| (\d+) \| (\d+) \|(.*)\|$", PAGE, re.MULTILINE)
    assert len(rows) == 16
    for d, m, cells in rows:
        for k, cell in zip((2, 3, 4, 6, 8, 10), map(str.strip, cells.split("|")), strict=True):
            if not cell:
                assert k > int(d) + 1
                continue
            visibilities = [1] if cell == "none" else [float(cell) - 1e-3, float(cell)]
            results = [artifact.steering(same_settings(isotropic(k, int(d), v)), "mub") for v in visibilities]
            assert [result.schmidt_number >= int(m) for result in results] == [False, True][: len(results)]
