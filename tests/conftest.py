import shutil

import pytest
from hypothesis import settings
from typer.testing import CliRunner

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def cli():
    """Run `artifact` in this process. An exception that escapes it fails the test."""
    from artifact.cli.app import app

    return lambda *arguments: CliRunner().invoke(app, [str(a) for a in arguments], catch_exceptions=False)


@pytest.fixture(scope="session")
def level_1_original(tmp_path_factory):
    import artifact

    folder = tmp_path_factory.mktemp("level-1")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
        assert artifact.reproduce("table-level-1", folder / "catalogue").ok
    return folder / "catalogue"


@pytest.fixture
def level_1(level_1_original, tmp_path):
    """A copy of a catalogue that holds the claim table-level-1, and the one that it rests on."""
    return shutil.copytree(level_1_original, tmp_path / "catalogue")


@pytest.fixture
def inline_workers(monkeypatch):
    """Run the workers' tasks in this process, where they start at once and can be patched."""

    def run(self, tasks):
        for index, task in enumerate(tasks):
            try:
                yield index, task()
            except Exception as error:
                yield index, error

    monkeypatch.setattr("artifact.workers.LocalWorkers.run", run)
    monkeypatch.setattr("loky.cpu_count", lambda: 1)
