"""Where the folders that ship with the code are: beside the package in a checkout, inside it in a wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent

DATA = _ROOT / "data"
DOCS = _ROOT / "docs"
PUBLISHED_CATALOGUE = _ROOT / "catalogue"
CHECKER = _ROOT / "verify" / "check.py"
