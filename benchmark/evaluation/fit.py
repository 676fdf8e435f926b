"""One learner on one split: the unit of work that is run in parallel and cached."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.evaluation.splits import TEST
from benchmark.evaluation.training import Recipe, Training
from benchmark.learners.composite import Committee
from benchmark.learners.effects import input_effects
from benchmark.learners.encoding import column_medians
from benchmark.learners.learner import Model, Sample
from benchmark.learners.refit import Refitted
from benchmark.learners.registry import FITTERS
from benchmark.tuning.spaces import with_values

_EFFECT_CELLS = 8000


@dataclass
class Fit:
    """What one learner gave on one split."""

    # Training rows, each with the log-odds from the inner model that did not learn from it.
    held_rows: Ints
    held: Floats
    failure_rate: float
    test: Floats
    # For each input, the mean size of its effect on the test rows' log-odds.
    importance: Floats
    typical: Floats
    parameters: dict[str, Any]
    trials: int
    seconds: float
    refitted: Refitted | None = None
    model: Model | None = None


def fit_split(
    recipe: Recipe, X: Floats, label: Ints, groups: Ints, year: Floats, role: Ints
) -> Fit:
    started = time.perf_counter()
    # From here on only the training rows' labels are within reach.
    training = Training.select(recipe, X, label, groups, year, role)
    del label
    parameters = recipe.parameters
    trials = 0
    if recipe.search:
        from benchmark.tuning.search import search

        study = search(training.search_problem())
        parameters = with_values(parameters, study.best_params)
        trials = len(study.trials)
    held = np.empty(len(training.rows))
    members = []
    for member, (learn, held_out) in enumerate(training.folds()):
        members.append(training.fit(parameters, learn, held_out, member))
        held[held_out] = members[-1].log_odds(training.sample.X[held_out])
    model: Model = Committee(members, [1 / len(members)] * len(members))
    if FITTERS[recipe.learner].refit:
        everything = np.arange(len(held))
        model = training.fit(parameters, everything, everything, len(members))
    if not np.isfinite(held).all():
        raise ValueError("it gave undefined predictions; its training may have diverged")

    test_X = np.asarray(X[role == TEST])
    test = model.log_odds(test_X) if len(test_X) else np.empty(0)
    typical = _typical(training.sample)
    scored = np.random.default_rng(recipe.seed).permutation(np.flatnonzero(~np.isnan(test)))
    some = scored[: int(np.clip(_EFFECT_CELLS // X.shape[1], 20, 300))]
    importance = (
        np.abs(input_effects(model, test_X[some], typical)).mean(axis=0)
        if len(some)
        else np.zeros(X.shape[1])
    )
    return Fit(
        training.rows,
        held,
        training.failure_rate,
        test,
        importance,
        typical,
        parameters,
        trials,
        time.perf_counter() - started,
        model if isinstance(model, Refitted) else None,
        model if recipe.keep_model else None,
    )


def _typical(sample: Sample) -> Floats:
    """Each number's median, and each category's commonest value."""
    typical = column_medians(sample.X)
    for column in np.flatnonzero(sample.categorical):
        codes, counts = np.unique(sample.X[:, column], return_counts=True)
        typical[column] = codes[counts.argmax()]
    return typical
