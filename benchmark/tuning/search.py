"""An Optuna search within one training part."""

import time
from typing import Any

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import TrialState
from sklearn.metrics import average_precision_score, roc_auc_score, roc_curve

from benchmark.arrays import Floats, Ints
from benchmark.errors import cause
from benchmark.evaluation.training import Recipe, Training
from benchmark.tuning.spaces import with_values

FINISHED = (TrialState.COMPLETE, TrialState.PRUNED)
_RANDOM_TRIALS = 6


def open_study(plan: dict[str, Any], name: str | None = None, storage: Any = None) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    return optuna.create_study(
        study_name=name,
        storage=storage,
        load_if_exists=True,
        direction="minimize" if plan["objective"] == "expected_cost" else "maximize",
        pruner=optuna.pruners.MedianPruner(n_startup_trials=4)
        if plan["prune"]
        else optuna.pruners.NopPruner(),
    )


def spent_trials(study: optuna.Study) -> list[optuna.trial.FrozenTrial]:
    """Trials that count against the budget: all but those cut off by a kill."""
    return [
        trial
        for trial in study.get_trials(deepcopy=False)
        if trial.state in FINISHED or "error" in trial.user_attrs
    ]


def search(training: Training, study: optuna.Study | None = None) -> optuna.Study:
    """Run trials, one after another, until the study has as many as the recipe asks for."""
    plan = training.recipe.search
    assert plan is not None
    study = study or open_study(plan)
    folds, started = training.search_folds(), time.monotonic()
    while (done := len(spent_trials(study))) < plan["trials"]:
        if done and plan["seconds"] and time.monotonic() - started > plan["seconds"]:
            break
        # Seeded by the trial's place in the study, so that a resumed search goes on as an unbroken one would.
        seed = int(np.random.SeedSequence([training.recipe.seed, done]).generate_state(1)[0])
        study.sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=_RANDOM_TRIALS)
        space = plan["space"]
        if done == 0:
            # A default that is no number, such as None, cannot be a point of a range; leaving it out keeps it.
            space = {name: b for name, b in space.items() if "choices" in b or _is_point(b)}
            study.enqueue_trial({name: bounds["default"] for name, bounds in space.items()})
        trial = study.ask(
            {name: _distribution(bounds, done == 0) for name, bounds in space.items()}
        )
        try:
            value = _try(training, trial, folds, plan)
        except Exception as error:  # one bad corner of the space must not end the search
            if done == 0:
                study.tell(trial, state=TrialState.FAIL)
                raise
            trial.set_user_attr("error", cause(error))
            study.tell(trial, state=TrialState.FAIL)
        else:
            study.tell(trial, value, TrialState.PRUNED if value is None else TrialState.COMPLETE)
    return study


def best_parameters(study: optuna.Study, recipe: Recipe) -> dict[str, Any]:
    return with_values(recipe.parameters, study.best_params)


def _is_point(bounds: dict[str, Any]) -> bool:
    return isinstance(bounds["default"], int | float) and (
        bounds["default"] > 0 or not bounds["log"]
    )


def _distribution(bounds: dict[str, Any], with_default: bool) -> BaseDistribution:
    if "choices" in bounds:
        return CategoricalDistribution(bounds["choices"])
    points = [bounds["low"], bounds["high"], *([bounds["default"]] if with_default else [])]
    return (IntDistribution if bounds["whole"] else FloatDistribution)(
        min(points), max(points), log=bounds["log"]
    )


def _try(
    training: Training, trial: optuna.Trial, folds: list[tuple[Ints, Ints]], plan: dict[str, Any]
) -> float | None:
    """The trial's mean over the inner folds, or None if it was pruned."""
    parameters, values = with_values(training.recipe.parameters, trial.params), []
    for step, (learn, held) in enumerate(folds):
        risk = training.fit(parameters, learn, held, step).log_odds(training.sample.X[held])
        values.append(_objective(training.sample.y[held], risk, plan, training.failure_rate))
        trial.report(float(np.mean(values)), step)
        if step < len(folds) - 1 and trial.should_prune():
            return None
    return float(np.mean(values))


def _objective(label: Ints, risk: Floats, plan: dict[str, Any], failure_rate: float) -> float:
    if plan["objective"] == "roc_auc":
        return roc_auc_score(label, risk)
    if plan["objective"] == "average_precision":
        return average_precision_score(label, risk)
    type_2, caught, _ = roc_curve(label, risk)
    rate = plan["rate"] or failure_rate
    return float(np.min(plan["cost_ratio"] * rate * (1 - caught) + (1 - rate) * type_2))
