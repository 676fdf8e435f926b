"""These fail if anything is learned from test rows."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.errors import InputError
from benchmark.evaluation.inner_splits import inner_splits, inner_splits_by_year
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.predictions import predict_all
from benchmark.evaluation.run_options import Validation
from benchmark.evaluation.splits import make_splits
from benchmark.execution.runner import Runner
from tests.helpers import PANEL, QUICK, config_of, firms_of, noise, quick_run

EVERYTHING = [
    *QUICK,
    "scorecard",
    {"xgboost": {"name": "monotone", "monotone": True, "rounds": 40}},
    "ensemble",
    "beaver",
    {"zmijewski": {"ladder": ["ranks", "lda", "logit", "probit"]}},
    "lda",
    "svm",
    {"lightgbm": {"rounds": 40}},
    {"catboost": {"rounds": 40}},
    "portable",
    {
        "logit": {
            "name": "tuned",
            "tune": 3,
            "imbalance": "smote",
            "calibration": "isotonic",
            "with_scores": True,
        }
    },
    {
        "logit": {
            "name": "by_size",
            "separate_by": "total_assets",
            "imbalance": "weights",
            "cutoff": {"cost_ratio": 20},
        }
    },
]


def predictions(plan, split):
    tasks = plan.tasks([split])
    results = Runner(jobs=1).run([task for by_split in tasks.values() for task in by_split[0]])
    failed = {}
    tables = {
        found.name: found.table for found in predict_all(plan, [split], tasks, results, failed)
    }
    assert not failed
    return pd.concat(tables).drop(columns="label")


@pytest.mark.parametrize(
    "validation",
    [
        {"folds": 3, "max_training_rows": 800},
        {"scheme": "out_of_time", "test_from": 2022},
        {"scheme": "leave_group_out", "group": "sector"},
    ],
)
def test_changed_test_labels_leave_test_predictions_unchanged(panel, validation):
    features = {} if "group" in validation else {"relative_to": "sector"}
    (config,) = load_configs(config_of(EVERYTHING, validation=validation, features=features))
    plan = Study.prepare(config, panel).plan
    split = make_splits(plan.firms, config.validation)[0]
    flipped = plan.firms.label.copy()
    flipped[split.test] ^= 1
    other = Plan(
        dataclasses.replace(plan.firms, label=flipped),
        config.features,
        config.validation,
        config,
        plan.entries,
    )
    pd.testing.assert_frame_equal(
        predictions(plan, split), predictions(other, split), check_exact=True
    )


def test_other_test_rows_leave_a_test_prediction_unchanged(panel):
    settings = config_of(
        QUICK,
        validation={"scheme": "out_of_time", "test_from": 2022},
        features={"relative_to": "sector"},
    )
    wild = panel.copy()
    wild.loc[wild["year"] == 2023, panel.select_dtypes(float).columns] *= -1000
    found = []
    for frame in (panel, wild):
        plan = Study.prepare(load_configs(settings)[0], frame).plan
        table = predictions(plan, make_splits(plan.firms, plan.validation)[0])
        found.append(table[panel["year"].to_numpy()[table["row"]] == 2022])
    pd.testing.assert_frame_equal(*found)


def test_no_firm_and_no_copy_of_a_row_is_on_both_sides(panel):
    copies = panel.sample(40, random_state=0).assign(firm=[f"copy{i}" for i in range(40)])
    frame = pd.concat([panel, copies], ignore_index=True)
    firms = firms_of(frame, **PANEL)
    splits = make_splits(firms, Validation(repeats=2))
    for split in splits:
        inner = inner_splits(firms.label[split.train], firms.groups[split.train], 3, 0)
        for train, test in [
            (split.train, split.test),
            *((split.train[a], split.train[b]) for a, b in inner),
        ]:
            assert not set(frame["firm"][train]) & set(frame["firm"][test])
            assert (
                frame.iloc[train]
                .merge(frame.iloc[test], on=["total_assets", "sales", "cash"])
                .empty
            )
        assert firms.label[split.test].sum() == pytest.approx(firms.label.sum() / 5, abs=2)
    assert sorted(np.concatenate([split.test for split in splits[:5]])) == list(frame.index)
    assert not np.array_equal(splits[0].test, splits[5].test)


@pytest.mark.parametrize(
    ("horizon", "last_training_years"), [(None, [2019, 2020]), (1, [2019, 2020]), (2, [2018, 2019])]
)
def test_out_of_time_trains_only_on_outcomes_known_by_then(horizon, last_training_years):
    frame = noise(800).assign(
        firm=np.repeat(np.arange(100), 8), year=np.tile(np.arange(2016, 2024), 100)
    )
    firms = firms_of(frame, **PANEL, horizon=horizon)
    splits = make_splits(firms, Validation(scheme="out_of_time", test_from=2020, expanding=True))[
        :2
    ]
    assert [set(firms.year[split.test]) for split in splits] == [{2020}, {2021}]
    assert [firms.year[split.train].max() for split in splits] == last_training_years
    inner = inner_splits_by_year(firms.label, firms.year, horizon or 1)
    assert inner and all(
        firms.year[a].max() + (horizon or 1) <= firms.year[b].min() for a, b in inner
    )


def test_no_learner_beats_chance_on_shuffled_labels(panel):
    panel["insolvent"] = (
        np.random.default_rng(0).permutation(np.arange(len(panel)) < 300).astype(int)
    )
    # The standard error of an AUC with 300 failures is 0.019.
    assert quick_run(panel, [*QUICK, "ensemble"]).leaderboard["roc_auc"].between(0.44, 0.56).all()


def test_nested_tuning_on_noise_stays_at_chance():
    models = [{"xgboost": {"rounds": 30, "tune": 12}}, {"logit": {"tune": 8, "imbalance": "smote"}}]
    result = quick_run(noise(1000, 12, 0.3), models, {"label": "insolvent"})
    assert result.leaderboard["roc_auc"].between(0.44, 0.56).all()
    assert result.table("tuning")["trials"].tolist() == [12] * 3 + [8] * 3


@pytest.mark.parametrize("solvent", [47, 4])
def test_fewer_failures_than_folds(solvent):
    frame = noise(3 + solvent).assign(insolvent=[1] * 3 + [0] * solvent)
    with pytest.raises(
        InputError, match=r"5 folds but only 3 distinct insolvent firms.*folds to 3"
    ):
        make_splits(firms_of(frame, label="insolvent"), Validation())
