"""The `artifact` command, and the exit status of each kind of failure."""

import functools
from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated, Any

import typer

from artifact.cli import measurements, solve
from artifact.cli.common import print_json, say
from artifact.errors import ComputationError, InputError

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)

_COMMANDS: dict[str, list[Callable[..., None]]] = {
    "Your own data": [measurements.check, measurements.robustness, measurements.parent, solve.solve],
}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"artifact {version('kfold-artifact')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Reproduce, check and prove the results of "k-fold unbiased measurements and maximal incompatibility"."""


def _with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except BrokenPipeError:
            raise
        except (InputError, OSError) as error:
            say(f"error: {error}")
            raise typer.Exit(2) from None
        except ComputationError as error:
            say(f"error: {error}")
            if arguments.get("as_json"):
                print_json({"error": str(error)})
            raise typer.Exit(1) from None

    return run


for _panel, _commands in _COMMANDS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_with_exit_status(_command))


def main() -> None:
    app(prog_name="artifact")
