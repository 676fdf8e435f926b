"""One learner on one set of training rows."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.groups import rare_class_first
from benchmark.evaluation.splits import TRAIN, inner_splits, inner_splits_by_year
from benchmark.learners.composite import RelativeToSector, Segmented
from benchmark.learners.encoding import SectorMedians
from benchmark.learners.imbalance import Imbalance, class_weighted, rebalanced
from benchmark.learners.learner import Model, Sample
from benchmark.learners.refit import REFIT
from benchmark.learners.registry import FITTERS
from benchmark.tuning.problem import SearchPlan, SearchProblem
from benchmark.tuning.spaces import with_values

_FEWEST_IN_SEGMENT = 10
_MOST_SEGMENTS = 20


@dataclass(frozen=True)
class Recipe:
    """All that decides a fit apart from its data, in plain values.

    It travels to workers and names a cache entry.
    """

    learner: str
    parameters: dict[str, Any]
    categorical: tuple[bool, ...]
    seed: int
    imbalance: Imbalance = "none"
    relative_to: int | None = None
    separate_by: int | None = None
    inner_folds: int = 3
    max_rows: int = 200_000
    # Years until an outcome is known, if searches must respect time.
    lag: int | None = None
    search: SearchPlan | None = None
    keep_model: bool = False


@dataclass
class Training:
    """The training rows of one split, and the recipe to fit on them."""

    recipe: Recipe
    rows: Ints
    sample: Sample
    groups: Ints
    year: Floats
    # Among all training rows, before any were left out for size.
    failure_rate: float

    @classmethod
    def select(
        cls, recipe: Recipe, X: Floats, label: Ints, groups: Ints, year: Floats, role: Ints
    ) -> "Training":
        rows = np.flatnonzero(role == TRAIN)
        if recipe.learner == REFIT.name:
            rows = rows[~np.isnan(X[rows][:, ~np.array(recipe.categorical)]).any(axis=1)]
        failure_rate = float(label[rows].mean()) if len(rows) else np.nan
        if len(rows) > recipe.max_rows:
            rows = rows[rare_class_first(label[rows], recipe.max_rows, recipe.seed)]
        sample = Sample(np.asarray(X[rows]), np.asarray(label[rows]), recipe.categorical)
        return cls(
            recipe, rows, sample, np.asarray(groups[rows]), np.asarray(year[rows]), failure_rate
        )

    def folds(self) -> list[tuple[Ints, Ints]]:
        return inner_splits(self.sample.y, self.groups, self.recipe.inner_folds, self.recipe.seed)

    def search_folds(self) -> list[tuple[Ints, Ints]]:
        """By year where the outer test is; by firm otherwise, or if the years are too few."""
        by_year = (
            inner_splits_by_year(self.sample.y, self.year, self.recipe.lag)
            if self.recipe.lag
            else []
        )
        return by_year or self.folds()

    def search_problem(self) -> SearchProblem:
        recipe = self.recipe
        assert recipe.search is not None
        folds = self.search_folds()

        def predict_fold(values: dict[str, Any], fold: int) -> tuple[Ints, Floats]:
            learn, held = folds[fold]
            model = self.fit(with_values(recipe.parameters, values), learn, held, fold)
            return self.sample.y[held], model.log_odds(self.sample.X[held])

        return SearchProblem(
            recipe.search, recipe.seed, self.failure_rate, len(folds), predict_fold
        )

    def fit(self, parameters: dict[str, Any], learn: Ints, held: Ints, member: int) -> Model:
        seed = int(np.random.SeedSequence([self.recipe.seed, member]).generate_state(1)[0] >> 1)
        train = self.sample.take(learn)
        test = self.sample.take(held)
        everyone = self._fit_one(parameters, train, test, seed)
        column = self.recipe.separate_by
        if column is None:
            return everyone
        known = train.X[~np.isnan(train.X[:, column]), column]
        is_category = train.categorical[column]
        if is_category:
            codes, counts = np.unique(known, return_counts=True)
            edges = np.sort(codes[np.argsort(-counts, kind="stable")[:_MOST_SEGMENTS]])
        else:
            edges = np.quantile(known, [1 / 3, 2 / 3])
        model = Segmented(column, edges, is_category, [])
        for segment in range(len(edges) + (not is_category)):
            own_train = train.take(np.flatnonzero(model.segment(train.X) == segment))
            own_test = test.take(np.flatnonzero(model.segment(test.X) == segment))
            rarer_class = np.bincount(own_train.y, minlength=2).min()
            if rarer_class >= _FEWEST_IN_SEGMENT and len(set(own_test.y)) == 2:
                model.models.append(self._fit_one(parameters, own_train, own_test, seed))
            else:
                model.models.append(everyone)
        model.models.append(everyone)
        return model

    def _fit_one(self, parameters: dict[str, Any], train: Sample, held: Sample, seed: int) -> Model:
        recipe = self.recipe
        learner = FITTERS[recipe.learner]
        medians = None
        if recipe.relative_to is not None:
            medians = SectorMedians.fit(train, recipe.relative_to)
            kinds = train.categorical + (False,) * len(medians.numeric)
            train = replace(train, X=medians.transform(train.X), categorical=kinds)
            held = replace(held, X=medians.transform(held.X), categorical=kinds)
        if recipe.imbalance != "none":
            # Early stopping must judge by the same balance that the model is taught.
            held = class_weighted(held, float(held.y.mean()))
        model = learner.fit(
            rebalanced(train, recipe.imbalance, seed), held, learner.parameters(**parameters), seed
        )
        return RelativeToSector(medians, model) if medians else model
