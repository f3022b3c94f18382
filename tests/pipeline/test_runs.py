import pytest

import artifact
from artifact.claims.checklist import checklist
from artifact.hierarchy.cell import Cell
from artifact.pipeline import cache, jobs
from artifact.pipeline.plan import reproduction_plan
from tests.tampering import edit_manifest, snapshot

pytestmark = pytest.mark.usefixtures("inline_workers")


def results_of(folder):
    varying = "provenance.parquet", "manifest.json", "report/index.html"
    return {name: content for name, content in snapshot(folder).items() if name not in varying}


@pytest.fixture
def failing_cell(monkeypatch):
    build_program = jobs.build_program

    def build_or_fail(cell):
        if cell == Cell(3, 3, 1):
            raise artifact.ComputationError("the solver gave up")
        return build_program(cell)

    monkeypatch.setattr(jobs, "build_program", build_or_fail)


def test_the_scopes():
    paper, extended = (reproduction_plan("all", name).scope for name in ("paper", "extended"))
    assert (paper.claims, len(paper.cells), len(extended.cells)) == (checklist().keys(), 165, 196)
    small = {(k, n) for k in range(2, 9) for n in range(2, 9) if k <= 3 or n == 2}
    assert {(c.k, c.n) for c in paper.exact_cells} == small | {(4, 3), (5, 3), (6, 3)}
    assert {(c.k, c.n) for c in extended.exact_cells - paper.exact_cells} == {(7, 3), (8, 3)} | {
        (4, n) for n in range(4, 9)
    }


def test_one_claim_is_added_to_what_the_folder_holds(cli, level_1):
    result = cli("reproduce", "mu-duality", "--out", level_1)
    assert result.exit_code == 0 and "jobs came from the cache" in result.stdout
    assert "table-level-1" not in result.stdout
    assert artifact.verify(level_1).verdicts.items() >= {"mu-duality": "pass", "table-level-1": "pass"}.items()


def test_a_claim_that_no_longer_exists_is_dropped_with_a_warning(level_1):
    edit_manifest(level_1, lambda manifest: manifest["scope"]["claims"].append("withdrawn"))
    with pytest.warns(UserWarning, match="dropped: withdrawn"):
        assert artifact.sweep([2], [2], [1], level_1).ok


def test_new_hashes_do_not_cover_old_damage(level_1):
    (level_1 / "measurements.parquet").write_bytes(b"")
    with pytest.raises(artifact.InputError, match="is damaged"):
        artifact.reproduce("mu-duality", level_1)


def test_a_claim_that_fails_gives_status_1(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "measure", lambda claim: {})
    result = cli("reproduce", "mu-duality", "--out", tmp_path / "out")
    assert result.exit_code == 1 and "FAILED: 0 pass, 0 erratum, 1 fail" in result.stdout


def test_the_cache_is_used_unless_it_is_damaged_refused_or_of_other_code(tmp_path, monkeypatch):
    def cached(**options):
        run = artifact.sweep([2], [3, 4], [1], tmp_path / "out", **options)
        assert run.ok
        return run.cached

    assert [cached(), cached(), cached(use_cache=False)] == [0, 2, 0]
    entry = next(cache.cache_folder().iterdir())
    entry.write_bytes(entry.read_bytes().replace(b"0.7", b"0.8"))
    assert [cached(), cached()] == [1, 2]
    monkeypatch.setattr(cache, "environment", lambda: {"source_sha256": "another"})
    assert cached() == 0


def test_a_run_does_without_a_cache_that_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert artifact.sweep([2], [3], [1], tmp_path / "out").ok


def test_two_runs_give_the_same_bytes(tmp_path):
    for name in "ab":
        artifact.sweep([3], [3], [2, 4], tmp_path / name, use_cache=False)
    assert results_of(tmp_path / "a") == results_of(tmp_path / "b")


def test_provenance_says_how_each_cell_was_solved(cli, tmp_path):
    def solved(*options):
        assert (
            cli("sweep", "--settings", 3, "--outcomes", 2, "--levels", 4, "--out", tmp_path / "out", *options).exit_code
            == 0
        )
        return artifact.query("SELECT solved_from, iterations > 10 FROM provenance", tmp_path / "out").rows

    assert (solved(), solved("--from-scratch")) == ([("starting point", False)], [("scratch", True)])


def test_a_sweep_goes_on_past_a_failed_cell_and_reports_it(cli, tmp_path, failing_cell):
    result = cli("sweep", "--settings", "2:3", "--outcomes", "3,9", "--levels", "1", "--out", tmp_path / "out")
    assert result.exit_code == 1 and "k3-n3-level1 failed: the solver gave up" in result.stderr
    assert artifact.query("SELECT k, n FROM hierarchy", tmp_path / "out").rows == [(2, 3), (2, 9), (3, 9)]


def test_a_failed_job_leaves_the_catalogue_as_it_was(level_1, failing_cell):
    before = snapshot(level_1)
    with pytest.raises(artifact.ComputationError, match=r"1 of 50 jobs failed.*k3-n3-level1"):
        artifact.reproduce("table-level-1", level_1)
    assert snapshot(level_1) == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--settings 5:3 --outcomes 3 --levels 1", "rising ranges"),
        ("--settings 3 --outcomes x --levels 1", "--outcomes"),
        ("--settings 1:3 --outcomes 3 --levels 1", "at least 2"),
        ("--settings 2:9999 --outcomes 2:9999 --levels 1", "10000 cells"),
        ("--settings 2:8 --outcomes 3 --levels 1:5", "unknowns"),
        ("--settings 3 --outcomes 3 --levels 1 --jobs 0", "number of jobs"),
        ("--settings 3 --outcomes 3 --levels 1 --scheduler nonsense://", "Dask scheduler"),
    ],
)
def test_a_bad_sweep_gets_status_2(cli, tmp_path, options, cause):
    result = cli("sweep", *options.split(), "--out", tmp_path / "out")
    assert result.exit_code == 2 and cause in result.stderr
    assert not (tmp_path / "out").exists()
