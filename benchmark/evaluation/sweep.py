"""A sweep's searches as tasks, and their best parameters as further models of the plan."""

import dataclasses
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.entries.items import without
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.splits import Split
from benchmark.evaluation.training import Training
from benchmark.execution.outside_code import source_version
from benchmark.execution.runner import Progress, Runner
from benchmark.execution.tasks import Failure, Task
from benchmark.results.search_records import SearchRecord
from benchmark.storage import digest
from benchmark.tuning.options import Tune
from benchmark.tuning.optuna_storage import (
    TrialConditions,
    locked,
    opened_storage,
    prepare_study,
    trials_done,
)
from benchmark.tuning.outcomes import search_record, tuned_name
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.search import open_study, search
from benchmark.tuning.spaces import with_values

# Options that change no trial's value.
_NOT_CONDITIONS = {"tune", "cutoff", "calibration"}
# The arrays of a fit that a stored study is tied to. Their order is part of the stored hash.
_HASHED_ARRAYS = ("X", "label", "groups", "role")
_SECONDS_BETWEEN_COUNTS = 2


@dataclass(frozen=True)
class StoredSearch:
    """The settings of a task that goes on with one learner's study."""

    name: str
    recipe: Recipe
    database: Path


@dataclass
class Searches:
    """How a sweep's searches ended."""

    # By the learner's name.
    finished: dict[str, SearchRecord] = field(default_factory=dict)
    # The cause of each crash, by the name that the tuned model would have had.
    failed: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Search:
    """One learner's search, made from the task that would tune and fit it on the split."""

    entry: Entry
    fit: Task

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def recipe(self) -> Recipe:
        assert isinstance(self.fit.settings, Recipe)
        return self.fit.settings

    @property
    def plan(self) -> SearchPlan:
        assert self.recipe.search is not None
        return self.recipe.search

    def conditions(self) -> TrialConditions:
        arrays = [self.fit.arrays[name] for name in _HASHED_ARRAYS]
        return TrialConditions(
            data_hash=digest(*arrays),
            options=without(self.entry.given, _NOT_CONDITIONS),
            seed=self.recipe.seed,
            inner_folds=self.recipe.inner_folds,
            max_rows=self.recipe.max_rows,
            lag=self.recipe.lag,
            code=self._code_version(),
        )

    def _code_version(self) -> str | None:
        if self.entry.classifier is None:
            return ""
        return source_version(self.entry.classifier)

    def task(self, database: Path) -> Task:
        return dataclasses.replace(
            self.fit,
            function=_continue_search,
            settings=StoredSearch(self.name, self.recipe, database.resolve()),
            # The database is what keeps its work.
            cached=False,
        )


class Sweep:
    """A search for each learner of a plan, on the training part of one split."""

    def __init__(self, plan: Plan, split: Split, tune: Tune) -> None:
        self._plan = plan
        self._searches: list[_Search] = []
        for entry in filter(_can_be_tuned, plan.entries):
            fit = plan.task(entry, split, tune=_tune_for(entry, tune))
            self._searches.append(_Search(entry, fit))
            # From here on the entry stands for the untuned learner.
            entry.options = entry.options.model_copy(update={"tune": None})
        if not self._searches:
            raise _nothing_to_tune(plan)

    def search(self, database: Path, runner: Runner, progress: Progress | None) -> Searches:
        """Run the trials that the database still lacks."""
        tasks = {}
        warnings = {}
        total = 0
        with locked(database), opened_storage(database) as storage:
            for each in self._searches:
                warnings[each.name] = prepare_study(
                    storage, database, each.name, each.plan, each.conditions()
                )
                tasks[each.name] = each.task(database)
                total += each.plan.trials

            def count_trials() -> None:
                if progress:
                    progress(trials_done(storage, list(tasks)), total, "")

            with _repeating(count_trials):
                results = runner.run(list(tasks.values()))

        searches = Searches()
        for name, task in tasks.items():
            result = results[task]
            if isinstance(result, Failure):
                searches.failed[tuned_name(name)] = result.cause
            else:
                searches.finished[name] = SearchRecord.model_validate(result)
                searches.finished[name].warnings += warnings[name]
        return searches

    def add_tuned_models(self, searches: Searches) -> None:
        """Put each tuned learner into the plan, and into its ensembles in place of the untuned."""
        tuned = {}
        for each in self._searches:
            if each.name in searches.finished:
                tuned[each.name] = _tuned_entry(each.entry, searches.finished[each.name])
        for entry in self._plan.entries:
            entry.members = [tuned.get(member.name, member) for member in entry.members]
        self._plan.entries += tuned.values()


def _nothing_to_tune(plan: Plan) -> InputError:
    message = "models: there is no learner to tune. Add one, such as xgboost."
    if plan.skipped_learners:
        message += f" Skipped: {plan.skipped_learners}."
    return InputError(message)


def _can_be_tuned(entry: Entry) -> bool:
    if entry.learner is None:
        return False
    # A refit has no default space, and an imported classifier needs one from the user.
    return bool(entry.learner.space or entry.options.tune)


def _tune_for(entry: Entry, shared: Tune) -> Tune:
    """The sweep's settings, overridden by those that the learner's own `tune` names."""
    settings = shared.model_dump()
    if entry.options.tune:
        settings |= entry.options.tune.model_dump(exclude_unset=True)
    tune = Tune.parse(settings)
    if tune.objective is not shared.objective:
        raise InputError(
            f"models.{entry.name}.tune.objective: a sweep needs one objective. Set sweep.objective."
        )
    return tune


def _continue_search(settings: StoredSearch, **arrays: np.ndarray) -> dict[str, object]:
    """Runs in a worker, so the SearchRecord goes back as plain values."""
    problem = Training.select(settings.recipe, **arrays).search_problem()
    with opened_storage(settings.database) as storage:
        study = open_study(problem.plan, settings.name, storage)
        search(problem, study)
        return search_record(study, problem.plan).model_dump()


def _tuned_entry(entry: Entry, found: SearchRecord) -> Entry:
    assert entry.parameters is not None
    best = with_values(entry.parameters.model_dump(), found.best)
    return dataclasses.replace(entry, name=found.tuned, parameters=entry.parameters.parse(best))


@contextmanager
def _repeating(action: Callable[[], None]) -> Iterator[None]:
    """Call the action every few seconds, in the background, until the block ends."""
    finished = threading.Event()

    def repeat() -> None:
        while not finished.wait(_SECONDS_BETWEEN_COUNTS):
            action()

    threading.Thread(target=repeat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
