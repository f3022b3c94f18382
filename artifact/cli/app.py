"""The `artifact` command, and the exit status of each kind of failure."""

import functools
import io
import signal
import sys
import warnings
from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated, Any

import typer

from artifact.cli import catalogues, cells, claims, flags, povms, runs, solve, steering
from artifact.cli.common import print_json, say
from artifact.errors import ComputationError, InputError
from artifact.tabular import printable

app = typer.Typer(cls=flags.Group, no_args_is_help=True, pretty_exceptions_enable=False)

_COMMANDS: dict[str, list[Callable[..., None]]] = {
    "The paper": [runs.reproduce, catalogues.verify, claims.claims, catalogues.report],
    "Catalogues": [catalogues.query, catalogues.diff, runs.sweep],
    "One cell": [cells.bound, cells.export, cells.certify, cells.construct],
    "Your own data": [povms.check, povms.robustness, povms.parent, steering.steering, solve.solve],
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


def _say_error(error: Exception) -> None:
    say("error: " + "\n".join(map(printable, str(error).splitlines())))


def _with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except BrokenPipeError:
            raise
        except (InputError, OSError) as error:
            _say_error(error)
            raise typer.Exit(2) from None
        except ComputationError as error:
            _say_error(error)
            if arguments.get("as_json"):
                print_json({"error": str(error)})
            raise typer.Exit(1) from None

    return run


for _panel, _commands in _COMMANDS.items():
    for _command in _commands:
        # SQL may begin with a comment, which looks like an option.
        _settings = {"ignore_unknown_options": _command is catalogues.query}
        app.command(cls=flags.Command, rich_help_panel=_panel, context_settings=_settings)(_with_exit_status(_command))


def _stop(number: int, _frame: object) -> None:
    sys.exit(128 + number)


def main() -> None:
    signal.signal(signal.SIGTERM, _stop)  # without a handler, process 1 of a container would ignore `docker stop`
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a terminal that has no Greek letters
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    app(prog_name="artifact")
