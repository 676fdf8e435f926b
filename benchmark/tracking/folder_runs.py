"""A results folder as MLflow runs: a parent for the whole, and a child for each model or trial."""

import csv
import re
import tempfile
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmark.results.enums import Objective, TrialEnding
from benchmark.results.file_names import (
    DATA_FILE,
    FOLDS_FILE,
    LEADERBOARD_FILE,
    MODEL_FILE,
    PREDICTIONS_FILE,
    ROWS_FILE,
    VERDICT_FILE,
    VERDICT_RECORD_FILE,
)
from benchmark.results.model_records import FittedRecord, SearchRecord, TrialRecord
from benchmark.results.record import (
    AcrossRecord,
    BacktestRecord,
    FolderRecord,
    RunRecord,
    StudyRecord,
    SweepRecord,
    read_record,
)
from benchmark.results.verdict_record import VerdictRecord, read_verdict
from benchmark.storage import digest
from benchmark.tracking.destination import Destination, config_names_experiment
from benchmark.tracking.messages import LoggedRun
from benchmark.tracking.run_writer import NewRun, OpenRun, RunStatus, RunWriter
from benchmark.tracking.ui_links import folder_label, views_of_parts, views_of_run

_FOLD_METRICS = ("roc_auc", "accuracy", "type_1_error", "type_2_error")
_VERDICT_TAGS = {"answer", "best_score", "best_learner"}
_VERDICT_METRICS = {"auc_difference", "difference_low", "difference_high", "detectable_gain"}
_MODEL_FIGURES = ("roc.png", "confusion.png")
# A row for each firm: these stay on the machine unless the user asks.
_ROW_LEVEL = (PREDICTIONS_FILE, ROWS_FILE)
_NEVER_LOGGED = (DATA_FILE, MODEL_FILE)
# One line of a CSV file, by its headers.
_Line = dict[str, str]
# The tag by which a trial that was logged before is recognised.
_KEY_TAG = "trial_key"
_KEY_LENGTH = 32


# A sweep's searches and trials as MLflow runs, which can be written while the sweep goes on.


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
        # If this is cut short, the run stays open for the next try to finish.
        run = self._runs.start(new)
        run.log_values(trial.parameters, {metric: trial.value, "seconds": trial.seconds})
        run.end(status, trial.seconds)


def _key_of(learner: str, trial: TrialRecord) -> str:
    """Its time, to the microsecond, tells it from the same trial of another sweep."""
    return digest(learner, trial.trial, trial.parameters, trial.seconds)[:_KEY_LENGTH]


@dataclass
class FolderLogger:
    """Logs one finished results folder."""

    destination: Destination
    folder: Path
    with_rows: bool
    # Set if the folder's sweep was logged while it ran. Its parent run is then still open.
    sweep: SweepRuns | None = None

    def write(self) -> LoggedRun:
        record = self.record
        with self.destination.turn_to_write(), self._open_parent() as parent:
            parent.log_values(record.parameters, self._parent_metrics())
            self._log_files(parent)
            if isinstance(record, AcrossRecord):
                self._log_views(views_of_parts(folder_label(self.folder)))
            if not isinstance(record, RunRecord):
                return LoggedRun(parent.id)

            untested = [finding.check for finding in record.audit if not finding.tested]
            parent.log_unmeasured([f"audit_{check}" for check in untested])
            self._log_views(views_of_run(parent.id, folder_label(self.folder)))
            for name, run in self._log_models(parent, record).items():
                self.runs.pulse()
                for figure in _MODEL_FIGURES:
                    run.log_file(self.folder / "figures" / record.models[name].folder / figure)
            self._log_crashes(parent, record)
            if isinstance(record, SweepRecord):
                self._log_searches(parent, record)
            return LoggedRun(parent.id, self._log_saved_model(parent, record))

    def write_ahead(self) -> None:
        """The models' values, under a parent that stays open until `write` adds the rest."""
        assert isinstance(self.record, RunRecord)
        with self.destination.turn_to_write():
            parent = self.runs.start(self._parent_run())
            self._log_models(parent, self.record)

    @cached_property
    def record(self) -> FolderRecord:
        return read_record(self.folder, may_lack_report=True)

    @cached_property
    def verdict(self) -> VerdictRecord | None:
        """None for a folder that compares no models, or that is older than this file."""
        if VERDICT_RECORD_FILE not in self.record.written:
            return None
        return read_verdict(self.folder / VERDICT_RECORD_FILE)

    @cached_property
    def runs(self) -> RunWriter:
        names_experiment = config_names_experiment(self.folder)
        return self.destination.writer_for(self.folder, self.record, names_experiment)

    def _open_parent(self) -> AbstractContextManager[OpenRun]:
        new = self._parent_run()
        if self.sweep is None:
            return self.runs.open(new)
        self.sweep.parent.log_tags(new.tags)
        return self.sweep.parent.ending(new)

    def _parent_run(self) -> NewRun:
        tags = {"kind": self.record.kind, "mlflow.note.content": self._description()}
        tags |= self._facts
        if isinstance(self.record, RunRecord):
            for finding in self.record.audit:
                tags[f"audit_{finding.check}"] = finding.status
        if isinstance(self.record, BacktestRecord):
            for check, status in self.record.checks.items():
                tags[f"check_{check}"] = status
        if self.verdict:
            tags |= self.verdict.model_dump(include=_VERDICT_TAGS, exclude_none=True)
        return NewRun(self.record.name, tags, self.destination.surroundings.outer_run)

    def _description(self) -> str:
        """The verdict, or that of each part."""
        parts = self.record.parts if isinstance(self.record, AcrossRecord) else {"": ""}
        verdicts = []
        for name, inside in parts.items():
            path = self.folder / inside / VERDICT_FILE
            if path.exists():
                text = path.read_text("utf-8")
                verdicts.append(f"{name}: {text.splitlines()[0]}" if name else text)
        return "\n\n".join(verdicts)

    @cached_property
    def _facts(self) -> dict[str, str]:
        """What tells one run's `logit` from another's."""
        record = self.record
        facts = {
            "results_folder": folder_label(self.folder),
            "data": record.parameters.get("data", ""),
        }
        if not isinstance(record, RunRecord):
            return facts
        facts["horizon"] = str(record.parameters.get("horizon") or "as labelled")
        if years_before := record.parameters.get("years_before"):
            facts["horizon"] = f"t-{years_before}"
        is_held_out = isinstance(record, SweepRecord)
        facts["scheme"] = "held_out" if is_held_out else str(record.validation.scheme)
        # Imported late, to keep it out of the start of the process that logs.
        import pyarrow.parquet as pq

        label = pq.read_table(self.folder / ROWS_FILE, columns=["label"])["label"].to_pylist()
        return facts | {"rows_tested": str(len(label)), "failures_tested": str(sum(label))}

    def _log_views(self, views: dict[str, str]) -> None:
        for key, view in views.items():
            self.runs.client.set_experiment_tag(self.runs.experiment_id, key, view)

    def _parent_metrics(self) -> dict[str, float | None]:
        metrics: dict[str, float | None] = {}
        if isinstance(self.record, RunRecord):
            for finding in self.record.audit:
                if finding.tested:
                    metrics[f"audit_{finding.check}"] = finding.value
        if isinstance(self.record, StudyRecord):
            metrics.update(self.record.metrics)
        if self.verdict:
            metrics.update(self.verdict.model_dump(include=_VERDICT_METRICS))
        return metrics

    def _log_files(self, parent: OpenRun) -> None:
        for name in self.record.written:
            if name in _NEVER_LOGGED:
                continue
            if name in _ROW_LEVEL and not self.with_rows:
                continue
            if "/" not in name:
                parent.log_file(self.folder / name)
            elif re.fullmatch(r"figures/[^/]+", name):
                parent.log_file(self.folder / name, "figures")

    def _table(self, name: str) -> list[_Line]:
        if name not in self.record.written:
            return []
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
            lines = list(csv.DictReader(file))
        for line in lines:
            # A name that Excel would take for a formula is stored behind an apostrophe.
            line["model"] = re.sub(r"^'(?=[=+\-@])", "", line["model"])
        return lines

    def _log_models(self, parent: OpenRun, record: RunRecord) -> dict[str, OpenRun]:
        folds = self._table(FOLDS_FILE)
        runs = {}
        # The UI lists the newest first, so the best model is written last.
        for line in reversed(self._table(LEADERBOARD_FILE)):
            own_folds = [fold for fold in folds if fold["model"] == line["model"]]
            runs[line["model"]] = self._log_model(parent, record, line, own_folds)
        return runs

    def _log_crashes(self, parent: OpenRun, record: RunRecord) -> None:
        for name, cause in record.failed.items():
            tags = {"kind": "model", "model": name, "error": cause, **self._facts}
            with self.runs.open(NewRun(name, tags, parent.id, RunStatus.FAILED)):
                pass

    def _log_model(
        self, parent: OpenRun, record: RunRecord, line: _Line, folds: list[_Line]
    ) -> OpenRun:
        """`line` is the model's line of the leaderboard."""
        name = line["model"]
        model = record.models[name]
        tags = {
            "kind": "model",
            "model": name,
            "family": model.family,
            "stand_ins": line["stand_ins"],
            **self._facts,
        }
        parameters = model.parameters | {"model": name, "cutoff_rule": model.cutoff_rule}
        metrics: dict[str, object] = dict(line)
        # A model's name may look like a number.
        del metrics["model"]
        # A formula is not fitted.
        seconds = 0.0
        if isinstance(model, FittedRecord):
            seconds = model.seconds
            metrics["fit_seconds"] = seconds

        new = NewRun(name, tags, parent.id, seconds=seconds)
        finished = self.runs.finished_before(new)
        # A sweep may have been extended since, and have another winner under this name.
        if finished and not isinstance(record, SweepRecord):
            return finished
        with self.runs.open(new) as run:
            run.log_values(parameters, metrics, [_fold_metrics(fold) for fold in folds])
        return run

    def _log_searches(self, parent: OpenRun, record: SweepRecord) -> None:
        sweep = self.sweep or SweepRuns(self.runs, parent)
        try:
            sweep.finish(record.studies)
        except BaseException as error:
            self.runs.end_open_runs(RunStatus.after(error))
            raise

    def _log_saved_model(self, parent: OpenRun, record: RunRecord) -> str | None:
        """Log the saved model, if there is one that may be, and return its address."""
        if not record.saved_model:
            return None
        if record.model_may_hold_rows and not self.with_rows:
            return None
        from benchmark.tracking.logged_model import write_pyfunc

        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            model_folder = Path(scratch) / "model"
            write_pyfunc(model_folder, self.folder / record.saved_model, record.model_columns or {})
            parent.log_folder(model_folder, "model")
        return f"runs:/{parent.id}/model"


def _fold_metrics(fold: _Line) -> dict[str, str]:
    return {f"fold_{name}": fold[name] for name in _FOLD_METRICS if name in fold}
