"""Asking the independent checker, in a process of its own and exactly as a referee would."""

import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from artifact.certificates.document import Certificate
from artifact.errors import ComputationError
from artifact.resources import CHECKER


@dataclass(frozen=True)
class Ruling:
    verified: bool
    statement: str
    """The theorem, or the reason for the rejection."""


def run_checker(texts: Sequence[bytes]) -> list[Ruling]:
    """Return the checker's ruling on each file's content."""
    names = [f"{index}.json" for index in range(len(texts))]
    if not names:
        return []
    with tempfile.TemporaryDirectory(prefix="artifact-check-") as folder:
        for name, text in zip(names, texts, strict=True):
            Path(folder, name).write_bytes(text)
        command = [sys.executable, "-I", "-S", "-O", "-X", "utf8", str(CHECKER), *names]
        run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    lines = run.stdout.splitlines()
    if run.returncode not in (0, 1) or len(lines) != len(names):
        raise ComputationError(f"the checker ended with status {run.returncode}: {run.stderr.strip()[-300:]}")
    return [
        Ruling(line.startswith("VERIFIED "), line.partition(name)[2].lstrip("'\": "))
        for name, line in zip(names, lines, strict=True)
    ]


def require_verified(name: str, files: Mapping[str, str]) -> None:
    """Raise an error unless the checker accepts each text. Its key says what it is, such as "certificate"."""
    for kind, ruling in zip(files, run_checker([text.encode() for text in files.values()]), strict=True):
        if not ruling.verified:
            raise ComputationError(f"{name}: the checker rejects the {kind} that was found: {ruling.statement}")


def is_accepted(certificate: Certificate) -> bool:
    return run_checker([certificate.text.encode()])[0].verified
