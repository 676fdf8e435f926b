"""What users stored with a release must open whole.

The files were written by that release: never regenerate them.
"""

import shutil
from pathlib import Path

import optuna
import pandas as pd
import pytest

import benchmark
from tests.helpers import ROOT


@pytest.fixture(
    autouse=True, params=sorted(path.name for path in (ROOT / "tests/released").iterdir())
)
def stored(request, sandbox):
    shutil.copytree(ROOT / "tests/released" / request.param, Path(), dirs_exist_ok=True)


def test_results_give_the_figures_they_gave():
    expected = pd.read_csv("leaderboard.csv")
    pd.testing.assert_frame_equal(
        benchmark.report("results", quiet=True).leaderboard[expected.columns], expected
    )


@pytest.mark.parametrize("config", ["study.yaml", "results/config.yaml"])
def test_configs_run(config):
    result = benchmark.run(config, out="again", jobs=1, quiet=True)
    assert set(result.leaderboard["model"]) == set(pd.read_csv("leaderboard.csv")["model"])


def test_saved_models_score_as_they_did():
    expected = pd.read_csv("scored.csv")
    scored = [
        benchmark.score("synthetic.csv", model=model, quiet=True)
        for model in ("results", "refit.insolbench")
    ]
    found = pd.concat(scored, axis=1)[expected.columns].head(len(expected))
    pd.testing.assert_frame_equal(found.astype(expected.dtypes), expected, rtol=1e-4)


def test_a_sweep_extends():
    def trials():
        study = optuna.load_study(study_name="logit", storage="sqlite:///sweep/studies.db")
        return [(trial.params, trial.value) for trial in study.trials]

    before = trials()
    overrides = {"models": ["logit"], "save": None, "sweep.trials": 3}
    benchmark.sweep("study.yaml", out="sweep", overrides=overrides, jobs=1, quiet=True)
    assert len(trials()) == 3
    assert trials()[:2] == before


def test_the_public_names_stay():
    classes = "InputError PublishedScore Result"
    functions = "check demo describe init log models report run score sweep ui"
    for name in [*classes.split(), *functions.split()]:
        assert callable(getattr(benchmark, name)), name
