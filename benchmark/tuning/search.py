"""An Optuna search within one training part."""

import time

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.storages import BaseStorage
from optuna.trial import FrozenTrial, TrialState
from sklearn.metrics import average_precision_score, roc_auc_score, roc_curve

from benchmark.arrays import Floats, Ints
from benchmark.errors import cause
from benchmark.results.enums import Objective
from benchmark.tuning.problem import SearchPlan, SearchProblem
from benchmark.tuning.spaces import Choices, Interval, Space

_FINISHED = (TrialState.COMPLETE, TrialState.PRUNED)
_RANDOM_TRIALS = 6
_TRIALS_BEFORE_PRUNING = 4


def open_study(
    plan: SearchPlan, name: str | None = None, storage: BaseStorage | None = None
) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    pruner: optuna.pruners.BasePruner = optuna.pruners.NopPruner()
    if plan.prune:
        pruner = optuna.pruners.MedianPruner(n_startup_trials=_TRIALS_BEFORE_PRUNING)
    return optuna.create_study(
        study_name=name,
        storage=storage,
        load_if_exists=True,
        direction="minimize" if plan.objective.lower_is_better else "maximize",
        pruner=pruner,
    )


def spent_trials(study: optuna.Study) -> list[FrozenTrial]:
    """Trials that count against the budget: all but those cut off by a kill."""
    return [
        trial
        for trial in study.get_trials(deepcopy=False)
        if trial.state in _FINISHED or "error" in trial.user_attrs
    ]


def search(problem: SearchProblem, study: optuna.Study | None = None) -> optuna.Study:
    """Run trials, one after another, until the study has as many as the plan asks for."""
    plan = problem.plan
    study = study or open_study(plan)
    started = time.monotonic()
    while (done := len(spent_trials(study))) < plan.trials:
        out_of_time = plan.seconds and time.monotonic() - started > plan.seconds
        if done and out_of_time:
            break
        _run_trial(problem, study, done)
    return study


def _run_trial(problem: SearchProblem, study: optuna.Study, done: int) -> None:
    # Seeded by its place in the study, so that a resumed search goes on as an unbroken one would.
    seed = int(np.random.SeedSequence([problem.seed, done]).generate_state(1)[0])
    study.sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=_RANDOM_TRIALS)
    is_first = done == 0
    space = problem.plan.space
    trial = _ask_for_defaults(study, space) if is_first else _ask(study, space)

    try:
        value = _mean_over_folds(problem, trial)
    except Exception as error:  # one bad corner of the space must not end the search
        if is_first:
            study.tell(trial, state=TrialState.FAIL)
            raise
        trial.set_user_attr("error", cause(error))
        study.tell(trial, state=TrialState.FAIL)
    else:
        study.tell(trial, value, TrialState.PRUNED if value is None else TrialState.COMPLETE)


def _ask(study: optuna.Study, space: Space, with_default: bool = False) -> optuna.Trial:
    return study.ask({name: _distribution(each, with_default) for name, each in space.items()})


def _ask_for_defaults(study: optuna.Study, space: Space) -> optuna.Trial:
    # A default such as None cannot be a point of an interval. Left out of the trial, it is kept.
    space = {
        name: each
        for name, each in space.items()
        if isinstance(each, Choices) or each.default_is_a_point
    }
    study.enqueue_trial({name: each.default for name, each in space.items()})
    return _ask(study, space, with_default=True)


def _distribution(dimension: Choices | Interval, with_default: bool) -> BaseDistribution:
    if isinstance(dimension, Choices):
        return CategoricalDistribution(dimension.values)
    points = [dimension.low, dimension.high]
    if with_default:
        points.append(dimension.default)
    if dimension.whole:
        return IntDistribution(int(min(points)), int(max(points)), log=dimension.log)
    return FloatDistribution(min(points), max(points), log=dimension.log)


def _mean_over_folds(problem: SearchProblem, trial: optuna.Trial) -> float | None:
    """The trial's value, or None if it was pruned."""
    values = []
    for fold in range(problem.n_folds):
        label, risk = problem.predict_fold(trial.params, fold)
        values.append(_objective_value(problem, label, risk))
        trial.report(float(np.mean(values)), fold)
        is_last = fold == problem.n_folds - 1
        if not is_last and trial.should_prune():
            return None
    return float(np.mean(values))


def _objective_value(problem: SearchProblem, label: Ints, risk: Floats) -> float:
    plan = problem.plan
    if plan.objective is Objective.ROC_AUC:
        return roc_auc_score(label, risk)
    if plan.objective is Objective.AVERAGE_PRECISION:
        return average_precision_score(label, risk)

    assert plan.cost_ratio is not None
    type_2, caught, _ = roc_curve(label, risk)
    rate = plan.population_rate or problem.failure_rate
    cost_at_each_cutoff = plan.cost_ratio * rate * (1 - caught) + (1 - rate) * type_2
    return float(np.min(cost_at_each_cutoff))
