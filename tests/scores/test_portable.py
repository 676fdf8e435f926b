"""Our own fixed model: it works as a score does, but is never taken for a published one."""

import json

import numpy as np
import pandas as pd
import pytest

import benchmark
from benchmark import PublishedScore
from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.evaluation.entries import parse_models
from benchmark.scores.portable import PORTABLE
from experiments.portable.countries import load_countries, ratios_of
from experiments.portable.curves import DIRECTIONS, fit_curves
from tests.helpers import quick_run

FIRMS = pd.DataFrame(
    {
        "return_on_assets": [0.02, -0.15, -7, 0.1],
        "liabilities_to_assets": [0.6, 0.95, 30, 0.5],
        "current_ratio": [2, 0.625, 1000, np.nan],
    }
)
# On the table's rows, halfway between two rows, beyond its ends, and undefined.
BY_HAND = [-0.79 - 0.28 - 0.28, 0.92 + 0.345 + 0.40, 1.08 + 0.64 - 0.85, np.nan]


def test_score_and_the_estimator_give_the_sum_by_hand():
    scored = benchmark.score(FIRMS, quiet=True)
    np.testing.assert_allclose(scored["portable"], BY_HAND)
    assert scored["portable_verdict"][:3].tolist() == ["solvent", "insolvent", "insolvent"]
    estimator = PublishedScore("portable")
    np.testing.assert_allclose(estimator.value(FIRMS.to_numpy()), BY_HAND)
    assert estimator.fit(FIRMS[:3], [1, 0, 0]).predict(FIRMS[:3]).tolist() == [0, 1, 1]
    assert not hasattr(estimator, "predict_proba")


def test_a_better_ratio_never_raises_the_risk():
    for term in PORTABLE.terms:
        points = term.contribution(np.linspace(-2, 8, 500))
        assert (DIRECTIONS[term.name] * np.diff(points) >= -1e-12).all()


def test_the_study_derives_the_shipped_table(real_data):
    for name in ("american", "polish", "slovak"):
        real_data(name)
    derived = fit_curves(ratios_of(load_countries()))
    for term in PORTABLE.terms:
        np.testing.assert_allclose(term.curve, derived[term.name], atol=0.011)


def test_it_is_a_default_model_but_not_one_of_all_scores():
    assert "portable" in [entry.name for entry in parse_models(None)]
    assert "portable" not in [entry.name for entry in parse_models(["all_scores"])]


@pytest.mark.parametrize("ours", ["portable", {"portable": {"cutoff": "learn"}}])
def test_it_is_on_neither_side_of_the_verdict(panel, ours):
    without = quick_run(panel, ["springate", "logit"])
    beside = quick_run(panel, ["springate", "logit", ours])
    assert beside.conclusion == without.conclusion
    assert quick_run(panel, ["logit", ours]).conclusion.answer == "not_compared"
    formats = [
        json.loads((each.folder / "run.json").read_text())["format"] for each in (without, beside)
    ]
    assert formats == [1, 2]


def test_a_named_pair_does_not_call_it_a_score(panel):
    pair = ["portable", "logit"]
    result = quick_run(panel, pair, report={"primary_pair": pair})
    auc = result.leaderboard.set_index("model")["roc_auc"]
    assert result.conclusion.best_score is None
    assert result.conclusion.auc_difference == pytest.approx(auc["portable"] - auc["logit"])


def test_it_is_skipped_on_the_data_that_it_learned_from(real_data):
    real_data("polish/5year.arff")
    (config,) = load_configs({"data": {"dataset": "polish"}})
    assert "fitted to this data" in Study.prepare(config).plan.skipped["portable"]


@pytest.mark.parametrize(
    ("own", "family"),
    [
        ({"formula": {"weights": {"current_ratio": -1}, "insolvent_when": "above"}}, "score"),
        ({"classifier": "sklearn.svm.LinearSVC"}, "learner"),
    ],
)
def test_a_config_may_have_a_model_of_its_own_by_that_name(own, family):
    assert [entry.family for entry in parse_models([{"portable": own}])] == [family]
