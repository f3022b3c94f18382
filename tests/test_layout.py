"""Imports run one way, and the command line starts without the numerical libraries."""

import ast
import subprocess
import sys

import artifact
from artifact.resources import PACKAGE

LAYERS = [
    "__main__",
    "cli",
    "__init__",
    "pipeline",
    "reporting",
    "audit",
    "claims",
    "catalogue",
    "experiments",
    "povms",
    "constructions",
    "instances",
    "certificates",
    "paper_formulation",
    "hierarchy",
    "programs",
    "sdp",
    "algebra",
    "workers",
    "capacity",
    "tabular",
    "files",
    "rounding",
    "resources",
    "errors",
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text())):
        modules = [node.module] if isinstance(node, ast.ImportFrom) else []
        modules += [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for package, *rest in (module.split(".") for module in modules):
            assert package != "verify", path
            if package == "artifact":
                yield rest[0] if rest else "__init__"


def test_a_layer_imports_only_those_below_it():
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        assert set(imported_layers(path)) <= set(LAYERS[LAYERS.index(own) :]), path


def test_the_papers_formulation_shares_no_code_with_our_reduction():
    assert "hierarchy" not in {
        layer for path in (PACKAGE / "paper_formulation").glob("*.py") for layer in imported_layers(path)
    }


def test_help_imports_no_numerical_library():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "artifact", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.splitlines()}
    assert "reproduce" in run.stdout and "typer" in imported
    assert not imported & {"numpy", "scipy", "flint", "sympy", "mpmath", "pyarrow", "duckdb", "scs", "matplotlib"}


def test_every_public_name_is_there_and_documented():
    assert all(getattr(artifact, name).__doc__ for name in artifact.__all__)
    assert not hasattr(artifact, "anything_else")


def test_version_and_completion(cli):
    assert cli("--version").stdout.startswith("artifact 1.")
    request = {"_ARTIFACT_COMPLETE": "complete_bash", "COMP_WORDS": "artifact rep", "COMP_CWORD": "1"}
    completed = subprocess.run([sys.executable, "-m", "artifact"], env=request, capture_output=True, text=True)
    assert completed.stdout.split() == ["reproduce", "report"]
