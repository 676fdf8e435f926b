import contextlib
import sqlite3
import subprocess
from pathlib import Path

import optuna
import pandas as pd
import psutil
import pytest
from mlflow import MlflowClient

import benchmark
from benchmark import InputError
from benchmark.tuning.spaces import Interval, edge_warnings
from tests.helpers import COMMAND, background, cluster_of_two, config_of, wait_until, write_config

BY_YEAR = {"scheme": "out_of_time", "test_from": 2022}


def trials(folder, name="xgboost"):
    return optuna.load_study(study_name=name, storage=f"sqlite:///{folder}/studies.db").trials


def finished(folder):
    return [(t.params, t.value) for t in trials(folder) if t.state.name in {"COMPLETE", "PRUNED"}]


@pytest.mark.report
def test_a_sweep_from_its_trials_to_a_saved_model(panel):
    models = ["zmijewski", "logit", {"xgboost": {"rounds": 30}}]
    config = config_of(models, validation=BY_YEAR, sweep={"trials": 8}, tracking={"enabled": True})
    result = benchmark.sweep(config, panel, out="out", jobs=1, quiet=True)
    assert trials("out", "logit")[0].params == {"c": 0.1}
    summary = result.table("sweep").set_index("model")
    winner = summary["search_best"].idxmax()
    assert f"The search chose {winner}_tuned" in result.details[0]
    assert f"{winner}_tuned_grade" in benchmark.score(panel, model="out", quiet=True)
    assert set(panel["year"][result.predictions["row"]]) == {2022, 2023}
    assert (
        Path("out/figures/history_xgboost.svg").exists()
        and Path("out/figures/parameters_xgboost.svg").exists()
    )
    (parent,) = logged("sweep")
    assert (parent.info.status, parent.data.tags["best_score"]) == ("FINISHED", "zmijewski")
    of_xgboost = [run for run in logged("trial") if run.data.tags["model"] == "xgboost"]
    assert len(of_xgboost) == 8
    assert all("max_depth" in run.data.params for run in of_xgboost)


def test_the_search_never_sees_the_held_out_rows(panel):
    config = config_of(
        [{"xgboost": {"rounds": 20}}],
        validation=BY_YEAR,
        sweep={"trials": 3, "objective": "expected_cost"},
    )
    flipped = panel.assign(insolvent=panel["insolvent"] ^ (panel["year"] >= 2022))
    for name, frame in (("a", panel), ("b", flipped)):
        benchmark.sweep(config, frame, out=name, jobs=1, quiet=True)
    assert finished("a") == finished("b")
    with pytest.raises(InputError, match="other data"):
        benchmark.sweep(config, panel.assign(cash=1.0), out="a", jobs=1, quiet=True)


def stored_trials():
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect("file:out/studies.db?mode=ro", uri=True)) as db,
    ):
        return db.execute("SELECT count(*) FROM trials").fetchone()[0]
    return 0


def logged(kind):
    """The runs of this kind, the oldest first."""
    database = Path("mlruns/mlflow.db").resolve()
    if not database.exists():
        return []
    client = MlflowClient(f"sqlite:///{database}")
    return client.search_runs(["1"], f"tags.kind = '{kind}'", order_by=["start_time"])


@pytest.mark.report
def test_a_killed_sweep_goes_on_as_an_unbroken_one_and_logs_each_trial_once(panel):
    models = [{"xgboost": {"rounds": 30}}]
    config = write_config(panel, models, sweep={"trials": 500}, tracking={"enabled": True})
    command = [*COMMAND, "sweep", config, "--out", "out", "--jobs", "1"]
    with background(*command, stdout=subprocess.DEVNULL) as process:
        wait_until(lambda: len(logged("trial")) >= 3, "three trials in MLflow")
        assert [run.info.status for run in logged("sweep")] == ["RUNNING"]
        process.kill()
        wait_until(lambda: logged("sweep")[0].info.status == "KILLED", "the end of its run")

    before = finished("out")
    for total in (len(before) + 2, len(before) + 7):
        resumed = benchmark.sweep(
            config, out="out", overrides={"sweep.trials": total}, jobs=1, quiet=True
        )
        assert len(finished("out")) == total and finished("out")[: len(before)] == before

        names = sorted(run.info.run_name for run in logged("trial"))
        assert names == sorted(f"xgboost trial {number}" for number in range(total))
        search = logged("study")[-1]
        assert search.data.tags["mlflow.parentRunId"] == resumed.mlflow_run_id
        parents = {run.data.tags["mlflow.parentRunId"] for run in logged("trial")}
        assert parents == {search.info.run_id}
    for kind in ("sweep", "study"):
        assert [run.info.status for run in logged(kind)] == ["KILLED", "FINISHED", "FINISHED"]

    overrides = {"sweep.trials": total, "tracking.enabled": False}
    unbroken = benchmark.sweep(config, out="whole", overrides=overrides, jobs=3, quiet=True)
    assert finished("out") == finished("whole")
    pd.testing.assert_frame_equal(resumed.predictions, unbroken.predictions)


def test_a_sweep_on_a_cluster_that_loses_a_worker_equals_the_local_one(panel):
    config = write_config(panel, [{"xgboost": {"rounds": 30}}], sweep={"trials": 25})
    with cluster_of_two() as (address, doomed):
        command = [*COMMAND, "sweep", config, "--out", "out", "--scheduler", address]
        with background(*command, stdout=subprocess.DEVNULL) as process:
            wait_until(stored_trials, "the first trial")
            doomed.kill()
            assert stored_trials() < 25
            assert process.wait(180) == 0
    local = benchmark.sweep(config, out="local", jobs=1, quiet=True)
    assert len(finished("out")) == 25
    assert finished("out") == finished("local")
    pd.testing.assert_frame_equal(pd.read_parquet("out/predictions.parquet"), local.predictions)


def test_a_lost_scheduler_is_not_called_a_bug(panel):
    config = write_config(panel, ["logit"], sweep={"trials": 500})
    with cluster_of_two() as (address, _):
        command = [*COMMAND, "sweep", config, "--out", "out", "--scheduler", address]
        with background(*command, stderr=subprocess.PIPE, text=True) as process:
            wait_until(stored_trials, "the first trial")
            for child in psutil.Process().children():
                if "scheduler" in child.cmdline():
                    child.kill()
            errors = process.communicate(timeout=180)[1]
    assert process.returncode == 1
    assert errors.splitlines()[-1].startswith(f"Error: the cluster at {address} was lost")
    assert "Traceback" not in errors, errors


def test_the_users_space_and_a_budget_in_time(panel):
    tune = {"space": {"c": {"low": 5, "high": 9}}, "seconds": 0.001, "trials": 50}
    benchmark.sweep(
        config_of([{"logit": {"tune": tune}}], sweep={"objective": "average_precision"}),
        panel,
        out="out",
        jobs=1,
        quiet=True,
    )
    assert [trial.params for trial in trials("out", "logit")] == [{"c": 0.1}]
    with pytest.raises(InputError, match="Did you mean 'max_depth'"):
        benchmark.sweep(
            config_of([{"xgboost": {"tune": {"space": {"depth": [1, 2]}}}}]), panel, out="bad"
        )


def test_a_best_value_at_the_edge_is_pointed_out():
    space = {name: Interval(0.001, 1, log=True, whole=False, default=0.1) for name in "ab"}
    (warning,) = edge_warnings(space, {"a": 0.0011, "b": 0.03})
    assert warning.startswith("a = 0.0011 is at the low edge")
