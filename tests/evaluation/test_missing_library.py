"""A learner whose library is not installed is skipped, with that reason."""

import dataclasses

import pytest

from benchmark import InputError
from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.evaluation.searches import Sweep
from benchmark.evaluation.splits import make_splits
from benchmark.learners.all_learners import LEARNERS
from benchmark.tuning.tune_options import Tune
from tests.helpers import config_of


@pytest.fixture(autouse=True)
def mlp_without_its_library(monkeypatch):
    mlp = dataclasses.replace(LEARNERS["mlp"], library="absent_library")
    monkeypatch.setitem(LEARNERS, "mlp", mlp)


def plan_of(panel, models):
    (config,) = load_configs(config_of(models))
    return Study.prepare(config, panel).plan


def test_the_learner_and_its_ensemble_are_skipped(panel):
    plan = plan_of(panel, ["logit", "mlp", "ensemble"])
    assert [entry.name for entry in plan.entries] == ["logit"]
    assert list(plan.skipped) == ["mlp", "ensemble"]
    for reason in plan.skipped.values():
        assert "absent_library, which is not installed" in reason


def test_mapping_is_the_remedy_only_where_a_score_lacks_items(panel):
    with pytest.raises(InputError, match=r"mlp.*absent_library.*Add another model"):
        plan_of(panel, ["mlp"]).require_models()
    with pytest.raises(InputError, match=r"altman_z.*needs.*Map the items"):
        plan_of(panel[["firm", "year", "insolvent", "cash"]], ["mlp", "altman_z"]).require_models()


def test_a_sweep_says_why_it_has_no_learner(panel):
    plan = plan_of(panel, ["zmijewski", "mlp"])
    split = make_splits(plan.firms, plan.validation)[0]
    with pytest.raises(InputError, match=r"no learner to tune.*mlp.*absent_library"):
        Sweep(plan, split, Tune())


def test_a_missing_extra_is_skipped_with_its_install_command(panel, monkeypatch):
    absent = dataclasses.replace(LEARNERS["catboost"], library="absent_library")
    monkeypatch.setitem(LEARNERS, "catboost", absent)
    assert 'pip install ".[boosting]"' in plan_of(panel, ["logit", "catboost"]).skipped["catboost"]
