"""Opening a catalogue that may be somebody else's: its manifest, and files that cannot lead outside it."""

import hashlib
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from artifact.catalogue.contents import Extra, Scope
from artifact.catalogue.migration import extras_of_format_1
from artifact.catalogue.schema import FORMAT_NAME, FORMAT_VERSION, READABLE_VERSIONS
from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.resources import PUBLISHED_CATALOGUE

MANIFEST = "manifest.json"
COMMITTED = ".kfold-committed"
"""A whole new catalogue whose files are being moved into place. Those still in it take precedence."""

RESULTS = Path("results")
MAX_FILE_BYTES = 200 * 2**20

_PLAIN_PATH = re.compile(r"\w[\w.-]*(/\w[\w.-]*)*", re.ASCII)


def default_catalogue() -> Path:
    """Return `results/` if it exists, else the published catalogue."""
    return RESULTS if RESULTS.exists() else PUBLISHED_CATALOGUE


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class Manifest:
    scope: Scope
    hashes: dict[str, str]
    """Of every file of the catalogue but the manifest, by its path."""
    version: int = FORMAT_VERSION

    def text(self, about_the_run: dict[str, object]) -> str:
        scope = {
            "claims": sorted(self.scope.claims),
            "cells": [f"{c.k} {c.n} {c.level}" for c in sorted(self.scope.cells)],
            "exact_cells": [f"{c.k} {c.n} {c.level}" for c in sorted(self.scope.exact_cells)],
            "extras": sorted(self.scope.extras),
        }
        header = {"format": FORMAT_NAME, "format_version": self.version, **about_the_run}
        return json.dumps(header | {"scope": scope, "sha256": dict(sorted(self.hashes.items()))}, indent=1) + "\n"


def read_manifest(path: Path) -> Manifest:
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] != FORMAT_NAME:
            raise ValueError("its format is another")
        version = fields["format_version"]
        if version in READABLE_VERSIONS:
            scope = _scope(fields["scope"], version)
            hashes = {name: str(digest) for name, digest in fields["sha256"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path} is not the manifest of a catalogue: {error!r}") from error
    if version not in READABLE_VERSIONS:
        raise InputError(
            f"{path.parent} has the catalogue format {version!r}, but this release reads only up to {FORMAT_VERSION}; "
            "upgrade to open a newer format"
        )
    for name in hashes:
        if not _PLAIN_PATH.fullmatch(name):
            raise InputError(f"{path} lists {name!r}, which is not a plain path inside the catalogue")
    return Manifest(scope, hashes, int(version))


def _scope(fields: dict[str, Any], version: int) -> Scope:
    claims = frozenset(map(str, fields["claims"]))
    extras = extras_of_format_1(claims) if version == 1 else frozenset(fields["extras"])
    if not extras <= set(get_args(Extra)):
        raise ValueError("its scope has an unknown extra")
    return Scope(claims, _cells(fields["cells"]), _cells(fields["exact_cells"]), extras)


def _cells(texts: list[str]) -> frozenset[Cell]:
    return frozenset(Cell(*map(int, text.split())) for text in texts)


class Folder:
    """A catalogue that is open for reading."""

    def __init__(self, path: Path) -> None:
        self.path = path
        manifest = self.locate(MANIFEST) if path.is_dir() else None
        if not manifest:
            reason = f"it has no {MANIFEST}" if path.is_dir() else "there is no such folder"
            raise InputError(f"{path} is not a catalogue: {reason}")
        self.manifest = read_manifest(manifest)

    def locate(self, name: str) -> Path | None:
        """Return where a file of the catalogue is, or None if it is missing."""
        is_moving = (self.path / COMMITTED / MANIFEST).exists()
        for path in [self.path / COMMITTED / name] * is_moving + [self.path / name]:
            if path.is_file():
                require_inside(self.path, path)
                if path.stat().st_size > MAX_FILE_BYTES:
                    raise InputError(f"{path} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
                return path
        return None

    def read(self, name: str, problems: list[str]) -> bytes | None:
        """Return a file's content. If it is missing, or not as the manifest says, that is added to the problems."""
        path = self.locate(name)
        content = path.read_bytes() if path else None
        if content is None:
            problems.append(f"{name} is missing")
        elif sha256(content) != self.manifest.hashes.get(name):
            problems.append(f"{name} does not have the hash in the manifest")
        return content


def open_catalogue(path: str | os.PathLike[str] | None) -> Folder:
    return Folder(default_catalogue() if path is None else Path(path))


def require_inside(folder: Path, path: Path) -> None:
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{path} is a link that leads outside {folder}")
