import contextlib
import sqlite3
import subprocess
from pathlib import Path

import optuna
import pandas as pd
import pytest
from mlflow import MlflowClient

import benchmark
from benchmark import InputError
from benchmark.tuning.spaces import Interval, edge_warnings
from tests.helpers import COMMAND, background, config_of, wait_until, write_config

BY_YEAR = {"scheme": "out_of_time", "test_from": 2022}


def trials(folder, name="xgboost"):
    return optuna.load_study(study_name=name, storage=f"sqlite:///{folder}/studies.db").trials


def finished(folder):
    return [(t.params, t.value) for t in trials(folder) if t.state.name in {"COMPLETE", "PRUNED"}]


def test_a_sweep_from_its_trials_to_a_saved_model(panel):
    models = ["zmijewski", "logit", {"xgboost": {"rounds": 30}}]
    config = config_of(models, validation=BY_YEAR, sweep={"trials": 8}, tracking={"enabled": True})
    result = benchmark.sweep(config, panel, out="out", jobs=1, quiet=True)
    assert trials("out", "logit")[0].params == {"c": 0.1}
    summary = result.table("sweep").set_index("model")
    winner = summary["search_best"].idxmax()
    assert f"The search chose {winner}_tuned" in result.verdict[1]
    assert f"{winner}_tuned_grade" in benchmark.score(panel, model="out", quiet=True)
    assert set(panel["year"][result.predictions["row"]]) == {2022, 2023}
    assert (
        Path("out/figures/history_xgboost.svg").exists()
        and Path("out/figures/parameters_xgboost.svg").exists()
    )
    client = MlflowClient(f"sqlite:///{Path('mlruns/mlflow.db').resolve()}")
    logged = client.search_runs(["1"], "tags.kind = 'trial' and tags.model = 'xgboost'")
    assert len(logged) == 8 and all(
        "max_depth" in run.data.params and "mlflow.parentRunId" in run.data.tags for run in logged
    )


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


def test_a_killed_sweep_loses_no_trial_and_goes_on_as_an_unbroken_one(panel):
    config = write_config(panel, [{"xgboost": {"rounds": 30}}], sweep={"trials": 500})

    def done():
        with (
            contextlib.suppress(sqlite3.Error),
            contextlib.closing(sqlite3.connect("file:out/studies.db?mode=ro", uri=True)) as db,
        ):
            return (
                db.execute("SELECT count(*) FROM trials WHERE state = 'COMPLETE'").fetchone()[0]
                >= 3
            )

    with background(
        *COMMAND, "sweep", config, "--out", "out", "--jobs", "1", stdout=subprocess.DEVNULL
    ) as process:
        wait_until(done, "three trials")
        process.kill()
    before = finished("out")
    for total in (len(before) + 2, len(before) + 7):
        resumed = benchmark.sweep(
            config, out="out", overrides={"sweep.trials": total}, jobs=1, quiet=True
        )
        assert len(finished("out")) == total and finished("out")[: len(before)] == before
    unbroken = benchmark.sweep(
        config, out="whole", overrides={"sweep.trials": total}, jobs=2, quiet=True
    )
    assert finished("out") == finished("whole")
    pd.testing.assert_frame_equal(resumed.predictions, unbroken.predictions)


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
