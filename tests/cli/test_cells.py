import json

import pytest


def test_bound_prints_decimal_strings(cli):
    result = cli("bound", 3, 4, "--level", 2, "--json")
    assert json.loads(result.stdout) == {
        "k": 3,
        "n": 4,
        "level": 2,
        "value": "0.640370616763003332629592387477",
        "lower": "0.640370616763003332629592387476",
        "upper": "0.640370616763003332629592387477",
        "conjectured": "0.646564206928636128018036425775",
        "equations": 7,
    }


@pytest.mark.parametrize("formulation", ["reduced", "paper"])
def test_an_exported_instance_has_the_value_as_its_optimum(cli, tmp_path, formulation):
    assert cli("export", 3, 4, "--level", 2, "--formulation", formulation, "-o", tmp_path / "f.dat-s").exit_code == 0
    solution = json.loads(cli("solve", tmp_path / "f.dat-s", "--json").stdout)
    assert solution["primal"].startswith("0.6403706167630033326295923874")


def test_certify_writes_a_file_only_where_the_level_is_tight(cli, tmp_path):
    result = cli("certify", 3, 5, "--level", 3, "--exact", "-o", tmp_path / "c.json")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "not tight" in result.stderr
    assert cli("certify", 3, 5, "--level", 3, "-o", tmp_path / "c.json").exit_code == 0
    assert json.loads((tmp_path / "c.json").read_text())["n"] == 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("bound 1 4 --level 1", "k, the number of settings"),
        ("bound 3 1 --level 1", "n, the number of outcomes"),
        ("bound 3 4 --level 0", "the level must be"),
        ("bound 3 4 --level 6", "past the limit of 5"),
        ("bound 8 8 --level 5", "unknowns"),
        ("bound 3 100000000000 --level 1", "past the limit"),
        ("bound 3 4 --level 1 --digits 301", "digits"),
        ("export 8 8 --level 4 --formulation paper -o f", "limited"),
        ("export 3 4 --level 1 -o nowhere/f", "no folder"),
        ("certify 3 many --level 4 -o f", "integer or `all`"),
        ("certify 4 all --level 4 --exact -o f", "k = 3"),
        ("certify 3 all --level 4 -o f", "exact"),
    ],
)
def test_bad_input_gets_one_message(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in result.stderr and result.stderr.count("\n") == 1


def test_a_failed_solve_is_one_json_object_with_no_number(cli, monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    result = cli("bound", 3, 4, "--level", 1, "--json")
    assert result.exit_code == 1
    assert list(json.loads(result.stdout)) == ["error"]
    assert "Docker image" in result.stderr
