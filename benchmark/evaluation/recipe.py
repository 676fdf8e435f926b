"""The settings of one fit."""

from dataclasses import dataclass

from benchmark.learners.imbalance import Imbalance
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.spaces import Parameters


@dataclass(frozen=True)
class Recipe:
    """All that decides a fit apart from its data, in plain values.

    It travels to workers and names a cache entry.
    """

    learner: str
    parameters: Parameters
    # For each column: is it a category?
    categorical: tuple[bool, ...]
    seed: int
    imbalance: Imbalance = "none"
    # The column of the sector, if each number is also compared with its sector's median.
    relative_to: int | None = None
    # The column whose categories or thirds each get a model.
    separate_by: int | None = None
    # As in `Sample.directions`.
    directions: tuple[int, ...] = ()
    inner_folds: int = 3
    max_rows: int = 200_000
    # Years until an outcome is known, if searches must respect time.
    lag: int | None = None
    search: SearchPlan | None = None
    # Whether the fitted model is sent back, in order to be saved.
    keep_model: bool = False
    # The first repeat has every row as a test row, so the others need not measure it again.
    measures_importance: bool = True
