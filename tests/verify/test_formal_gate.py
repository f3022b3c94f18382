"""The real check.sh and Assumptions.v, run by Coq on a stand-in whose statements are all trivial."""

import re
import shutil
import subprocess

import pytest

from artifact.resources import DATA

FORMAL = DATA.parent / "verify" / "formal"
CLOSED = "Closed under the global context"
FORGED = "No_witness_beats_lambda"

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")


def statements():
    """Name the file of each statement. Only statements are defined with a capital."""
    files = {}
    for path in FORMAL.glob("*.v"):
        for name in re.findall(r"^Definition ([A-Z]\w*)", path.read_text(), re.MULTILINE):
            files[name] = path.stem
    return files


def check(folder, forgery=None):
    """Run the gate. With a forgery, one statement is false and the forgery stands for its proof."""
    for name in ("check.sh", "Assumptions.v", "packages.txt"):
        shutil.copy(FORMAL / name, folder)
    main = []
    for name, file in statements().items():
        forged = forgery and name == FORGED
        with (folder / f"{file}.v").open("a") as source:
            source.write(f"Definition {name} (C : Type) := {'False' if forged else 'True'}.\n")
        main.append(f"From Formal Require Import {file}.")
        main.append(forgery if forged else f"Definition {name.lower()} C : {name} C := I.")
    (folder / "Main.v").write_text("\n".join(main) + "\n")
    run = subprocess.run(["bash", folder / "check.sh"], capture_output=True, text=True)
    if "a library that the proof needs is missing" in run.stderr:
        pytest.skip("needs Mathematical Components")
    return run


def test_every_statement_is_checked_and_honest_proofs_pass(tmp_path):
    run = check(tmp_path)
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines()[-1].startswith("VERIFIED")
    assert run.stdout.count(CLOSED) == len(statements())
    assert [name for name, file in statements().items() if f"{file}.{name} C" not in run.stdout] == []


def test_an_admitted_instance_of_an_implicit_class_is_rejected(tmp_path):
    forgery = f"""
        Class Hidden := {{ absurd : False }}.
        #[global] Instance hidden : Hidden. Admitted.
        Definition {FORGED.lower()} {{instance : Hidden}} : forall C, {FORGED} C := fun _ => absurd.
    """
    run = check(tmp_path, forgery)
    assert run.returncode == 1 and "REJECTED" in run.stderr
    assert "Main.hidden" in run.stdout and "VERIFIED" not in run.stdout


def test_a_proof_of_something_else_is_rejected(tmp_path):
    run = check(tmp_path, f"Definition {FORGED.lower()} (C : Type) : True := I.")
    assert run.returncode == 1 and f"General.{FORGED}" in run.stderr
    assert "VERIFIED" not in run.stdout
