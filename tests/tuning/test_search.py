"""The order in which folds finish must not change a search."""

import random

import optuna
import pytest

from benchmark.results.enums import Objective
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.search import Search
from benchmark.tuning.spaces import Interval
from benchmark.tuning.trial import FoldResult, open_study

SPACE = {"x": Interval(0.0, 1.0, log=False, whole=False, default=0.5)}
PLAN = SearchPlan(trials=24, seconds=None, prune=True, objective=Objective.ROC_AUC, space=SPACE)


def fold_result(job):
    x = job.trial.parameters["x"]
    if x > 0.85 and job.fold == 1:
        return FoldResult(error="a bad corner")
    return FoldResult(value=1 - abs(x - 0.3) + 0.01 * job.fold)


def searched(workers, result_of=fold_result):
    """The search, and the most folds that were under way at once. They end in a random order."""
    search = Search(open_study(PLAN), PLAN, seed=0, n_folds=3, at_once=4)
    order = random.Random(workers)
    under_way = []
    most = 0
    while True:
        while len(under_way) < workers and (job := search.needed_job() or search.early_job()):
            under_way.append(job)
        if not under_way:
            return search, most
        most = max(most, len(under_way))
        job = under_way.pop(order.randrange(len(under_way)))
        search.enter(job, result_of(job))


def story(search):
    return [(t.params, t.state, t.value, t.intermediate_values) for t in search.study.trials]


@pytest.mark.parametrize("workers", [2, 5, 12])
def test_any_number_of_workers_is_used_and_gives_the_same_trials(workers):
    alone, _ = searched(1)
    together, most = searched(workers)
    assert most == workers
    assert story(together) == story(alone)


def test_trials_are_completed_pruned_and_lost_as_their_folds_say():
    trials = searched(5)[0].study.trials
    assert len(trials) == 24
    assert {trial.state.name for trial in trials} == {"COMPLETE", "PRUNED", "FAIL"}
    for trial in trials:
        if trial.state is optuna.trial.TrialState.COMPLETE:
            assert trial.value == pytest.approx(1.01 - abs(trial.params["x"] - 0.3))
        if trial.state is optuna.trial.TrialState.FAIL:
            assert trial.params["x"] > 0.85


def test_a_crash_of_the_defaults_ends_the_search():
    search, _ = searched(5, lambda job: FoldResult(error="no such option"))
    assert search.crash == "no such option"
    assert search.study.trials == []
