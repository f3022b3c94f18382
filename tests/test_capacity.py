import os
import resource

import pytest

from artifact.capacity import free_descriptors, usable_memory


@pytest.mark.parametrize(
    ("own_group", "files"),
    [
        ("0::/", {"memory.max": "1000"}),
        ("0::/batch/job", {"batch/memory.max": "1000", "batch/job/memory.max": "max"}),
        ("0::/job", {"job/memory.high": "1000", "job/memory.max": "2000"}),
        ("4:memory:/docker/hidden\n1:cpu:/", {"memory/memory.limit_in_bytes": "1000"}),
        ("0::/", {"memory.max": "5000", "memory.current": "4000"}),
        ("0::/", {"memory.max": "5000", "memory.current": "4500", "memory.stat": "anon 4000\ninactive_file 500"}),
        ("0::/a/b", {"a/memory.max": "9000", "a/memory.current": "8000", "a/b/memory.max": "2000"}),
        (
            "4:memory:/",
            {
                "memory/memory.limit_in_bytes": "5000",
                "memory/memory.usage_in_bytes": "4500",
                "memory/memory.stat": "inactive_file 7\ntotal_inactive_file 500",
            },
        ),
    ],
)
def test_the_least_that_is_left_in_any_group_above_this_process_holds(tmp_path, monkeypatch, own_group, files):
    for name, text in (files | {"own": own_group}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr("artifact.capacity._OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr("artifact.capacity._CGROUP_ROOT", tmp_path)
    assert usable_memory() == 1000


def test_open_files_count_against_the_limit():
    with open(os.devnull):  # noqa: PTH123
        while_open = free_descriptors()
    assert while_open < free_descriptors() < resource.getrlimit(resource.RLIMIT_NOFILE)[0]
