import logging
import time
from itertools import repeat

import pytest
from distributed import LocalCluster

import effage
from tests.support import refused


@pytest.fixture
def local():
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    options |= {"silence_logs": logging.CRITICAL, "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        yield cluster


def work(cluster):
    """Endless, unless the cluster gives up."""
    deadline = time.monotonic() + 60

    def poll():
        assert time.monotonic() < deadline, "it hangs"

    return cluster.map(len, repeat(range(3)), poll)


def test_losing_the_last_worker_is_an_error(local, monkeypatch):
    monkeypatch.setattr("effage.sampling.cluster._RESTART", 0.1)
    monkeypatch.setattr("effage.sampling.cluster._WATCH_EVERY", 0.1)
    with effage.Cluster(local.scheduler_address) as cluster:
        results = work(cluster)
        assert next(results) == 3
        local.scale(0)
        with refused(local.scheduler_address, "lost"):
            list(results)


def test_a_worker_or_scheduler_without_effage_is_named(local, monkeypatch):
    with effage.Cluster(local.scheduler_address) as cluster:
        monkeypatch.setattr("effage.sampling.cluster._PROBE", "not_installed:VERSION")
        with pytest.raises(effage.InputError, match=r"worker.*tcp://127\S+.*import.*not_installed"):
            next(work(cluster))
    with refused("scheduler", local.scheduler_address, "import"):
        effage.Cluster(local.scheduler_address)
