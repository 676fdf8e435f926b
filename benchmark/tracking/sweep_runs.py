"""A sweep's searches and trials as MLflow runs, which can be written while the sweep goes on."""

from collections.abc import Mapping
from functools import cached_property

from benchmark.results.enums import Objective, TrialEnding
from benchmark.results.search_records import SearchRecord, TrialRecord
from benchmark.storage import digest
from benchmark.tracking.run_writer import NewRun, OpenRun, RunStatus, RunWriter

# The tag by which a trial that was logged before is recognised.
_KEY_TAG = "trial_key"
_KEY_LENGTH = 32


class SweepRuns:
    """The runs under a sweep's parent run. Each trial is in an experiment only once."""

    def __init__(self, runs: RunWriter, parent: OpenRun) -> None:
        self.parent = parent
        self._runs = runs
        # By the learner's name.
        self._open_searches: dict[str, OpenRun] = {}
        self._keys_in_place: set[str] = set()

    def log_trial(self, learner: str, objective: Objective, trial: TrialRecord) -> None:
        """A trial that an earlier command logged is moved here, so that a search has them all."""
        key = _key_of(learner, trial)
        search = self._search_of(learner)
        if earlier_run := self._logged_before.get(key):
            self._runs.move(earlier_run, search)
        else:
            self._write_trial(search, learner, objective, trial)
        self._keys_in_place.add(key)

    def finish(self, searches: Mapping[str, SearchRecord]) -> None:
        """Log the trials that are still missing, and each search's result."""
        for learner, search in searches.items():
            for trial in search.trials:
                if _key_of(learner, trial) not in self._keys_in_place:
                    self._runs.pulse()
                    self.log_trial(learner, search.objective, trial)

            run = self._search_of(learner)
            run.log_values(search.best, {f"search_{search.objective}": search.value})
            run.end(RunStatus.FINISHED, sum(trial.seconds for trial in search.trials))
            del self._open_searches[learner]

    def end_unfinished(self, status: RunStatus) -> None:
        while self._open_searches:
            _, run = self._open_searches.popitem()
            run.end(status)

    def _search_of(self, learner: str) -> OpenRun:
        if learner not in self._open_searches:
            tags = {"kind": "study", "model": learner}
            new = NewRun(f"{learner} search", tags, self.parent.id)
            self._open_searches[learner] = self._runs.start(new)
        return self._open_searches[learner]

    @cached_property
    def _logged_before(self) -> dict[str, str]:
        """The ids of the trials' runs, by their keys."""
        ids = {}
        for tags, run_id in self._runs.ended_runs_of_kind("trial"):
            if _KEY_TAG in tags:
                ids[tags[_KEY_TAG]] = run_id
        return ids

    def _write_trial(
        self, search: OpenRun, learner: str, objective: Objective, trial: TrialRecord
    ) -> None:
        tags = {
            "kind": "trial",
            "model": learner,
            "state": trial.state,
            _KEY_TAG: _key_of(learner, trial),
        }
        status = RunStatus.FINISHED
        if trial.state is TrialEnding.FAIL:
            status = RunStatus.FAILED
        # A pruned trial's value is over fewer folds, so it gets a metric of its own.
        metric = f"search_{objective}"
        if trial.state is not TrialEnding.COMPLETE:
            metric = f"pruned_{objective}"

        new = NewRun(f"{learner} trial {trial.trial}", tags, search.id, status, trial.seconds)
        with self._runs.start(new).ending(new) as run:
            run.log_values(trial.parameters, {metric: trial.value, "seconds": trial.seconds})


def _key_of(learner: str, trial: TrialRecord) -> str:
    """Its time, to the microsecond, tells it from the same trial of another sweep."""
    return digest(learner, trial.trial, trial.parameters, trial.seconds)[:_KEY_LENGTH]
