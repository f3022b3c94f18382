"""What can be said of the Coq proof without Coq. `make formal` checks the proof itself."""

import re
import shutil
import subprocess

import pytest

from artifact.resources import DATA

ROOT = DATA.parent
FORMAL = ROOT / "verify" / "formal"


def fenced(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def bare(formula):
    """Drop what only the two notations differ in."""
    formula = re.sub(r"\((\w(?:, \w)+)\)", r"\1", formula.replace("m(A, C)", "m(A, B, C)"))
    for printed, typed in {"−": "-", "²": "^2", "³": "^3", "(n w)": "nw", ":=": "="}.items():
        formula = formula.replace(printed, typed)
    return re.sub(r"[\s,*]", "", formula)


def test_the_formulas_in_coq_are_those_of_the_page():
    printed = re.sub(r"\n +", " ", "".join(fenced("triples.md", "text"))).splitlines()
    typed = re.findall(r"^Definition (.*?)\.$", (FORMAL / "Formulas.v").read_text(), re.DOTALL | re.MULTILINE)
    assert printed
    assert [formula for formula in printed if bare(formula) not in map(bare, typed)] == []


def test_the_guide_quotes_every_definition_of_the_statement():
    statement = (FORMAL / "Statement.v").read_text()
    sentences = re.findall(r"^(?:Variable|Definition) .*?\.$", statement, re.DOTALL | re.MULTILINE)
    assert "".join(fenced("formal.md", "coq")).split() == " ".join(sentences).split()


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_without_coq_the_packages_are_named(tmp_path):
    for tool in ("dirname", "mktemp", "rm", "xargs", "echo"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    command = [shutil.which("bash"), FORMAL / "check.sh"]
    run = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert run.returncode == 2 and not run.stdout
    assert " ".join((FORMAL / "packages.txt").read_text().split()) in run.stderr
