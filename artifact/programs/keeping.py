"""The folder in which `solve` keeps a run."""

import json
from pathlib import Path

from artifact.errors import InputError
from artifact.files import require_writable, write_atomically
from artifact.programs.proving.checker import DualPoint, PrimalPoint
from artifact.programs.proving.points import Proof
from artifact.programs.solution import AS_WRITTEN, Solution
from artifact.sdp import gmp
from artifact.sdp.problem import BlockMatrix
from artifact.sdp.writer import problem_text

SOLUTION_FILE, PROOF_FILE, PROVED_FILE = "solution.json", "proof.json", "certified.dat-s"
PROOF_FORMAT = 1

_PROVED_TITLE = "The program that proof.json is about"


def prepare_folder(folder: Path, sources: list[Path]) -> None:
    outputs = [folder / name for name in (*gmp.FILES, SOLUTION_FILE, PROOF_FILE, PROVED_FILE)]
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
    if output.name in (SOLUTION_FILE, PROOF_FILE):
        return output.read_bytes().startswith(b'{"status": ')
    if output.name == PROVED_FILE:
        return output.read_bytes().startswith(f'"{_PROVED_TITLE}'.encode())
    parameters = output.with_name(gmp.PARAMETER_FILE)
    return parameters.is_file() and parameters.read_bytes().endswith(b" print_log\n")


def write_solution(folder: Path, solution: Solution) -> None:
    fields = {name: value for name, value in solution.summary().items() if value != []}
    if solution.x:
        fields["x"] = solution.x
        for name, entries in ("slack", solution.slack), ("y", solution.y):
            fields[name] = [[*position, entry] for position, entry in entries.items()]
    _write_json(folder / SOLUTION_FILE, fields)


def write_proof(folder: Path, solution: Solution, proof: Proof) -> None:
    """Every number is a fraction, in text."""
    fields: dict[str, object] = {"status": solution.status, "format": PROOF_FORMAT}
    if solution.certified_for != AS_WRITTEN:
        fields["program"] = PROVED_FILE
        write_atomically(folder / PROVED_FILE, problem_text(proof.problem, _PROVED_TITLE).encode())
    _write_json(folder / PROOF_FILE, fields | {name: _point_fields(point) for name, point in proof.points.items()})


def _point_fields(point: PrimalPoint | DualPoint) -> dict[str, object]:
    fields: dict[str, object]
    if isinstance(point, PrimalPoint):
        fields = {"x": point.x, "faces": point.faces}
    else:
        adjustable = [[block + 1, row + 1, column + 1] for block, row, column in point.adjustable]
        fields = {"y": _listed(point.y), "faces": list(map(_listed, point.faces)), "adjustable": adjustable}
    return {name: value for name, value in fields.items() if value or name == "y"}


def _listed(matrix: BlockMatrix) -> list[list[object]]:
    return [[block + 1, row + 1, column + 1, value] for (block, row, column), value in sorted(matrix.items()) if value]


def _write_json(path: Path, fields: dict[str, object]) -> None:
    write_atomically(path, (json.dumps(fields, default=str) + "\n").encode())
