"""The inner folds of a sweep's trials, as tasks that can be run anywhere."""

import dataclasses
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from optuna.trial import FrozenTrial

from benchmark.evaluation.recipe import Recipe
from benchmark.evaluation.trial_fit import TrialFold, fit_trial_fold
from benchmark.execution.tasks import Failure, Task
from benchmark.tuning.search import FoldJob, Search
from benchmark.tuning.trial import FoldResult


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
