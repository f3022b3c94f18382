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
    formulas = (FORMAL / "proofs" / "triple" / "Formulas.v").read_text()
    typed = re.findall(r"^Definition (.*?)\.$", formulas, re.DOTALL | re.MULTILINE)
    assert printed
    assert [formula for formula in printed if bare(formula) not in map(bare, typed)] == []


def test_the_guide_quotes_every_definition_of_the_statements():
    statements = "".join((FORMAL / name).read_text() for name in ("Statement.v", "General.v", "Unbiased.v"))
    sentences = re.findall(r"^(?:Variable|Definition) .*?\.$", statements, re.DOTALL | re.MULTILINE)
    each_once = dict.fromkeys(sentences)
    assert "".join(fenced("formal.md", "coq")).split() == " ".join(each_once).split()


def stated(file, name):
    """Give the body of a definition, with its spacing made uniform."""
    found = re.search(rf"^Definition {name} :=(.*?)\.$", (FORMAL / file).read_text(), re.DOTALL | re.MULTILINE)
    return " ".join(found[1].split())


@pytest.mark.parametrize(
    ("theorem", "old", "new", "refutation"),
    [
        (
            "Some_selected_sum_reaches_lambda",
            "(forall x a, P x a *m P x a = P x a) -> ",
            "",
            "Projectors_are_needed",
        ),
        ("No_witness_beats_lambda", "k%:R", "(k%:R - 1)", "The_factor_k_is_needed"),
    ],
)
def test_what_is_refuted_is_the_theorem_with_one_change(theorem, old, new, refutation):
    assert stated("Examples.v", refutation) == "~ " + stated("General.v", theorem).replace(old, new)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_without_coq_the_packages_are_named(tmp_path):
    for tool in ("dirname", "mktemp", "rm", "xargs", "echo"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    command = [shutil.which("bash"), FORMAL / "check.sh"]
    run = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert run.returncode == 2 and not run.stdout
    assert " ".join((FORMAL / "packages.txt").read_text().split()) in run.stderr
