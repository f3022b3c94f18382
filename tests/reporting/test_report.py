import shutil

import pytest
from playwright.sync_api import sync_playwright

import artifact
from tests.tampering import change_row, snapshot

pytestmark = pytest.mark.usefixtures("inline_workers")

MARKUP = "<script>document.title = 'ran'</script><img src=x>"


def test_the_page_in_a_browser_wide_and_narrow(level_1, tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("needs Chromium on PATH")
    assert artifact.sweep([5], [5, 7], [3], level_1).ok
    change_row(level_1, "provenance", 0, environment=MARKUP)
    artifact.report(tmp_path / "report", level_1)
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=flags).new_page(offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "report" / "index.html").as_uri())
        for width in 1400, 360:
            page.set_viewport_size({"width": width, "height": 700})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            assert page.locator("#verdict").bounding_box()["y"] < 200
        assert page.inner_text("#verdict strong").startswith("VERIFIED IN PART")
        page.click(".by-result a")
        assert page.locator(":target + dd a").first.get_attribute("href") == "#table-level-1"
        assert "Rounding is monotone" in page.inner_text("#table-level-1 .argument")
        assert page.locator("#level-1 .shade-1").count() == 7
        assert page.inner_text("#level-3 .erratum").split() == ["0.50396", "1.67e-03", "printed", "0.50397"]
        assert page.locator("#level-3 .new").count() == 1
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 8
        assert MARKUP in page.inner_text("body") and page.title() != "ran"
        assert [url for url in requests if not url.startswith("data:")] == [page.url.partition("#")[0]]


def test_a_forged_value_is_left_out_and_the_page_says_failed(cli, level_1, tmp_path):
    change_row(level_1, "hierarchy", 0, value_text="0.12345")
    assert cli("report", "--catalogue", level_1, "-o", tmp_path / "report").exit_code == 1
    files = snapshot(tmp_path / "report")
    assert b"FAILED" in files["index.html"] and b"0.12345" not in files["index.html"]
    assert rb"2 & -- & 0.76026 &" in files["tables/level-1.tex"]
    assert rb"3 & \cellcolor[gray]{0.9}0.78868 & 0.66667" in files["tables/level-1.tex"]
    assert b"<svg" in files["figures/gap-k3.svg"]


def test_somebody_elses_page_is_not_overwritten(cli, level_1, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert cli("report", "--catalogue", level_1, "-o", tmp_path).exit_code == 2
    assert (tmp_path / "index.html").read_text() == "mine"


def test_an_old_report_is_replaced_whole_but_never_through_a_link(level_1):
    tables = level_1 / "report" / "tables"
    (tables / "level-3.tex").write_text("of another catalogue")
    artifact.report(level_1 / "report", level_1)
    assert not (tables / "level-3.tex").exists()
    (tables / "notes").write_text("mine")
    (tables / "level-2.tex").symlink_to("notes")
    with pytest.raises(artifact.InputError, match="not part of a report"):
        artifact.report(level_1 / "report", level_1)
