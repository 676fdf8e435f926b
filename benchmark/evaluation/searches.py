"""A sweep's searches as tasks, and their best parameters as further models of the plan."""

import dataclasses
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path

from optuna.storages import BaseStorage
from optuna.trial import FrozenTrial

from benchmark.errors import InputError, cause
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.entries.model_list import without
from benchmark.evaluation.fit import TrialFold, fit_trial_fold
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.splits import Split
from benchmark.evaluation.training import Training
from benchmark.execution.outside_code import source_version
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure, Task
from benchmark.results.model_records import SearchRecord, TrialRecord
from benchmark.storage import digest
from benchmark.tuning.optuna_storage import (
    TrialConditions,
    locked,
    opened_storage,
    prepare_study,
    search_record,
    trial_record,
    tuned_name,
)
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.search import FoldJob, Search, spent_trials
from benchmark.tuning.spaces import with_values
from benchmark.tuning.trial import FoldResult, open_study
from benchmark.tuning.tune_options import Tune

# Options that change no trial's value.
_NOT_CONDITIONS = {"tune", "cutoff", "calibration"}
# These fields of a recipe are conditions of their own, or may change. Any other, also one that is
# added later, must stay the same.
_COMPARED_APART = {
    "parameters",
    "search",
    "keep_model",
    "measures_importance",
    "seed",
    "inner_folds",
    "max_rows",
    "lag",
}
# The arrays of a fit that a stored study is tied to. Their order is part of the stored hash.
_HASHED_ARRAYS = ("X", "label", "groups", "role")
# With three inner folds each, these keep twelve cores busy. More would learn less from each other.
_TRIALS_AT_ONCE = 4
# Hears the learner's name and a trial of it: first those of earlier commands, then each new one.
TrialListener = Callable[[str, TrialRecord], None]


# The inner folds of a sweep's trials, as tasks that can be run anywhere.


@dataclass(frozen=True, eq=False)
class LearnerSearch:
    """One learner's search, with the task that would tune and fit that learner in one go."""

    name: str
    search: Search
    fit: Task


class TrialBacklog:
    """The work of all of a sweep's searches, for whichever worker is free."""

    def __init__(self, learners: list[LearnerSearch]) -> None:
        self._learners = sorted(learners, key=lambda learner: learner.fit.effort, reverse=True)
        self._under_way: dict[Task, tuple[LearnerSearch, FoldJob]] = {}

    def take(self, loaded: Collection[str], elsewhere: Collection[str]) -> Task | None:
        learners = self._in_order_for(loaded)
        for learner in learners:
            if job := learner.search.needed_job():
                return self._task(learner, job)
        for learner in learners:
            if job := learner.search.early_job():
                return self._task(learner, job)
        return None

    def enter(self, task: Task, outcome: list[float] | Failure) -> tuple[str, list[FrozenTrial]]:
        """Take in a task's result. Returns its learner, and the trials that it has finished."""
        learner, job = self._under_way.pop(task)
        if isinstance(outcome, Failure):
            result = FoldResult(error=outcome.cause)
        else:
            value, seconds = outcome
            result = FoldResult(value, seconds)
        return learner.name, learner.search.enter(job, result)

    def _in_order_for(self, loaded: Collection[str]) -> list[LearnerSearch]:
        """A worker stays with its library, and within that helps the search with least help."""
        workers_on = Counter(learner for learner, _ in self._under_way.values())

        def rank(learner: LearnerSearch) -> tuple[bool, int]:
            must_load = learner.fit.library not in loaded
            return must_load, workers_on[learner]

        return sorted(self._learners, key=rank)

    def _task(self, learner: LearnerSearch, job: FoldJob) -> Task:
        assert isinstance(learner.fit.settings, Recipe)
        settings = TrialFold(learner.fit.settings, job.trial.parameters, job.fold)
        # The study's database is what keeps its result.
        task = dataclasses.replace(
            learner.fit, function=fit_trial_fold, settings=settings, cached=False
        )
        self._under_way[task] = (learner, job)
        return task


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
    at_once: int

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
            recipe=without(dataclasses.asdict(self.recipe), _COMPARED_APART),
            code=self._code_version(),
        )

    def _code_version(self) -> str | None:
        if self.entry.classifier is None:
            return ""
        return source_version(self.entry.classifier)

    def resumed(self, storage: BaseStorage) -> LearnerSearch:
        """Raises ValueError if the training rows are too few for inner folds."""
        n_folds = len(Training.select(self.recipe, **self.fit.arrays).search_folds())
        study = open_study(self.plan, self.name, storage)
        search = Search(study, self.plan, self.recipe.seed, n_folds, self.at_once)
        return LearnerSearch(self.name, search, self.fit)


def _ignore_trial(learner: str, trial: TrialRecord) -> None:
    pass


class Sweep:
    """A search for each learner of a plan, on the training part of one split."""

    def __init__(self, plan: Plan, split: Split, tune: Tune) -> None:
        self._plan = plan
        self._searches: list[_Search] = []
        for entry in filter(_can_be_tuned, plan.entries):
            own_tune = _tune_for(entry, tune)
            fit = plan.task(entry, split, tune=own_tune)
            self._searches.append(_Search(entry, fit, own_tune.at_once or _TRIALS_AT_ONCE))
            # From here on the entry stands for the untuned learner.
            entry.options = entry.options.model_copy(update={"tune": None})
        if not self._searches:
            raise _nothing_to_tune(plan)

    def search(
        self, database: Path, runner: Runner, on_trial: TrialListener = _ignore_trial
    ) -> Searches:
        """Run the trials that the database still lacks."""
        searches = Searches()
        learners = []
        warnings = {}
        with locked(database), opened_storage(database) as storage:
            for each in self._searches:
                warnings[each.name] = prepare_study(
                    storage, database, each.name, each.plan, each.conditions()
                )
                try:
                    learners.append(each.resumed(storage))
                except ValueError as error:
                    searches.failed[tuned_name(each.name)] = cause(error)

            _run_trials(learners, runner, on_trial)

            for learner in learners:
                search = learner.search
                if search.crash is not None:
                    searches.failed[tuned_name(learner.name)] = search.crash
                    continue
                searches.finished[learner.name] = search_record(search.study, search.plan)
                searches.finished[learner.name].warnings += warnings[learner.name]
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


def _run_trials(learners: list[LearnerSearch], runner: Runner, on_trial: TrialListener) -> None:
    backlog = TrialBacklog(learners)
    total = sum(learner.search.plan.trials for learner in learners)

    def announce(name: str, trials: list[FrozenTrial]) -> None:
        for trial in trials:
            on_trial(name, trial_record(trial))
        done = sum(learner.search.trials_done for learner in learners)
        runner.progress(done, total, name)

    def enter(task: Task, outcome: list[float] | Failure) -> None:
        announce(*backlog.enter(task, outcome))

    for learner in learners:
        announce(learner.name, spent_trials(learner.search.study))
    runner.run_backlog(backlog, enter)


def _tuned_entry(entry: Entry, found: SearchRecord) -> Entry:
    assert entry.parameters is not None
    best = with_values(entry.parameters.model_dump(), found.best)
    return dataclasses.replace(entry, name=found.tuned, parameters=entry.parameters.parse(best))
