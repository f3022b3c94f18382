import os
import threading
import time
from contextlib import closing

import pytest
from flint import ctx

from artifact.capacity import usable_memory
from artifact.errors import ComputationError
from artifact.workers import Cluster, LocalWorkers, OtherVersionError

GB = 2**30


@pytest.mark.parametrize(
    ("memory", "descriptors", "count"), [(256 * GB, 1000, 64), (2 * GB, 1000, 3), (256 * GB, 250, 32), (GB // 4, 9, 1)]
)
def test_on_64_cores_the_default_fits_memory_and_descriptors(monkeypatch, memory, descriptors, count):
    monkeypatch.setattr("loky.cpu_count", lambda: 64)
    monkeypatch.setattr("artifact.workers.usable_memory", lambda: memory)
    monkeypatch.setattr("artifact.workers.free_descriptors", lambda: descriptors)
    assert LocalWorkers().count == count


def test_a_chosen_number_yields_only_to_the_descriptors(monkeypatch):
    monkeypatch.setattr("artifact.workers.usable_memory", lambda: 0)
    monkeypatch.setattr("artifact.workers.free_descriptors", lambda: 250)
    assert LocalWorkers(20).count == 20
    with pytest.warns(UserWarning, match="ulimit -n"):
        assert LocalWorkers(200).count == 32


def test_workers_share_the_memory_and_a_lone_task_has_all_of_it(monkeypatch):
    monkeypatch.setattr("artifact.workers.usable_memory", lambda: 1000)
    with closing(LocalWorkers(2)) as workers:
        assert [size for _, size in workers.run([usable_memory] * 3)] == [500] * 3
        assert [size for _, size in workers.run([usable_memory])] == [1000]


@pytest.fixture
def dask():
    """A scheduler, and one worker with four threads."""
    from distributed import LocalCluster

    options = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=4, processes=False, **options) as local:
        yield local


def task_that_sets_the_precision(bits):
    def task():
        with ctx.workprec(bits):
            time.sleep(0.02)
            return ctx.prec

    return task


def test_the_threads_of_a_dask_worker_keep_their_own_precision(dask):
    precisions = [100, 200, 300, 400]
    with closing(Cluster(dask.scheduler_address)) as cluster:
        outcomes = sorted(cluster.run(list(map(task_that_sets_the_precision, precisions))))
    assert outcomes == list(enumerate(precisions))


def test_another_version_is_refused_before_any_task(dask):
    with closing(Cluster(dask.scheduler_address)) as cluster:
        cluster.require_same(os.getpid)
        with pytest.raises(OtherVersionError, match=r"scheduler at tcp://127\.0\.0\.1:\d+ does not have this version"):
            cluster.require_same(threading.get_ident)


def test_a_lost_scheduler_ends_the_run_with_its_cause(dask):
    dask.scale(0)
    with closing(Cluster(dask.scheduler_address)) as cluster:
        threading.Timer(0.3, dask.close).start()
        with pytest.raises(ComputationError, match=r"dropped the run \(scheduler-"):
            list(cluster.run([lambda: time.sleep(0.6)] * 9))
