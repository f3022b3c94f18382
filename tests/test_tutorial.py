import doctest
from pathlib import Path

TUTORIAL = Path(__file__).parents[1] / "docs" / "tutorial.md"


def test_the_tutorial_prints_what_it_shows_and_its_commands_succeed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(TUTORIAL), module_relative=False, encoding="utf-8")
    assert attempted and not failed
    commands = [line.split()[1:] for line in TUTORIAL.read_text("utf-8").splitlines() if line.startswith("artifact ")]
    assert [cli(*command).exit_code for command in commands] == [0] * 4
