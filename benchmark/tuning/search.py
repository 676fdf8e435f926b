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
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState
from sklearn.metrics import average_precision_score, roc_auc_score, roc_curve

from benchmark.errors import cause
from benchmark.results.enums import Objective
from benchmark.tuning.problem import HeldOut, SearchPlan, SearchProblem
from benchmark.tuning.spaces import Choices, Interval, Space

_FINISHED = (TrialState.COMPLETE, TrialState.PRUNED)
# The attribute of a trial that says why it crashed.
_ERROR = "error"
_RANDOM_TRIALS = 6
_TRIALS_BEFORE_PRUNING = 4


def open_study(
    plan: SearchPlan, name: str | None = None, storage: BaseStorage | None = None
) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    pruner: optuna.pruners.BasePruner = optuna.pruners.NopPruner()
    if plan.prune:
        pruner = optuna.pruners.MedianPruner(n_startup_trials=_TRIALS_BEFORE_PRUNING)
    direction = StudyDirection.MAXIMIZE
    if plan.objective.lower_is_better:
        direction = StudyDirection.MINIMIZE
    return optuna.create_study(
        study_name=name,
        storage=storage,
        load_if_exists=True,
        direction=direction,
        pruner=pruner,
    )


def spent_trials(study: optuna.Study) -> list[FrozenTrial]:
    """Trials that count against the budget: all but those cut off by a kill."""
    spent = []
    for trial in study.get_trials(deepcopy=False):
        has_crashed = _ERROR in trial.user_attrs
        if trial.state in _FINISHED or has_crashed:
            spent.append(trial)
    return spent


def search(problem: SearchProblem, study: optuna.Study | None = None) -> optuna.Study:
    """Run trials, one after another, until the study has as many as the plan asks for."""
    plan = problem.plan
    study = study or open_study(plan)
    started = time.monotonic()
    done = len(spent_trials(study))
    while done < plan.trials:
        # However short the time, the defaults are tried.
        if done > 0 and _is_out_of_time(plan, started):
            break
        _run_trial(problem, study, done)
        done = len(spent_trials(study))
    return study


def _is_out_of_time(plan: SearchPlan, started: float) -> bool:
    if plan.seconds is None:
        return False
    return time.monotonic() - started > plan.seconds


def _run_trial(problem: SearchProblem, study: optuna.Study, done: int) -> None:
    study.sampler = _sampler(problem.seed, done)
    is_first = done == 0
    space = problem.plan.space
    trial = _ask_for_defaults(study, space) if is_first else _ask(study, space)

    try:
        value = _mean_over_folds(problem, trial)
    except optuna.TrialPruned:
        study.tell(trial, state=TrialState.PRUNED)
    except Exception as error:  # one bad corner of the space must not end the search
        # If the defaults crash, the fault is the learner's and not the corner's.
        if is_first:
            study.tell(trial, state=TrialState.FAIL)
            raise
        trial.set_user_attr(_ERROR, cause(error))
        study.tell(trial, state=TrialState.FAIL)
    else:
        study.tell(trial, value, TrialState.COMPLETE)


def _sampler(seed: int, done: int) -> optuna.samplers.TPESampler:
    """Seeded by the trial's place, so that a resumed search goes on as an unbroken one would."""
    sequence = np.random.SeedSequence([seed, done])
    trial_seed = int(sequence.generate_state(1)[0])
    return optuna.samplers.TPESampler(seed=trial_seed, n_startup_trials=_RANDOM_TRIALS)


def _ask(study: optuna.Study, space: Space) -> optuna.Trial:
    distributions = {}
    for name, dimension in space.items():
        distributions[name] = _distribution(dimension)
    return study.ask(distributions)


def _ask_for_defaults(study: optuna.Study, space: Space) -> optuna.Trial:
    # A default such as None cannot be a point of an interval. Left out of the trial, it is kept.
    with_defaults: Space = {}
    for name, dimension in space.items():
        if isinstance(dimension, Choices):
            with_defaults[name] = dimension
        elif dimension.default_as_point is not None:
            with_defaults[name] = dimension.widened_to(dimension.default_as_point)

    defaults = {name: dimension.default for name, dimension in with_defaults.items()}
    study.enqueue_trial(defaults)
    return _ask(study, with_defaults)


def _distribution(dimension: Choices | Interval) -> BaseDistribution:
    if isinstance(dimension, Choices):
        return CategoricalDistribution(dimension.values)
    if dimension.whole:
        return IntDistribution(int(dimension.low), int(dimension.high), log=dimension.log)
    return FloatDistribution(dimension.low, dimension.high, log=dimension.log)


def _mean_over_folds(problem: SearchProblem, trial: optuna.Trial) -> float:
    """The trial's value. Raises TrialPruned if its first folds are poor."""
    values = []
    for fold in range(problem.n_folds):
        held_out = problem.predict_fold(trial.params, fold)
        values.append(_objective_value(problem, held_out))
        trial.report(float(np.mean(values)), fold)
        is_last = fold == problem.n_folds - 1
        if not is_last and trial.should_prune():
            raise optuna.TrialPruned
    return float(np.mean(values))


def _objective_value(problem: SearchProblem, held_out: HeldOut) -> float:
    match problem.plan.objective:
        case Objective.ROC_AUC:
            return roc_auc_score(held_out.label, held_out.risk)
        case Objective.AVERAGE_PRECISION:
            return average_precision_score(held_out.label, held_out.risk)
        case Objective.EXPECTED_COST:
            return _lowest_expected_cost(problem, held_out)


def _lowest_expected_cost(problem: SearchProblem, held_out: HeldOut) -> float:
    plan = problem.plan
    assert plan.cost_ratio is not None
    type_2, caught, _ = roc_curve(held_out.label, held_out.risk)
    type_1 = 1 - caught
    rate = plan.population_rate or problem.failure_rate
    cost_at_each_cutoff = plan.cost_ratio * rate * type_1 + (1 - rate) * type_2
    return float(cost_at_each_cutoff.min())
