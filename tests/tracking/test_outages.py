"""An MLflow server that goes away during a sweep, and a `ui` that is killed."""

import contextlib
import os
import socket
import socketserver
import subprocess
import sys
import threading
import time

import pytest
from mlflow import MlflowClient

import benchmark
from benchmark.tracking.destination import Destination
from benchmark.tracking.folder_runs import FolderLogger
from benchmark.tracking.request_handler import open_store
from benchmark.tracking.store import sqlite_uri
from benchmark.tracking.tracker import Tracker
from tests.helpers import COMMAND, answers, background, config_of, free_port, quick_run, wait_until

pytestmark = pytest.mark.report
TRIALS = 6


@pytest.fixture(scope="module")
def server_port(tmp_path_factory):
    port = free_port()
    command = [sys.executable, "-m", "mlflow", "server", "--workers", "1", "--port", port]
    command += ["--host", "127.0.0.1", "--backend-store-uri", "sqlite:///server.db"]
    options = {
        "env": os.environ | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"},
        "cwd": tmp_path_factory.mktemp("server"),
        "stderr": subprocess.DEVNULL,
    }
    with background(*command, **options):
        wait_until(lambda: answers(port), "MLflow's server")
        yield port


@pytest.fixture
def is_up(server_port, monkeypatch):
    """A line to the server, which passes nothing on while this event is not set."""
    is_up = threading.Event()

    def pass_on(source, target):
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with contextlib.suppress(OSError):
            while (data := source.recv(65536)) and is_up.is_set():
                target.sendall(data)
        with contextlib.suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)

    class Line(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", server_port)) as server:
                threading.Thread(target=pass_on, args=(server, self.request), daemon=True).start()
                pass_on(self.request, server)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Line) as line:
        line.daemon_threads = True
        threading.Thread(target=line.serve_forever, daemon=True).start()
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{line.server_address[1]}")
        monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
        is_up.set()
        yield is_up
        line.shutdown()


@pytest.mark.parametrize("comes_back", [True, False])
def test_after_an_outage_every_run_is_there_once_and_finished(
    panel, server_port, is_up, monkeypatch, comes_back
):
    client = MlflowClient(f"http://127.0.0.1:{server_port}")
    name = f"outage-{comes_back}"

    def runs(kind):
        if experiment := client.get_experiment_by_name(name):
            return client.search_runs([experiment.experiment_id], f"tags.kind = '{kind}'")
        return []

    log_trial = Tracker.log_trial

    def with_outage(tracker, learner, objective, trial):
        if trial.trial == 2:
            wait_until(lambda: len(runs("trial")) == 2, "the first trials")
            is_up.clear()
        if trial.trial == 4 and comes_back:
            time.sleep(1)
            is_up.set()
        log_trial(tracker, learner, objective, trial)

    monkeypatch.setattr(Tracker, "log_trial", with_outage)
    settings = {"name": name, "sweep": {"trials": TRIALS}, "tracking": {"enabled": True}}
    result = benchmark.sweep(config_of(["logit"], **settings), panel, jobs=1, quiet=True)
    assert bool(result.mlflow_run_id) == comes_back
    if not comes_back:
        (left_open,) = runs("sweep")
        assert left_open.info.status == "RUNNING"
        is_up.set()
        assert benchmark.log(result.folder, quiet=True) == [left_open.info.run_id]

    for kind, count in {"sweep": 1, "study": 1, "trial": TRIALS, "model": 2}.items():
        assert [run.info.status for run in runs(kind)] == ["FINISHED"] * count
    assert all("seconds" in run.data.metrics for run in runs("trial"))


def test_a_killed_ui_leaves_no_server(released_store):
    port = free_port()
    with background(*COMMAND, "ui", "--port", port, stdout=subprocess.DEVNULL) as ui:
        wait_until(lambda: answers(port), "the UI")
        children = ui.children(recursive=True)
        ui.kill()

        def are_gone():
            return all(not each.is_running() or each.status() == "zombie" for each in children)

        wait_until(are_gone, "the servers to end", seconds=60)
    assert not answers(port)


def test_a_new_run_into_the_same_folder_never_takes_over_old_figures(released_store, panel):
    store = open_store(sqlite_uri(released_store))
    destination = Destination(store.client, store.database, pulse=lambda: None)
    first = quick_run(panel, [{"zmijewski": {"cutoff": 0}}], out="out")
    FolderLogger(destination, first.folder, with_rows=False).write_ahead()

    second = quick_run(panel, [{"zmijewski": {"cutoff": -2}}], out="out")
    logger = FolderLogger(destination, second.folder, with_rows=False)
    wanted = f"tags.`mlflow.parentRunId` = '{logger.write().run_id}'"
    (model,) = store.client.search_runs([logger.runs.experiment_id], wanted)
    assert model.data.metrics["cutoff"] == -2
