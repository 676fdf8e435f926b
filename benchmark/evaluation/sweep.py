"""A sweep's searches as tasks, and their best parameters as further models of the plan."""

import dataclasses
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.splits import Split
from benchmark.evaluation.training import Recipe, Training
from benchmark.execution.runner import Runner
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
from benchmark.tuning.search import open_study, search
from benchmark.tuning.spaces import with_values

# Options that change no trial's value.
_NOT_CONDITIONS = {"tune", "cutoff", "calibration"}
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


class Sweep:
    """A search for each learner of a plan, on the training part of one split."""

    def __init__(self, plan: Plan, split: Split, tune: Tune) -> None:
        self._plan = plan
        self._entries = [entry for entry in plan.entries if _can_be_tuned(entry)]
        if not self._entries:
            raise InputError("models: there is no learner to tune. Add one, such as xgboost.")
        self._fits = {}
        for entry in self._entries:
            self._fits[entry.name] = plan.task(entry, split, tune=_tune_for(entry, tune))
            # From here on the entry stands for the untuned learner.
            entry.options = entry.options.model_copy(update={"tune": None})

    def search(
        self, database: Path, runner: Runner, progress: Callable[[int, int, str], None] | None
    ) -> Searches:
        """Run the trials that the database still lacks."""
        total = sum(fit.settings.search.trials for fit in self._fits.values())
        with locked(database), opened_storage(database) as storage:
            tasks = {}
            for entry in self._entries:
                fit = self._fits[entry.name]
                conditions = _conditions(entry, fit)
                prepare_study(storage, database, entry.name, fit.settings.search, conditions)
                tasks[entry.name] = _search_task(entry.name, fit, database)

            def count_trials() -> None:
                if progress:
                    progress(trials_done(storage, list(tasks)), total, "")

            with _repeating(count_trials):
                results = runner.run(list(tasks.values()))

        searches = Searches()
        for name, task in tasks.items():
            if isinstance(results[task], Failure):
                searches.failed[tuned_name(name)] = results[task].cause
            else:
                searches.finished[name] = SearchRecord.model_validate(results[task])
        return searches

    def add_tuned_models(self, searches: Searches) -> None:
        """Put each tuned learner into the plan, and into its ensembles in place of the untuned."""
        tuned = {}
        for entry in self._entries:
            if entry.name in searches.finished:
                tuned[entry.name] = _tuned_entry(entry, searches.finished[entry.name])
        for entry in self._plan.entries:
            entry.members = [tuned.get(member.name, member) for member in entry.members]
        self._plan.entries += tuned.values()


def _can_be_tuned(entry: Entry) -> bool:
    return bool(entry.learner and (entry.learner.space or entry.options.tune))


def _tune_for(entry: Entry, shared: Tune) -> Tune:
    """The sweep's settings, overridden by those that the learner's own `tune` names."""
    own = entry.options.tune.model_dump(exclude_unset=True) if entry.options.tune else {}
    tune = Tune.parse(shared.model_dump() | own)
    if tune.objective is not shared.objective:
        raise InputError(
            f"models.{entry.name}.tune.objective: a sweep needs one objective. Set sweep.objective."
        )
    return tune


def _conditions(entry: Entry, fit: Task) -> TrialConditions:
    recipe: Recipe = fit.settings
    arrays = [fit.arrays[name] for name in ("X", "label", "groups", "role")]
    return TrialConditions(
        data_hash=digest(*arrays),
        options={key: value for key, value in entry.given.items() if key not in _NOT_CONDITIONS},
        seed=recipe.seed,
        inner_folds=recipe.inner_folds,
        max_rows=recipe.max_rows,
        lag=recipe.lag,
    )


def _search_task(name: str, fit: Task, database: Path) -> Task:
    # The database is what keeps its work, so the cache is not used.
    settings = StoredSearch(name, fit.settings, database.resolve())
    return dataclasses.replace(fit, function=_continue_search, settings=settings, cached=False)


def _continue_search(settings: StoredSearch, **arrays: np.ndarray) -> dict[str, Any]:
    """Runs in a worker, so the SearchRecord goes back as plain values."""
    problem = Training.select(settings.recipe, **arrays).search_problem()
    with opened_storage(settings.database) as storage:
        study = search(problem, open_study(problem.plan, settings.name, storage))
        return search_record(study, problem.plan).model_dump()


def _tuned_entry(entry: Entry, found: SearchRecord) -> Entry:
    assert entry.parameters is not None
    parameters = entry.parameters.parse(with_values(entry.parameters.model_dump(), found.best))
    return dataclasses.replace(entry, name=found.tuned, parameters=parameters)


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
