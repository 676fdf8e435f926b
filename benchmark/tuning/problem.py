"""What a search is given. These are apart from the search, so that planning needs no Optuna."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from benchmark.arrays import Floats, Ints
from benchmark.results.enums import Objective
from benchmark.tuning.spaces import Space


@dataclass(frozen=True)
class SearchPlan:
    """A search's budget, objective and space, in plain values that can travel to a worker."""

    trials: int
    seconds: float | None
    prune: bool
    objective: Objective
    space: Space
    # Set only if the objective is the expected cost.
    cost_ratio: float | None = None
    population_rate: float | None = None


@dataclass(frozen=True)
class SearchProblem:
    """One learner on one training part, as a search sees it."""

    plan: SearchPlan
    seed: int
    failure_rate: float
    n_folds: int
    # Fits a trial's values on one inner fold, and gives its held-out rows' labels and risks.
    predict_fold: Callable[[dict[str, Any], int], tuple[Ints, Floats]]
