"""Nothing is lost: real processes, signals and limits."""

import os
import re
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

import artifact
from artifact.pipeline.cache import cache_folder
from tests.tampering import snapshot

pytestmark = pytest.mark.usefixtures("inline_workers")  # for the runs after a fault

ARTIFACT = [sys.executable, "-m", "artifact"]


def sweep_command(out, *options, outcomes, levels):
    """From scratch, so that the solver lives long enough to be found."""
    cells = ["--settings", "3", "--outcomes", outcomes, "--levels", levels]
    return ["sweep", *cells, "--out", out, "--from-scratch", *options]


def start(command):
    """In a process group of its own, as a shell would."""
    return subprocess.Popen(
        [*ARTIFACT, *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def running_solver(run):
    for child in psutil.Process(run.pid).children(recursive=True):
        try:
            if "problem.dat-s" in child.cmdline():
                return child
        except psutil.Error:
            continue
    return None


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(autouse=True)
def private_logs(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))


@pytest.mark.parametrize("fault", ["ctrl-c", "docker stop", "kill -9"])
def test_a_stopped_run_leaves_no_worker_and_goes_on_from_where_it_was(cli, level_1, fault):
    before, command = snapshot(level_1), sweep_command(level_1, "--jobs", "1", outcomes="5:7", levels="3")
    run = start(command)
    eventually(lambda: list(cache_folder().glob("[!.]*")))  # the first job is done
    with pytest.raises(artifact.InputError, match="another run is writing"):
        artifact.sweep([2], [2], [1], level_1)
    eventually(lambda: running_solver(run))
    descendants = psutil.Process(run.pid).children(recursive=True)
    if fault == "ctrl-c":
        os.killpg(run.pid, signal.SIGINT)
    else:
        run.send_signal(signal.SIGTERM if fault == "docker stop" else signal.SIGKILL)
    # 143 and not -15 shows a handler, which process 1 needs.
    assert "Traceback" not in run.communicate()[1]
    assert run.returncode == {"ctrl-c": 130, "docker stop": 143, "kill -9": -9}[fault]
    eventually(lambda: not any(map(is_running, descendants)))
    assert snapshot(level_1) == before

    again = cli(*command)
    assert again.exit_code == 0 and "52 cells" in again.stdout
    assert re.search("[12] of 3 jobs came from the cache", again.stdout)


@pytest.mark.parametrize(("victim", "cause"), [("solver", "signal 9; see "), ("worker", "worker process died")])
def test_a_process_that_dies_costs_only_its_cell(tmp_path, victim, cause):
    command = sweep_command(tmp_path / "out", "--jobs", "1", outcomes="5", levels="1,3")
    run = start(command)
    solver = eventually(lambda: running_solver(run))
    (solver if victim == "solver" else solver.parent()).kill()
    errors = run.communicate()[1]
    assert run.returncode == 1 and "k3-n5-level3 failed" in errors and cause in errors
    assert artifact.query("SELECT level FROM hierarchy", tmp_path / "out").rows == [(1,)]
    assert artifact.sweep([3], [5], [1, 3], tmp_path / "out", from_scratch=True).cached == 1


def test_a_full_disk_leaves_the_old_catalogue(cli, level_1, tmp_path):
    assert artifact.sweep([3], [5], [2], tmp_path / "warm-cache", from_scratch=True).ok
    before, command = snapshot(level_1), sweep_command(level_1, outcomes="5", levels="2")
    full = subprocess.run(
        [*ARTIFACT, *command],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
    )
    assert full.returncode == 2 and "cannot write" in full.stderr and "Traceback" not in full.stderr
    assert snapshot(level_1) == before
    assert cli(*command).exit_code == 0


def test_without_a_temporary_folder_the_option_is_named_once(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", None)
    monkeypatch.setattr("tempfile._candidate_tempdir_list", lambda: [])
    result = cli(*sweep_command(tmp_path / "out", outcomes="3:5", levels="1"))
    assert result.exit_code == 2 and result.stderr.count("--tmpfs /tmp") == 1


def test_windows_is_pointed_to_docker(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "fcntl", None)
    result = cli(*sweep_command(tmp_path / "out", outcomes="3", levels="1"))
    assert result.exit_code == 1 and "Docker" in result.stderr and not (tmp_path / "out").exists()


def test_a_cluster_that_loses_a_worker_gives_the_tables_of_a_local_run(tmp_path):
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            eventually(lambda: len(cluster.scheduler.workers) == 2)
            run = start(sweep_command(tmp_path / "cluster", "--scheduler", address, outcomes="3:6", levels="3"))
            eventually(lambda: running_solver(workers[0]))
            workers[0].kill()
            assert run.communicate() and run.returncode == 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    artifact.sweep([3], range(3, 7), [3], tmp_path / "local", use_cache=False, from_scratch=True)
    for table in "hierarchy", "certificates", "theorems", "roots":
        assert len({(tmp_path / name / f"{table}.parquet").read_bytes() for name in ("cluster", "local")}) == 1
