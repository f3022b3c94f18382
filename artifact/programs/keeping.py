"""The folder in which `solve` keeps a run."""

import json
from pathlib import Path

from artifact.errors import InputError
from artifact.files import require_writable, write_atomically
from artifact.programs.solution import Solution
from artifact.sdp import gmp

SOLUTION_FILE = "solution.json"


def prepare_folder(folder: Path, sources: list[Path]) -> None:
    names = gmp.DATA_FILE, gmp.PARAMETER_FILE, gmp.START_FILE, gmp.LOG_FILE, SOLUTION_FILE
    outputs = [folder / name for name in names]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    for output in outputs:
        require_writable(output)
        if output.exists() and any(output.samefile(source) for source in sources):
            raise InputError(f"keeping the run in {folder} would overwrite the input {output}; name another folder")
        if output.exists() and not _is_from_an_earlier_run(output):
            raise InputError(f"keeping the run in {folder} would overwrite {output}; name another folder")
    for output in outputs:
        output.unlink(missing_ok=True)


def _is_from_an_earlier_run(output: Path) -> bool:
    """The names are common ones, so tell by the text that only this program writes."""
    if output.name == SOLUTION_FILE:
        return output.read_bytes().startswith(b'{"status": ')
    parameters = output.with_name(gmp.PARAMETER_FILE)
    return parameters.is_file() and parameters.read_bytes().endswith(b" print_log\n")


def write_solution(folder: Path, solution: Solution) -> None:
    fields = {
        name: [[*position, entry] for position, entry in value.items()] if isinstance(value, dict) else value
        for name, value in vars(solution).items()
        if value not in (None, (), {})
    }
    write_atomically(folder / SOLUTION_FILE, (json.dumps(fields, default=str) + "\n").encode())
