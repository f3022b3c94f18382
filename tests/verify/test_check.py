"""The checker as a command, run the way a sceptic would run it."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.verify.harness import MODULES, ROOT, SOURCES, level_one, verdict


@pytest.fixture
def check(tmp_path):
    """Run a copy of verify/ in isolation, from another folder, with an ASCII stdout."""
    shutil.copytree(ROOT / "verify", tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "good.json").write_text(json.dumps(level_one()))
    command = [sys.executable, "-I", "-S", "-O", "-X", "utf8=0", "copy/check.py"]
    environment = os.environ | {"LC_ALL": "C"}
    return lambda *files: subprocess.run(
        [*command, *files], cwd=tmp_path, env=environment, capture_output=True, encoding="ascii"
    )


def test_verified_files_give_status_0_and_leave_nothing_behind(check, tmp_path):
    run = check("good.json", "good.json")
    assert (run.returncode, run.stderr) == (0, "")
    assert [line.split(":")[0] for line in run.stdout.splitlines()] == ["VERIFIED good.json"] * 2
    assert not list(tmp_path.rglob("__pycache__"))


def test_each_file_gets_its_line_in_order(check):
    run = check("missing.json", "good.json", "copy")
    assert (run.returncode, run.stderr) == (1, "")
    verdicts = [line.split(":")[0] for line in run.stdout.splitlines()]
    assert verdicts == ["REJECTED missing.json", "VERIFIED good.json", "REJECTED copy"]


def test_no_arguments_give_the_usage_and_status_2(check):
    run = check()
    assert (run.returncode, run.stdout) == (2, "") and run.stderr.startswith("Usage")


def test_neither_a_name_nor_a_file_can_forge_a_verdict(check, tmp_path):
    names = ["VERIFIED", "a\nVERIFIED b: λ", "c\r\x1b[2K\u2028VERVERIFIEDIFIED"]
    for name, key in zip(names, ["format", "eta", "\nVERIFIED"], strict=True):
        (tmp_path / name).write_text(json.dumps(level_one() | {key: "\nVERIFIED λ"}))
    run = check(*names)
    assert [line[:9] for line in run.stdout.splitlines()] == ["REJECTED "] * 3
    assert "VERIFIED" not in run.stdout and run.stdout.replace("\n", "").isprintable()


def test_a_failure_of_the_checker_is_a_rejection(monkeypatch, capsys):
    def load(path):
        raise MemoryError

    monkeypatch.setattr(MODULES["check"], "load", load)
    assert MODULES["check"].main(["a.json"]) == 1
    assert capsys.readouterr().out == "REJECTED a.json: the checker failed with MemoryError\n"


def test_the_source_has_no_assert_and_imports_only_the_standard_library():
    nodes = [node for source in SOURCES for node in ast.walk(ast.parse(source.read_text()))]
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names <= MODULES.keys()
    assert not MODULES.keys() & sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_the_examples_in_the_docs_get_the_verdicts_shown(tmp_path):
    page = (ROOT / "docs/certificates.md").read_text()
    pair, _, upper, _ = map(json.loads, re.findall("```json(.*?)```", page, re.DOTALL))
    for name, file in ("pair.json", pair), ("forged.json", pair | {"eta": "0.86"}), ("upper.json", upper):
        assert verdict(file, tmp_path).replace(" ", f" {name}: ", 1) in page


def test_the_proof_of_soundness_names_only_code_that_exists():
    page = (ROOT / "docs/soundness.md").read_text()
    source = "".join(path.read_text() for path in SOURCES)
    names = {name.split(".")[-1] for name in re.findall(r"`([\w.]+)`", page) if not name.endswith(".py")}
    defined = set(re.findall(r"(?:def|class) (\w+)", source)) | set(re.findall(r"(\w+) = ", source))
    assert len(names) > 20 and names - defined <= {"None"}
