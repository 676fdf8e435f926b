"""Which workers are accepted, and under what version their work is kept."""

import numpy as np
import pytest

from benchmark import versions
from benchmark.errors import InputError
from benchmark.execution import cluster
from benchmark.execution.cluster import Installation, agreed_releases
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure, Task, execute

WINDOWS = Installation("ours", {"numpy": "2.4.6", "torch": "2.12.1"})
LINUX = Installation("ours", {"numpy": "2.4.6", "torch": "2.13.0"})
INTEL_MAC = Installation("ours", {"numpy": "2.4.6"})


@pytest.mark.parametrize("client", [WINDOWS, LINUX, INTEL_MAC])
def test_any_client_accepts_linux_workers(client):
    assert agreed_releases(client, {"a": LINUX, "b": LINUX}) == LINUX.releases


@pytest.mark.parametrize(
    ("second_worker", "message"),
    [
        (WINDOWS, "worker b has torch 2.12.1, but the worker a has torch 2.13.0"),
        (INTEL_MAC, "worker b has no torch, but the worker a has torch 2.13.0"),
        (
            Installation("ours", {"numpy": "2.0.2", "torch": "2.13.0"}),
            "worker b has numpy 2.0.2, but this machine has numpy 2.4.6",
        ),
        (Installation("other", LINUX.releases), "worker b lacks this version of insolbench"),
        (ModuleNotFoundError("benchmark"), "worker b lacks this version of insolbench"),
    ],
)
def test_a_worker_that_could_predict_otherwise_is_refused(second_worker, message):
    with pytest.raises(InputError, match=message):
        agreed_releases(WINDOWS, {"a": LINUX, "b": second_worker})


def total(settings, numbers):
    return {"total": float(numbers.sum())}


def test_a_worker_that_joins_later_with_other_code_fits_nothing():
    outcome = cluster._execute_remotely("another version", total, None, {"numbers": np.ones(3)}, {})
    assert isinstance(outcome, Failure)
    assert "other code or libraries" in outcome.cause


@pytest.fixture
def cluster_with(monkeypatch):
    """A stand-in for a cluster whose workers have these releases in place of ours."""

    def run_on_cluster(backlog, address, version):
        while task := backlog.take((), ()):
            yield task, execute(task.function, task.settings, task.arrays, task.kinds)

    def start(**releases):
        theirs = versions.library_releases() | releases
        monkeypatch.setattr(cluster, "worker_releases", lambda address: theirs)
        monkeypatch.setattr(cluster, "run_on_cluster", run_on_cluster)

    return start


def finished_runner(**options):
    task = Task("total", total, None, {"numbers": np.ones(3)})
    runner = Runner(**options)
    assert runner.run([task]) == {task: {"total": 3.0}}
    return runner


def test_work_by_another_torch_is_cached_and_recorded_as_that_torch(cluster_with):
    cluster_with(torch="1.0.0")
    assert finished_runner(scheduler="stand-in").software_versions()["torch"] == "1.0.0"
    assert finished_runner(scheduler="stand-in").reused == 1
    assert finished_runner(jobs=1).reused == 0


def test_work_by_the_same_releases_is_shared_and_then_needs_no_cluster(cluster_with, monkeypatch):
    cluster_with()
    finished_runner(scheduler="stand-in")
    monkeypatch.delattr(cluster, "worker_releases")
    assert finished_runner(scheduler="stand-in").reused == 1
    assert finished_runner(jobs=1).reused == 1
