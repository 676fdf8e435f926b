"""What a worker does for a sweep: one inner fold of one trial. It needs no Optuna."""

import time
from dataclasses import dataclass

import numpy as np

from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.training import Training
from benchmark.tuning.objective import value_on_fold
from benchmark.tuning.spaces import Parameters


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
