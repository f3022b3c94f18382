import re

import pytest
import typer

from artifact.cli.app import app


@pytest.mark.parametrize("command", ["", *typer.main.get_command(app).commands])
def test_help_shows_no_value_for_a_flag(cli, command):
    text = cli(*command.split(), "--help").stdout
    assert re.search(r"--help +Show this message", text) and "bool" not in text.lower()
