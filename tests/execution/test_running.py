"""The cache, workers, interruptions and the cluster: all must end in the same predictions."""

import errno
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

import benchmark
from benchmark.execution import cache, workers
from benchmark.execution.cluster import run_on_cluster
from benchmark.execution.packing import unpack
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure, Task, TaskList
from benchmark.versions import code_version
from tests.helpers import (
    COMMAND,
    QUICK,
    ROOT,
    background,
    cached_fits,
    cli,
    cluster_of_two,
    quick_run,
    wait_until,
    write_config,
)

MODELS = [*QUICK, {"xgboost": {"name": "tuned", "rounds": 30, "tune": 4}}]
UNDISTURBED = []
posix = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")


@pytest.fixture
def study(panel):
    """A config, and its predictions from one undisturbed process."""
    config = write_config(panel, MODELS)
    if not UNDISTURBED:
        UNDISTURBED.append(benchmark.run(config, jobs=1, cache=False, quiet=True).predictions)
    return config, UNDISTURBED[0]


def assert_same(folder, expected):
    pd.testing.assert_frame_equal(
        pd.read_parquet(Path(folder) / "predictions.parquet"), expected, check_exact=True
    )


def test_only_what_is_new_or_damaged_is_fitted(panel, monkeypatch):
    fitted, execute = [], workers.execute
    monkeypatch.setattr(
        workers,
        "execute",
        lambda f, s, *rest: fitted.append(getattr(s, "learner", "audit")) or execute(f, s, *rest),
    )

    def fits(frame, models, **more):
        fitted.clear()
        return quick_run(frame, models, **more).predictions, sorted(fitted)

    first, learners = fits(panel, ["logit"])
    assert learners == ["audit", *["logit"] * 3]
    assert fits(panel, ["bex", "logit", QUICK[2]], cutoff=0.1)[1] == ["xgboost"] * 3
    assert (
        fits(panel, [{"logit": {"c": 2}}])[1]
        == fits(panel, ["logit"], validation={"folds": 3, "seed": 1})[1]
        == ["logit"] * 3
    )
    assert fits(panel.assign(cash=panel["cash"] + 1), ["logit"])[1] == learners
    for number, entry in enumerate(cached_fits()):
        content = entry.read_bytes()
        entry.write_bytes(
            content[:100] if number % 2 else content.replace(b'"fields"', b'"fielde"')
        )
    again, refitted = fits(panel, ["logit"])
    assert refitted == learners
    pd.testing.assert_frame_equal(first, again)


def test_the_cache_is_shown_and_cleared(panel):
    quick_run(panel, ["logit"])
    Path("cache/mine.txt").write_text("kept")
    assert "5 items" in cli("cache").stdout
    cli("cache", "--clear")
    assert not cached_fits() and Path("cache/mine.txt").exists()


def test_a_full_disk_under_the_cache_costs_only_the_cache(panel, monkeypatch, capsys):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(cache, "write_whole", full)
    assert len(benchmark.run(write_config(panel, ["logit"]), jobs=1).leaderboard) == 1
    assert "could not be written" in " ".join(capsys.readouterr().out.split())


@posix
def test_a_full_disk_under_the_results_is_resumed(study):
    import resource

    config, expected = study
    limited = cli(
        "run",
        config,
        "--out",
        "out",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000)),
    )
    assert limited.returncode == 1 and "disk is full" in limited.stderr
    assert cli("run", config, "--out", "out").returncode == 0
    assert_same("out", expected)


@posix
@pytest.mark.parametrize("blow", ["kill -9", "Ctrl-C", "dead worker"])
def test_an_interrupted_run_ends_with_the_same_predictions(study, blow):
    config, expected = study
    command = [*COMMAND, "run", config, "--out", "out", "--jobs", "2"]
    with background(
        *command, start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        wait_until(cached_fits, "the first fit")
        helpers = [
            child for child in process.children() if "LokyProcess" in " ".join(child.cmdline())
        ]
        if blow == "Ctrl-C":
            os.killpg(process.pid, signal.SIGINT)
        else:
            (process if blow == "kill -9" else helpers[0]).kill()
        assert process.wait(180) == {"kill -9": -9, "Ctrl-C": 130, "dead worker": 0}[blow]
        wait_until(
            lambda: all(not h.is_running() or h.status() == psutil.STATUS_ZOMBIE for h in helpers),
            "the workers' end",
        )
        assert b"Traceback" not in process.stderr.read()
    assert "came from the cache" in cli(*command[len(COMMAND) :]).stdout
    assert_same("out", expected)


def process_id(settings):
    from threadpoolctl import threadpool_info

    if settings == "die":
        os._exit(9)
    np.ones((2, 2)) @ np.ones((2, 2))
    return {"pid": os.getpid(), "threads": max(pool["num_threads"] for pool in threadpool_info())}


def test_a_task_that_kills_its_worker_fails_alone(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    tasks = [Task(name, process_id, name) for name in ("a", "die", "b", "c")]
    results = Runner(jobs=2).run(tasks)
    assert [isinstance(results[task], Failure) for task in tasks] == [False, True, False, False]
    assert results[tasks[0]]["threads"] == 1


def test_on_macos_torch_and_xgboost_never_share_a_process(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setattr(workers, "keeps_libraries_apart", lambda: True)
    tasks = [
        Task("", process_id, number, library=library)
        for number, library in enumerate(["torch", "xgboost"] * 2)
    ]
    ids = [result["pid"] for result in Runner(jobs=1).run(tasks).values()]
    assert not {*ids[::2], os.getpid()} & set(ids[1::2])


def test_a_script_needs_no_main_guard_and_any_number_of_workers_agrees(study):
    config, expected = study
    Path("script.py").write_text(
        f"import benchmark\nbenchmark.run({config!r}, out='out', jobs=3, quiet=True)\nprint('once')"
    )
    assert (
        subprocess.run([sys.executable, "script.py"], capture_output=True, text=True).stdout
        == "once\n"
    )
    assert_same("out", expected)


def test_a_cluster_that_loses_a_worker_gives_the_local_predictions(study):
    config, expected = study
    with cluster_of_two() as (address, doomed):
        command = [*COMMAND, "run", config, "--out", "out", "--scheduler", address]
        with background(*command, stdout=subprocess.DEVNULL) as process:
            wait_until(cached_fits, "the first fit")
            assert process.poll() is None
            doomed.kill()
            assert process.wait(180) == 0
    assert_same("out", expected)


def test_a_worker_may_die_while_data_is_on_its_way_to_it():
    def total(settings, X):
        return float(X.sum())

    tasks = [Task("", total, n, {"X": np.full(5, n)}) for n in range(6)]
    with cluster_of_two() as (address, doomed):
        doomed.suspend()
        threading.Timer(2, doomed.kill).start()
        finished = list(run_on_cluster(TaskList(tasks), address, code_version()))
    totals = {task.settings: unpack(outcome, {}) for task, outcome in finished}
    assert totals == {0: 0, 1: 5, 2: 10, 3: 15, 4: 20, 5: 25}


def test_a_worker_stays_with_its_library():
    libraries = ["torch", "torch", "xgboost", "xgboost", ""]
    tasks = [
        Task("", process_id, None, effort=9 - n, library=name) for n, name in enumerate(libraries)
    ]
    backlog = TaskList(tasks)
    assert backlog.take([], elsewhere=[]) is tasks[0]
    assert backlog.take([], elsewhere=["torch"]) is tasks[2]
    assert backlog.take(["xgboost"], elsewhere=["torch"]) is tasks[3]
    assert backlog.take(["xgboost"], elsewhere=["torch"]) is tasks[4]
    assert backlog.take(["xgboost", ""], elsewhere=["torch"]) is tasks[1]
    assert backlog.take(["torch"], elsewhere=[]) is None


@pytest.mark.parametrize(("rows", "is_shared"), [(400, False), (50_000, True)])
def test_a_second_worker_loads_a_library_only_for_much_work(rows, is_shared):
    arrays = {"X": np.zeros((rows, 2))}
    tasks = [Task("", process_id, None, arrays, effort=60, library="torch") for _ in range(3)]
    backlog = TaskList(tasks)
    assert (backlog.take(["xgboost"], elsewhere=["torch"]) is not None) == is_shared
    # The worker that had torch has died, so the rest must not wait for it.
    assert backlog.take(["xgboost"], elsewhere=[]) is not None


def test_xgboosts_own_classifier_works_in_a_worker_that_fitted_our_trees():
    def our_trees(settings):
        return ["sklearn" in sys.modules, "xgboost" in sys.modules]

    def their_classifier(settings):
        import xgboost

        X = np.arange(40.0)[:, None]
        return xgboost.XGBClassifier(n_estimators=3).fit(X, X[:, 0] > 19).score(X, X[:, 0] > 19)

    ours = Task("", our_trees, None, library="xgboost")
    theirs = Task("", their_classifier, None, runs_outside_code=True)
    runner = Runner(jobs=2)
    with runner.keeping_workers():
        assert runner.run([ours])[ours] == [False, True]
        assert runner.run([theirs])[theirs] == 1


def test_a_worker_that_grows_is_kept():
    def grow(megabytes):
        sys.modules["os"].kept = np.ones(megabytes * 2**17)
        # loky looks at its memory once a second.
        time.sleep(1.1)
        return [os.getpid()]

    tasks = [Task("", grow, megabytes, cached=False) for megabytes in (1, 400, 2)]
    runner = Runner(jobs=2)
    with runner.keeping_workers():
        assert len({runner.run([task])[task][0] for task in tasks}) == 1
