"""Running SDPA-GMP in a subprocess, with no digit passing through a double."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from artifact.errors import ComputationError, InputError
from artifact.rounding import parse_decimal
from artifact.sdp import worker
from artifact.sdp.cone import is_inside_cone, split_matrix, split_sizes
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import BlockMatrix, Point, Problem
from artifact.sdp.writer import problem_text, start_text

TIME_LIMIT = 7 * 24 * 3600.0
"""Seconds for one run."""

PARAMETER_FILE, DATA_FILE, START_FILE, LOG_FILE = "param.sdpa", "problem.dat-s", "artifact-start.ini", "sdpa.log"
FILES = PARAMETER_FILE, DATA_FILE, START_FILE, LOG_FILE

_NUMBER = re.compile(r"[+-][0-9.]+e[+-][0-9]+")


class SolverUnavailableError(ComputationError):
    """SDPA-GMP cannot be loaded on this machine."""

    def __str__(self) -> str:
        return f"SDPA-GMP cannot be loaded: {self.args[0]}. The Docker image has it; see the README"


@dataclass(frozen=True)
class Run:
    phase: str
    """SDPA's last word. Only "pdOPT" is optimal."""
    iterations: int
    point: Point
    from_scratch: bool = True
    """False if SDPA-GMP was given a starting point."""


def temporary_root() -> str:
    """Return where SDPA-GMP's files go, or say how to provide such a place."""
    try:
        return tempfile.gettempdir()
    except FileNotFoundError:
        raise InputError(
            "the solver needs a writable temporary folder: set TMPDIR, or give `docker run` the option --tmpfs /tmp"
        ) from None


def solve_to_optimality(
    problem: Problem, parameters: Parameters, name: str, start: Point | None = None, time_limit: float = TIME_LIMIT
) -> Run:
    """Return an optimal run, or raise an error that names the problem and its log, which is then kept."""
    folder = Path(tempfile.mkdtemp(prefix="artifact-sdpa-", dir=temporary_root()))
    keep_log = False
    try:
        run = run_sdpa(problem, parameters, folder, start, time_limit)
        if run.phase != "pdOPT":
            raise ComputationError(f"SDPA-GMP ended in {run.phase}, not at an optimum; see {folder / LOG_FILE}")
        return run
    except SolverUnavailableError:
        raise
    except ComputationError as error:
        keep_log = True
        raise ComputationError(f"{name}: {error}") from error
    finally:
        if not keep_log:
            shutil.rmtree(folder, ignore_errors=True)


def run_sdpa(
    problem: Problem, parameters: Parameters, folder: Path, start: Point | None = None, time_limit: float = TIME_LIMIT
) -> Run:
    """Run SDPA-GMP once in `folder`, which keeps its input and log. The equations must be independent.

    A crash or a time-out is an error.
    """
    inputs = {PARAMETER_FILE: parameters.text(), DATA_FILE: problem_text(problem)}
    arguments = [str(parameters.precision), PARAMETER_FILE, DATA_FILE, LOG_FILE]
    if start:
        slack, y = (split_matrix(matrix, problem.block_sizes) for matrix in (start.slack, start.y))
        sizes = split_sizes(problem.block_sizes)
        inputs[START_FILE] = start_text(Point(start.x, slack, y), sizes, parameters.printed_digits)
        arguments.append(START_FILE)
    else:
        (folder / START_FILE).unlink(missing_ok=True)  # that of an earlier attempt
    for name, text in inputs.items():
        (folder / name).write_text(text)
    _run_worker(arguments, folder, time_limit)
    try:
        run = _read_log((folder / LOG_FILE).read_text(), problem, from_scratch=start is None)
    except (OSError, ValueError) as error:
        raise ComputationError(f"SDPA-GMP stopped without a solution; see {folder / LOG_FILE}") from error
    # SDPA's test of optimality looks at the gap and the residuals. It takes on trust that a start is positive.
    if start and not all(is_inside_cone(matrix, problem.block_sizes) for matrix in (run.point.slack, run.point.y)):
        raise ComputationError(f"the starting point left SDPA-GMP outside the cone; see {folder / LOG_FILE}")
    return run


def _extension() -> Path:
    package = importlib.util.find_spec("sdpap")  # importing it would cost half a second
    for folder in (package and package.submodule_search_locations) or []:
        for extension in Path(folder, "sdpacall").glob("sdpa*.so"):
            return extension
    raise SolverUnavailableError("the package sdpa-multiprecision is missing, or has no extension for this system")


def _run_worker(arguments: list[str], folder: Path, time_limit: float) -> None:
    log = folder / LOG_FILE
    command = [sys.executable, "-I", "-S", worker.__file__, str(_extension()), *arguments]
    lifeline = os.pipe()  # closed however this process ends, which ends the worker
    try:
        run = subprocess.run(command, cwd=folder, stdin=lifeline[0], capture_output=True, timeout=time_limit)
    except subprocess.TimeoutExpired:
        raise ComputationError(f"SDPA-GMP did not finish in {time_limit:g} s; see {log}") from None
    finally:
        for end in lifeline:
            os.close(end)
    status, said = run.returncode, (run.stdout + run.stderr).decode(errors="replace").strip()
    if status == worker.CANNOT_LOAD:
        raise SolverUnavailableError(said)
    with log.open("a") as file:
        file.write(said)
    if status:
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        raise ComputationError(f"SDPA-GMP {how}; see {log}")


def _read_log(log: str, problem: Problem, from_scratch: bool) -> Run:
    phase = re.search(r"phase\.value\s*=\s*(\w+)\s*Iteration\s*=\s*(\d+)", log)
    printed = re.search(r"xVec =(.*)xMat =(.*)yMat =(.*)main loop time", log, re.DOTALL)
    if not phase or not printed:
        raise ValueError("the log is cut short")
    x, slack, y = (_NUMBER.findall(part) for part in printed.groups())
    if len(x) != len(problem.equations):
        raise ValueError("x has the wrong length")
    point = Point([parse_decimal(text) for text in x], _read_blocks(slack, problem), _read_blocks(y, problem))
    return Run(phase[1], int(phase[2]), point, from_scratch)


def _read_blocks(numbers: list[str], problem: Problem) -> BlockMatrix:
    printed_positions = (
        (block, row, column)
        for block, size in enumerate(problem.block_sizes)
        for row in range(abs(size))
        for column in (range(size) if size > 0 else [row])
    )
    return {
        position: parse_decimal(text)
        for position, text in zip(printed_positions, numbers, strict=True)
        if position[1] <= position[2]
    }
