"""One learner on one set of training rows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from benchmark.arrays import Floats, Ints, Mask
from benchmark.evaluation.inner_splits import TRAIN, InnerSplit, inner_splits, inner_splits_by_year
from benchmark.evaluation.recipe import Recipe
from benchmark.firms.folds import rare_class_first
from benchmark.learners.all_learners import FITTERS
from benchmark.learners.composite import RelativeToSector, Segmented
from benchmark.learners.encoding import SectorMedians
from benchmark.learners.imbalance import class_weighted, rebalanced
from benchmark.learners.learner import Model, Sample
from benchmark.learners.rank_sum import RANK_SUM
from benchmark.learners.refit import REFIT
from benchmark.tuning.problem import HeldOut, SearchProblem
from benchmark.tuning.spaces import Parameters, with_values

# A segment needs this many training rows of each class to get a model of its own.
_FEWEST_IN_SEGMENT = 10
_MOST_SEGMENTS = 20


@dataclass
class Training:
    """The training rows of one split, and the recipe to fit on them."""

    recipe: Recipe
    # Positions among the firms. The next three have a value for each.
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
        # Like the formula that it comes from, a refit has no value where a ratio is undefined.
        if recipe.learner in (REFIT.name, RANK_SUM.name):
            rows = rows[_has_every_number(X[rows], recipe.categorical)]

        failure_rate = np.nan
        if len(rows):
            failure_rate = float(label[rows].mean())
        if len(rows) > recipe.max_rows:
            kept = rare_class_first(label[rows], recipe.max_rows, recipe.seed)
            rows = rows[kept]

        # A worker may be given memory-mapped files, of which `asarray` makes plain arrays.
        sample = Sample(
            X=np.asarray(X[rows]),
            y=np.asarray(label[rows]),
            categorical=recipe.categorical,
            directions=recipe.directions,
        )
        return cls(
            recipe=recipe,
            rows=rows,
            sample=sample,
            groups=np.asarray(groups[rows]),
            year=np.asarray(year[rows]),
            failure_rate=failure_rate,
        )

    def folds(self) -> list[InnerSplit]:
        recipe = self.recipe
        return inner_splits(self.sample.y, self.groups, recipe.inner_folds, recipe.seed)

    def search_folds(self) -> list[InnerSplit]:
        """By year where the outer test is; by firm otherwise, or if the years are too few."""
        if self.recipe.lag:
            by_year = inner_splits_by_year(self.sample.y, self.year, self.recipe.lag)
            if by_year:
                return by_year
        return self.folds()

    def search_problem(self) -> SearchProblem:
        recipe = self.recipe
        assert recipe.search is not None
        folds = self.search_folds()

        def predict_fold(values: Parameters, number: int) -> HeldOut:
            fold = folds[number]
            model = self.fit(with_values(recipe.parameters, values), fold, number)
            held = self.sample.take(fold.held_out)
            return HeldOut(label=held.y, risk=model.log_odds(held.X))

        return SearchProblem(
            plan=recipe.search,
            seed=recipe.seed,
            failure_rate=self.failure_rate,
            n_folds=len(folds),
            predict_fold=predict_fold,
        )

    def fit(self, parameters: Parameters, fold: InnerSplit, number: int) -> Model:
        """One model. Its `number` among the models of this training part gives it its seed."""
        train = self.sample.take(fold.learn)
        held = self.sample.take(fold.held_out)
        fit_rows = partial(self._fit_rows, parameters, self._seed_of(number))
        if self.recipe.separate_by is None:
            return fit_rows(train, held)
        return fit_segments(fit_rows, train, held, self.recipe.separate_by)

    def _seed_of(self, number: int) -> int:
        sequence = np.random.SeedSequence([self.recipe.seed, number])
        # Halved, so that it fits a signed 32-bit integer.
        return int(sequence.generate_state(1)[0]) // 2

    def _fit_rows(self, parameters: Parameters, seed: int, train: Sample, held: Sample) -> Model:
        if self.recipe.relative_to is None:
            return self._fit_learner(parameters, seed, train, held)
        medians = SectorMedians.fit(train, self.recipe.relative_to)
        train = _with_distances_from(medians, train)
        held = _with_distances_from(medians, held)
        return RelativeToSector(medians, self._fit_learner(parameters, seed, train, held))

    def _fit_learner(self, parameters: Parameters, seed: int, train: Sample, held: Sample) -> Model:
        imbalance = self.recipe.imbalance
        train = rebalanced(train, imbalance, seed)
        if imbalance != "none":
            # Early stopping must judge by the same balance that the model is taught.
            held = class_weighted(held, float(held.y.mean()))
        learner = FITTERS[self.recipe.learner]
        return learner.fit(train, held, learner.parameters(**parameters), seed)


def _has_every_number(X: Floats, categorical: tuple[bool, ...]) -> Mask:
    numbers = X[:, ~np.array(categorical)]
    gaps_in_row = np.isnan(numbers).sum(axis=1)
    return gaps_in_row == 0


def _with_distances_from(medians: SectorMedians, sample: Sample) -> Sample:
    """The sample with a further column for each number: its distance from the sector's median."""
    new_columns = (False,) * len(medians.numeric)
    # A distance rises with its number, so it takes that number's direction.
    directions = [sample.direction_of(column) for column in range(len(sample.categorical))]
    directions += [sample.direction_of(column) for column in medians.numeric]
    return replace(
        sample,
        X=medians.transform(sample.X),
        categorical=sample.categorical + new_columns,
        directions=tuple(directions),
    )


# `separate_by`: a model for each category of one input, or for each third of its values.


def fit_segments(
    fit: Callable[[Sample, Sample], Model], train: Sample, held: Sample, column: int
) -> Segmented:
    """A model fitted on everyone serves the segments that are too small, and unknown values."""
    everyone = fit(train, held)
    values = train.X[:, column]
    known = values[~np.isnan(values)]
    is_category = train.categorical[column]
    if is_category:
        edges = _commonest_codes(known)
        segment_count = len(edges)
    else:
        edges = np.quantile(known, [1 / 3, 2 / 3])
        segment_count = len(edges) + 1

    segmented = Segmented(column, edges, is_category, models=[])
    for segment in range(segment_count):
        own_train = _rows_in(segment, train, segmented)
        own_held = _rows_in(segment, held, segmented)
        if _is_enough_to_fit(own_train, own_held):
            segmented.models.append(fit(own_train, own_held))
        else:
            segmented.models.append(everyone)
    segmented.models.append(everyone)
    return segmented


def _commonest_codes(values: Floats) -> Floats:
    codes, counts = np.unique(values, return_counts=True)
    commonest_first = np.argsort(-counts, kind="stable")
    return np.sort(codes[commonest_first[:_MOST_SEGMENTS]])


def _rows_in(segment: int, sample: Sample, segmented: Segmented) -> Sample:
    is_inside = segmented.segment(sample.X) == segment
    return sample.take(np.flatnonzero(is_inside))


def _is_enough_to_fit(train: Sample, held: Sample) -> bool:
    rarer_class_count = np.bincount(train.y, minlength=2).min()
    held_has_both_classes = len(np.unique(held.y)) == 2
    return rarer_class_count >= _FEWEST_IN_SEGMENT and held_has_both_classes
