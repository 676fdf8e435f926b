"""One learner on one split, as a task that can be run anywhere and cached."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit import FIT_KINDS, fit_split
from benchmark.evaluation.inputs import Inputs
from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.run_options import Rules, Validation
from benchmark.evaluation.splits import Split, outcome_lag
from benchmark.execution.outside_code import outside_code_version
from benchmark.execution.tasks import Task
from benchmark.firms.labelled import Firms
from benchmark.results.enums import Objective, Scheme
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.spaces import search_space
from benchmark.tuning.tune_options import Tune

# These two shape only the guess at a task's effort, and so the order in which tasks start.
# A search that is limited by time asks for far more trials than it will run.
_MOST_TRIALS_EXPECTED = 100
# What any fit costs, counted in features.
_OVERHEAD_IN_FEATURES = 20


@dataclass
class TaskMaker:
    """Makes the fits of one plan. They share their arrays, so that each is sent only once."""

    firms: Firms
    validation: Validation
    rules: Rules
    # By a classifier's import path.
    _code_versions: dict[str, str | None] = field(default_factory=dict)

    def task(
        self, entry: Entry, inputs: Inputs, split: Split, tune: Tune | None, keep_model: bool
    ) -> Task:
        assert entry.learner is not None
        outside_code = self._outside_code(entry)
        return Task(
            title=entry.name,
            function=fit_split,
            settings=self._recipe(entry, inputs, split, tune, keep_model),
            arrays={
                "X": inputs.X,
                "role": split.role,
                "label": self.firms.label,
                "groups": self.firms.groups,
                "year": self._year,
            },
            effort=entry.learner.effort * _size_of_work(inputs, tune),
            library=entry.learner.library,
            cached=outside_code is not None,
            kinds=FIT_KINDS,
            outside_code=outside_code or "",
            runs_outside_code=entry.classifier is not None,
        )

    def _recipe(
        self, entry: Entry, inputs: Inputs, split: Split, tune: Tune | None, keep_model: bool
    ) -> Recipe:
        assert entry.learner is not None and entry.parameters is not None
        search = None
        if tune:
            search = self._search_plan(entry, tune)
        lag = None
        if self._is_out_of_time:
            lag = outcome_lag(self.firms)
        return Recipe(
            learner=entry.learner.name,
            parameters=entry.parameters.model_dump(),
            categorical=inputs.categorical,
            seed=self._seed_for(split),
            imbalance=entry.options.imbalance,
            relative_to=inputs.relative_to,
            separate_by=inputs.separate_by,
            directions=inputs.directions,
            inner_folds=self.validation.inner_folds,
            max_rows=self.validation.max_training_rows,
            lag=lag,
            search=search,
            keep_model=keep_model,
            measures_importance=split.repeat == 0,
        )

    @property
    def _is_out_of_time(self) -> bool:
        return self.validation.scheme is Scheme.OUT_OF_TIME

    @cached_property
    def _year(self) -> np.ndarray:
        """Zeros where the years play no part, so that they do not enter the cache's key."""
        if self._is_out_of_time and self.firms.year is not None:
            return self.firms.year
        return np.zeros(len(self.firms.label), np.int8)

    def _seed_for(self, split: Split) -> int:
        """From the split alone: neither the model list nor the order of work can change it."""
        sequence = np.random.SeedSequence([self.validation.seed, split.repeat, split.fold])
        return int(sequence.generate_state(1)[0])

    def _outside_code(self, entry: Entry) -> str | None:
        """Empty if the entry runs only our code, and None if its code cannot be told."""
        path = entry.classifier
        if path is None:
            return ""
        if path not in self._code_versions:
            self._code_versions[path] = outside_code_version(path)
        return self._code_versions[path]

    def _search_plan(self, entry: Entry, tune: Tune) -> SearchPlan:
        assert entry.learner is not None and entry.parameters is not None
        space = search_space(entry.name, entry.learner, entry.parameters, tune.space, entry.given)
        search = SearchPlan(tune.trials, tune.seconds, tune.prune, tune.objective, space)
        if tune.objective is Objective.ROC_AUC:
            return search
        if tune.objective is Objective.AVERAGE_PRECISION:
            return replace(search, population_rate=self.rules.population_rate)
        return replace(
            search, cost_ratio=self.rules.cost, population_rate=self.rules.population_rate
        )


def _size_of_work(inputs: Inputs, tune: Tune | None) -> int:
    fit_count = 1
    if tune:
        fit_count += min(tune.trials, _MOST_TRIALS_EXPECTED)
    return fit_count * (len(inputs.features) + _OVERHEAD_IN_FEATURES)
