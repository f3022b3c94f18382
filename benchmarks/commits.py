"""The code of another commit, to measure beside that of the working tree."""

import argparse
import atexit
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_REPOSITORY = Path(__file__).resolve().parents[1]

OPTIONS = argparse.ArgumentParser(add_help=False)
OPTIONS.add_argument("--against", metavar="COMMIT", help="also measure this commit, such as the last release")


@dataclass(frozen=True)
class Code:
    name: str
    folder: Path
    """It holds the package `artifact`."""


WORKING_TREE = Code("Now", _REPOSITORY)


def chosen_commit() -> str | None:
    """Return the commit that `--against` names on the command line, if any."""
    return OPTIONS.parse_known_args()[0].against


@cache
def baseline() -> Code:
    """Unpack the chosen commit into a folder that lasts as long as this run."""
    commit = str(chosen_commit())
    folder = Path(tempfile.mkdtemp(prefix="artifact-baseline-")).resolve()
    atexit.register(shutil.rmtree, folder)
    archive = folder / "code.zip"
    # Without its own benchmarks, so that both sides run ours.
    command = ["git", "archive", f"--output={archive}", "--end-of-options", commit, ".", ":!benchmarks"]
    git = subprocess.run(command, cwd=_REPOSITORY, capture_output=True, text=True)
    if git.returncode:
        raise SystemExit(f"cannot unpack the commit {commit}: {git.stderr.strip()}")
    shutil.unpack_archive(archive, folder)
    return Code(commit, folder)
