"""The Python examples in the docs run, and their links lead somewhere."""

import re

import pytest

from artifact.resources import DATA

ROOT = DATA.parent
PAGES = [ROOT / "README.md", DATA / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["api.md", "catalogue.md"])
def test_examples_run(page, monkeypatch, inline_workers):
    monkeypatch.chdir(ROOT)
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    assert "assert " in example
    exec(example, {})


def test_anchors_lead_to_headings():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text()):
            headings = re.findall(r"^#+ (.*)", (page.parent / target if target else page).read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], page


def test_links_lead_to_files_and_the_readme_lists_every_page():
    links = {
        page: {(page.parent / target).resolve() for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text())}
        for page in PAGES
    }
    assert [target for targets in links.values() for target in targets if not target.exists()] == []
    assert links[ROOT / "README.md"] >= set(PAGES[2:])
