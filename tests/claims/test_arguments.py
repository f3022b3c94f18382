import json
import re

import pytest

from artifact.claims import arguments
from artifact.claims.arguments import argument
from artifact.claims.checklist import checklist
from artifact.resources import DATA

ROOT = DATA.parent


@pytest.mark.parametrize("claim", checklist().values(), ids=list(checklist()))
def test_each_check_has_an_argument_that_stands_alone(claim):
    _, docstrings = arguments._docstrings(claim.check_file)
    assert any(docstrings[claim.id])
    assert not re.search(r"functions? (called|below|above)|docstring|\w\.py\b|\]\(|```|\*\*\w+\*\*", argument(claim))
    assert (ROOT / claim.data_file).is_file()


def test_a_claim_points_only_to_a_theorem_that_coq_has():
    theorems = re.findall(r"^Theorem (\w+)", (ROOT / "verify" / "formal" / "Main.v").read_text(), re.MULTILINE)
    named = " and ".join(claim.coq for claim in checklist().values() if claim.coq).split(" and ")
    assert set(theorems) >= set(named)


def test_a_page_loses_its_markdown_and_keeps_its_adjoints(tmp_path, monkeypatch):
    page = "\n## One\n\nA *good* [point](x.md) has **y\\* C y**\nbelow t\\*/s.\n\n    y* C y*\n\n- a\n  b\n- c\n"
    (tmp_path / "page.md").write_text(page + "\n```text\nu = v*\n```\n\n## Two\n\nNot this.\n")
    monkeypatch.setattr(arguments, "DOCS", tmp_path)
    text = arguments._unwrapped(arguments._section("page.md", "One"))
    assert text == "One\n\nA good point has y* C y below t*/s.\n\n    y* C y*\n\n- a b\n- c\n\n    u = v*"


def test_claims_prints_one_claim_with_its_whole_argument_and_its_files(cli):
    claim = checklist()["selected-bound-any-rank"]
    printed = cli("claims", claim.id).stdout
    assert argument(claim) in printed and "No term on the right is negative" in printed
    assert "artifact/claims/every_k/selected_sums.py" in printed and "data/claims/every_k/selected_sums.toml" in printed
    (listed,) = json.loads(cli("claims", claim.id, "--json").stdout)["claims"]
    assert (listed["argument"], listed["file"]) == (argument(claim), claim.check_file)


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        (["Theorem 7"], ["construction-algebraic", "construction-spectral"]),
        (["theorem", "7"], ["construction-algebraic", "construction-spectral"]),
        (["Theorem D"], ["dimension-bound"]),
        (["Eq. (E1)"], ["selected-sum-chain"]),
    ],
)
def test_a_name_from_the_paper_leads_to_its_claims(cli, name, ids):
    assert [claim["id"] for claim in json.loads(cli("claims", *name, "--json").stdout)["claims"]] == ids


def test_an_unknown_name_gets_a_suggestion(cli):
    result = cli("claims", "mu-dualty")
    assert result.exit_code == 2 and "did you mean mu-duality" in result.stderr
