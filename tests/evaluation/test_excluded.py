"""What `features.exclude` lists reaches no learner, whatever the learner's options."""

import pytest

from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.errors import InputError
from tests.helpers import config_of


def plan_of(panel, models, **features):
    (config,) = load_configs(config_of(models, features=features))
    return Study.prepare(config, panel).plan


def input_names(plan, entry):
    return [feature.name for feature in plan.inputs(entry).features]


@pytest.mark.parametrize(
    "options",
    [
        {"inputs": ["cash", "sales", "sales / total_assets"]},
        {"inputs": ["cash"], "plus": ["sales", "sales / total_assets"]},
    ],
)
def test_an_excluded_column_is_no_input_of_a_learner_or_its_ensemble(panel, options):
    models = [{"logit": options}, {"xgboost": options}, "ensemble"]
    plan = plan_of(panel, models, exclude=["sales"])
    logit, _, ensemble = plan.entries
    for entry in (logit, *ensemble.members):
        assert input_names(plan, entry) == ["cash"]


def test_nothing_is_fitted_on_a_score_that_rests_on_an_excluded_column(panel):
    models = [
        "zmijewski",
        "logit",
        {"zmijewski": {"refit": "logit"}},
        {"xgboost": {"inputs": "zmijewski"}},
        {"ensemble": {"of": ["logit", "xgboost_on_zmijewski"]}},
    ]
    plan = plan_of(panel, models, exclude=["total_assets"])
    assert [entry.name for entry in plan.entries] == ["zmijewski", "logit"]
    assert list(plan.skipped) == ["zmijewski_refit_logit", "xgboost_on_zmijewski", "ensemble"]
    for reason in plan.skipped.values():
        assert "total_assets" in reason and "features.exclude" in reason


@pytest.mark.parametrize(
    ("options", "features", "key"),
    [
        ({"separate_by": "sector"}, {}, "separate_by"),
        ({}, {"relative_to": "sector"}, "relative_to"),
    ],
)
def test_grouping_by_an_excluded_column_is_refused(panel, options, features, key):
    with pytest.raises(InputError, match=f"{key}.*features.exclude"):
        plan = plan_of(panel, [{"logit": options}], exclude=["sector"], **features)
        plan.inputs(plan.entries[0])
