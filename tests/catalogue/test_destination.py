import itertools
import subprocess
import sys

import pytest

from artifact.catalogue.contents import Scope
from artifact.catalogue.destination import open_destination
from artifact.catalogue.folder import Folder, Manifest, sha256
from artifact.errors import InputError
from tests.tampering import snapshot

OLD = {"a": b"old", "sub/b": b"old", "duals/gone": b"old"}
NEW = {"a": b"new", "sub/b": b"new"}

KILLED_AT_A_STEP = """
import os, sys
from pathlib import Path
from artifact.catalogue.destination import open_destination

steps_left = int(sys.argv[2])
def count_down(event, arguments):
    global steps_left
    if event in ("os.rename", "os.remove") and not str(arguments[0]).endswith(".part"):
        steps_left -= 1
        if steps_left < 0:
            os.kill(os.getpid(), 9)
sys.addaudithook(count_down)
with open_destination(Path(sys.argv[1])) as destination:
    destination.publish(eval(sys.argv[3]))
"""


def with_manifest(files):
    manifest = Manifest(Scope(), {name: sha256(content) for name, content in files.items()})
    return files | {"manifest.json": manifest.text({}).encode()}


def publish(path, files):
    with open_destination(path) as destination:
        destination.publish(with_manifest(files))


def test_a_kill_at_any_step_leaves_the_old_catalogue_or_the_new_one(tmp_path):
    seen = []
    for step in itertools.count():
        path = tmp_path / str(step)
        publish(path, OLD)
        command = [sys.executable, "-c", KILLED_AT_A_STEP, path, str(step), repr(with_manifest(NEW))]
        if subprocess.run(command).returncode == 0:
            break
        folder, problems = Folder(path), []
        seen.append({name: folder.read(name, problems) for name in folder.manifest.hashes})
        assert not problems
        with open_destination(path):
            assert snapshot(path) == with_manifest(seen[-1])
    assert seen == [OLD] + [NEW] * 4


def test_files_of_the_users_stay(tmp_path):
    publish(tmp_path, OLD)
    (tmp_path / "sub" / "notes").write_bytes(b"mine")
    publish(tmp_path, NEW)
    assert snapshot(tmp_path) == with_manifest(NEW) | {"sub/notes": b"mine"}
    with pytest.raises(InputError, match="would be overwritten"):
        publish(tmp_path, {"sub/notes": b"ours"})
    assert (tmp_path / "sub" / "notes").read_bytes() == b"mine"


@pytest.mark.parametrize("name", ["thesis.tex", "manifest.json"])
def test_a_folder_of_other_files_is_refused(tmp_path, name):
    (tmp_path / name).write_bytes(b"{}")
    for out in tmp_path, tmp_path / name:
        with pytest.raises(InputError, match="Nothing was overwritten"):
            publish(out, NEW)
    assert snapshot(tmp_path) == {name: b"{}"}


def test_nothing_is_written_through_a_link(tmp_path):
    publish(tmp_path / "out", {"a": b"old"})
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "out" / "sub").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="leads outside"):
        publish(tmp_path / "out", NEW)
    assert snapshot(tmp_path / "elsewhere") == {}


def test_a_forged_manifest_or_link_cannot_destroy_other_files(tmp_path):
    publish(tmp_path / "out", {"thesis.tex": b"mine"})
    publish(tmp_path / "out", NEW)
    assert (tmp_path / "out" / "thesis.tex").read_bytes() == b"mine"
    (tmp_path / "out" / ".kfold-draft").symlink_to(tmp_path)
    with pytest.raises(InputError, match="is a link"):
        publish(tmp_path / "out", NEW)
