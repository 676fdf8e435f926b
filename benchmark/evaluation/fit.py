"""One learner on one split: the unit of work that is run in parallel and cached."""

import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.evaluation.inner_splits import TEST, InnerSplit
from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.training import Training
from benchmark.execution.packing import Kinds
from benchmark.learners.all_learners import FITTERS, MODEL_CLASSES
from benchmark.learners.composite import Committee
from benchmark.learners.encoding import column_medians
from benchmark.learners.learner import Model, Sample, input_effects
from benchmark.learners.refit import Refitted
from benchmark.tuning.problem import value_on_fold
from benchmark.tuning.spaces import Parameters, with_values

# Importance takes a prediction for each cell, so it is measured on a sample of the test rows.
_EFFECT_CELLS = 8000
_FEWEST_EFFECT_ROWS = 20
_MOST_EFFECT_ROWS = 300


@dataclass
class Fit:
    """What one learner gave on one split."""

    # Training rows, each with the log-odds from the inner model that did not learn from it.
    held_rows: Ints
    held: Floats
    failure_rate: float
    # The log-odds of the test rows.
    test: Floats
    # For each input, the mean size of its effect on the test rows' log-odds.
    importance: Floats
    # For each input, the value that its effect is measured from.
    typical: Floats
    parameters: Parameters
    trials: int
    seconds: float
    # The model of a refitted score, whose coefficients are reported.
    refitted: Refitted | None = None
    # Only if the recipe asks to keep it.
    model: Model | None = None


class _Chosen(NamedTuple):
    """The parameters to fit with, and the number of trials that it took to choose them."""

    parameters: Parameters
    trials: int


class _Trained(NamedTuple):
    """The model for the test rows, and the held-out log-odds of the training rows."""

    model: Model
    held: Floats


# The dataclasses that a fit may hold. The tags are part of the saved-model format.
FIT_KINDS: Kinds = {"fit": Fit, **MODEL_CLASSES}


def fit_split(
    recipe: Recipe, X: Floats, label: Ints, groups: Ints, year: Floats, role: Ints
) -> Fit:
    started = time.perf_counter()
    training = Training.select(recipe, X, label, groups, year, role)
    # From here on only the training rows' labels are within reach.
    del label
    chosen = _choose_parameters(training)
    model, held = _train(training, chosen.parameters)

    test_X = np.asarray(X[role == TEST])
    # A model that is to be saved learns from all rows, and has none to test.
    test: Floats = np.empty(0)
    if len(test_X):
        test = model.log_odds(test_X)
    typical = _typical_values(training.sample)
    effect_rows = _rows_to_measure_effects_on(test, len(typical), recipe.seed)
    if not recipe.measures_importance:
        effect_rows = effect_rows[:0]

    fit = Fit(
        held_rows=training.rows,
        held=held,
        failure_rate=training.failure_rate,
        test=test,
        importance=_importance(model, test_X[effect_rows], typical),
        typical=typical,
        parameters=chosen.parameters,
        trials=chosen.trials,
        seconds=time.perf_counter() - started,
    )
    if isinstance(model, Refitted):
        fit.refitted = model
    if recipe.keep_model:
        fit.model = model
    return fit


def _choose_parameters(training: Training) -> _Chosen:
    recipe = training.recipe
    if recipe.search is None:
        return _Chosen(recipe.parameters, trials=0)

    # Imported late, so that a fit without a search does not wait for Optuna.
    from benchmark.tuning.search import search_here

    study = search_here(training.search_problem())
    return _Chosen(with_values(recipe.parameters, study.best_params), len(study.trials))


def _train(training: Training, parameters: Parameters) -> _Trained:
    held = np.empty(len(training.rows))
    members = []
    for number, fold in enumerate(training.folds()):
        member = training.fit(parameters, fold, number)
        held[fold.held_out] = member.log_odds(training.sample.X[fold.held_out])
        members.append(member)
    if not np.isfinite(held).all():
        raise ValueError("it gave undefined predictions; its training may have diverged")

    model: Model
    if FITTERS[training.recipe.learner].refit:
        every_row = np.arange(len(held))
        model = training.fit(parameters, InnerSplit(every_row, every_row), len(members))
    else:
        equal_weights = [1 / len(members)] * len(members)
        model = Committee(members, equal_weights)
    return _Trained(model, held)


def _typical_values(sample: Sample) -> Floats:
    """Each number's median, and each category's commonest value."""
    typical = column_medians(sample.X)
    for column in sample.category_columns:
        codes, counts = np.unique(sample.X[:, column], return_counts=True)
        typical[column] = codes[counts.argmax()]
    return typical


def _rows_to_measure_effects_on(test: Floats, input_count: int, seed: int) -> Ints:
    scored_rows = np.flatnonzero(~np.isnan(test))
    shuffled = np.random.default_rng(seed).permutation(scored_rows)
    row_count = np.clip(_EFFECT_CELLS // input_count, _FEWEST_EFFECT_ROWS, _MOST_EFFECT_ROWS)
    return shuffled[:row_count]


def _importance(model: Model, X: Floats, typical: Floats) -> Floats:
    if len(X) == 0:
        return np.zeros(len(typical))
    effects = input_effects(model, X, typical)
    return np.abs(effects).mean(axis=0)


# What a worker does for a sweep: one inner fold of one trial. It needs no Optuna.


@dataclass(frozen=True)
class TrialFold:
    """The settings of such a task."""

    recipe: Recipe
    # The trial's values, in place of the recipe's own.
    parameters: Parameters
    fold: int


def fit_trial_fold(settings: TrialFold, **arrays: np.ndarray) -> list[float]:
    """The objective's value on the fold, and the seconds that it took."""
    started = time.perf_counter()
    problem = Training.select(settings.recipe, **arrays).search_problem()
    value = value_on_fold(problem, settings.parameters, settings.fold)
    return [value, time.perf_counter() - started]
