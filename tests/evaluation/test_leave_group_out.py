"""Each sector, region or country as the test part once."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.metrics import roc_auc_score

import benchmark
from benchmark import InputError
from benchmark.analysis.uncertainty import Risks
from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.evaluation.splits import make_splits
from tests.helpers import config_of, quick_run

BY_SECTOR = {"scheme": "leave_group_out", "group": "sector"}


def study_of(frame, validation=BY_SECTOR):
    (config,) = load_configs(config_of(["logit"], validation=validation))
    return Study.prepare(config, frame)


def splits_of(frame, validation=BY_SECTOR):
    study = study_of(frame, validation)
    return make_splits(study.firms, study.config.validation)


def test_no_group_and_no_firm_is_on_both_sides(panel):
    sectors = panel["sector"].copy()
    panel.loc[::7, "sector"] = panel["sector"][::7].str.upper()
    moved = panel.index[panel["year"] == 2022][:30]
    panel.loc[moved, "sector"] = sectors[moved] = "trade"

    splits = splits_of(panel)
    assert len(splits) == sectors.nunique()
    assert sorted(np.concatenate([split.test for split in splits])) == list(panel.index)
    for split in splits:
        assert not set(sectors[split.train]) & set(sectors[split.test])
        assert not set(panel["firm"][split.train]) & set(panel["firm"][split.test])


def test_the_group_is_no_input(panel):
    assert "sector" not in study_of(panel).columns_in_use


def test_each_group_gets_its_own_figures(panel):
    result = quick_run(panel, ["zmijewski", "logit"], validation=BY_SECTOR)
    predictions = result.predictions
    predictions["sector"] = panel["sector"].to_numpy()[predictions["row"]]
    auc = result.table("groups").set_index(["model", "group"])["roc_auc"]
    for key, rows in predictions.groupby(["model", "sector"]):
        assert auc[key] == pytest.approx(roc_auc_score(rows["label"], rows["risk"]))
    failures = panel.groupby("sector")["insolvent"].sum()
    within = result.leaderboard.set_index("model")["roc_auc"]
    assert within["logit"] == pytest.approx((auc["logit"] * failures).sum() / failures.sum())


def unlike_sectors(seed, rows=3000):
    random = np.random.default_rng(seed)
    x = random.normal(size=rows)
    sector = np.arange(rows) % 3
    failed = random.random(rows) < expit(1.5 * x - 2 * sector)
    return pd.DataFrame({"x": x, "sector": sector, "insolvent": failed.astype(int)})


@pytest.mark.parametrize("validation", [BY_SECTOR, {"folds": 5}])
def test_a_logit_on_a_score_is_no_worse_than_it_and_learns_nothing_from_it(validation):
    score = {"own": {"formula": {"weights": {"x": 1}, "insolvent_when": "above"}}}
    models = [score, {"logit": {"inputs": ["x"]}}]
    result = quick_run(unlike_sectors(3), models, {"label": "insolvent"}, validation=validation)
    assert result.conclusion.answer == "inconclusive"
    assert result.conclusion.auc_difference == pytest.approx(0, abs=0.003)
    assert result.table("added_information")["p"].isna().all()
    assert result.conclusion.cautions == []


def test_the_standard_error_within_groups_is_the_spread_over_samples():
    estimates = []
    for seed in range(400):
        frame = unlike_sectors(seed, rows=450)
        label, x, sector = (frame[name].to_numpy() for name in ("insolvent", "x", "sector"))
        risks = Risks(label, np.arange(450), x[None], stratum=sector)
        estimates.append(risks.auc(risks.scored))
    spread = np.std([each.value for each in estimates])
    assert np.mean([each.standard_error for each in estimates]) == pytest.approx(spread, rel=0.1)


@pytest.mark.parametrize(
    ("validation", "message"),
    [
        ({"scheme": "leave_group_out"}, "needs `group`"),
        ({"group": "sector"}, "needs `scheme: leave_group_out`"),
        (BY_SECTOR | {"repeats": 3}, "is for `kfold`"),
        (BY_SECTOR | {"group": "secter"}, "validation.group.*sector"),
        (BY_SECTOR | {"group": "insolvent"}, "gives the outcome"),
        (BY_SECTOR | {"group": "sales"}, "needs 2 to 100"),
        (BY_SECTOR | {"group": "year"}, "firms that are also in it"),
    ],
)
def test_a_wrong_setting_is_refused(panel, validation, message):
    with pytest.raises(InputError, match=message):
        splits_of(panel, validation)


def test_a_row_without_a_group_is_named(panel):
    panel.loc[5, "sector"] = None
    with pytest.raises(InputError, match=r"row.*sector.*empty"):
        splits_of(panel)


def test_a_sweep_does_not_test_on_one_group_alone(panel):
    with pytest.raises(InputError, match="cannot leave out each group"):
        benchmark.sweep(config_of(["logit"], validation=BY_SECTOR), panel, jobs=1, quiet=True)
