"""A results folder as MLflow runs: a parent for the whole, and a child for each model or trial."""

import csv
import math
import re
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from filelock import FileLock
from mlflow.entities import Metric, Param, RunTag

from benchmark.results.enums import TrialEnding
from benchmark.results.file_names import (
    DATA_FILE,
    FOLDS_FILE,
    LEADERBOARD_FILE,
    MODEL_FILE,
    PREDICTIONS_FILE,
    ROWS_FILE,
    VERDICT_FILE,
)
from benchmark.results.model_records import FittedRecord
from benchmark.results.record import FolderRecord, RunRecord, StudyRecord, SweepRecord, read_record
from benchmark.tracking.tracker import LoggedRun
from benchmark.tracking.ui_links import VIEW_TAG, leaderboard_view

_FOLD_METRICS = ("roc_auc", "accuracy", "type_1_error", "type_2_error")
# A row for each firm: these stay on the machine unless the user asks.
_ROW_LEVEL = (PREDICTIONS_FILE, ROWS_FILE)
_NEVER_LOGGED = (DATA_FILE, MODEL_FILE)
_TRACKING_FORMAT = "1"


def _key(text: str) -> str:
    """MLflow refuses quotes and brackets in names, and names that look like paths."""
    return re.sub(r"[^\w -]+", "_", text).strip()[:240] or "_"


def _numbers(values: Mapping[str, Any]) -> dict[str, float]:
    numbers = {}
    for name, value in values.items():
        with suppress(ValueError, TypeError):
            if math.isfinite(float(value)):
                numbers[name] = float(value)
    return numbers


def _fold_metrics(folds: list[dict[str, str]], model: str) -> list[Metric]:
    """One model's figures, with a step for each fold."""
    now = int(time.time() * 1000)
    own_folds = [fold for fold in folds if fold["model"] == model]
    metrics = []
    for step, fold in enumerate(own_folds):
        for key, value in _numbers(fold).items():
            if key in _FOLD_METRICS:
                metrics.append(Metric(f"fold_{key}", value, now, step))
    return metrics


def _parent_metrics(record: FolderRecord) -> dict[str, float | None]:
    metrics: dict[str, float | None] = {}
    if isinstance(record, RunRecord):
        metrics.update({f"audit_{finding.check}": finding.value for finding in record.audit})
    if isinstance(record, StudyRecord):
        metrics.update(record.metrics)
    return metrics


@dataclass
class FolderLogger:
    """Logs one finished results folder."""

    client: Any
    database: Path | None
    folder: Path
    with_rows: bool
    # Called between steps; raises KeyboardInterrupt once the user has stopped the command.
    pulse: Callable[[], None]

    def write(self) -> LoggedRun:
        record = self.record
        verdict = self.folder / VERDICT_FILE
        tags = {
            "kind": record.kind,
            "mlflow.note.content": verdict.read_text("utf-8") if verdict.exists() else "",
        }
        # SQLite takes one writer, so two runs at once take turns.
        with FileLock(f"{self.database}.lock") if self.database else nullcontext():
            self.experiment = self._experiment(record.experiment)
            with self._run(record.name, tags) as parent:
                self._log_values(parent, record.parameters, _parent_metrics(record))
                self._files(parent)
                if not isinstance(record, RunRecord):
                    return LoggedRun(parent)
                self._models(parent, record)
                if isinstance(record, SweepRecord):
                    self._trials(parent, record)
                return LoggedRun(parent, self._saved_model(parent, record))

    @cached_property
    def record(self) -> FolderRecord:
        return read_record(self.folder)

    @cached_property
    def shared_tags(self) -> dict[str, object]:
        tags: dict[str, object] = {
            "data_hash": self.record.data_hash,
            "synthetic": self.record.synthetic,
            "insolbench_format": _TRACKING_FORMAT,
        }
        if self.record.caveat:
            tags["caveat"] = self.record.caveat
        return tags

    def _files(self, parent: str) -> None:
        for name in self.record.written:
            if name in _NEVER_LOGGED or (name in _ROW_LEVEL and not self.with_rows):
                continue
            if "/" not in name:
                self.client.log_artifact(parent, str(self.folder / name))
            elif re.fullmatch(r"figures/[^/]+", name):
                self.client.log_artifact(parent, str(self.folder / name), "figures")

    def _experiment(self, name: str) -> str:
        found = self.client.get_experiment_by_name(name)
        if found is None:
            # Beside the database, so that the UI finds the files wherever it is started.
            place = (self.database.parent / "artifacts").as_uri() if self.database else None
            kind = {"mlflow.experimentKind": "custom_model_development"}
            return self.client.create_experiment(name, place, kind)
        # A deleted experiment keeps its name taken.
        if found.lifecycle_stage != "active":
            return self._experiment(f"{name} (new)")
        return found.experiment_id

    @contextmanager
    def _run(self, name: str, tags: Mapping[str, Any], status: str = "FINISHED") -> Iterator[str]:
        self.pulse()
        texts = {key: str(value)[:5000] for key, value in {**self.shared_tags, **tags}.items()}
        run = self.client.create_run(self.experiment, tags=texts, run_name=name[:240]).info.run_id
        try:
            yield run
        except BaseException as error:
            was_stopped = isinstance(error, KeyboardInterrupt | BrokenPipeError)
            status = "KILLED" if was_stopped else "FAILED"
            raise
        finally:
            self.client.set_terminated(run, status)

    def _log_values(
        self,
        run: str,
        parameters: Mapping[str, Any],
        metrics: Mapping[str, Any],
        steps: Iterable[Metric] = (),
    ) -> None:
        now = int(time.time() * 1000)
        values = [Metric(_key(name), value, now, 0) for name, value in _numbers(metrics).items()]
        texts = {_key(name): str(value)[:500] for name, value in parameters.items()}
        self.client.log_batch(
            run, [*values, *steps], [Param(name, text) for name, text in texts.items()]
        )

    def _table(self, name: str) -> list[dict[str, str]]:
        if name not in self.record.written:
            return []
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
            return [
                line | {"model": re.sub(r"^'(?=[=+\-@])", "", line["model"])}
                for line in csv.DictReader(file)
            ]

    def _models(self, parent: str, record: RunRecord) -> None:
        self.client.set_experiment_tag(self.experiment, VIEW_TAG, leaderboard_view(parent))
        folds = self._table(FOLDS_FILE)
        # The UI lists the newest first, so the best model is written last.
        for line in reversed(self._table(LEADERBOARD_FILE)):
            name = line["model"]
            model = record.models[name]
            seconds = model.seconds if isinstance(model, FittedRecord) else None
            tags = {
                "mlflow.parentRunId": parent,
                "kind": "model",
                "model": name,
                "family": model.family,
            }
            steps = _fold_metrics(folds, name)
            with self._run(name, tags | {"stand_ins": line["stand_ins"]}) as run:
                parameters = model.parameters | {
                    "model": name,
                    "cutoff_rule": model.cutoff_rule,
                }
                self._log_values(
                    run,
                    parameters,
                    line | {"model": None, "fit_seconds": seconds},
                    steps,
                )
                for image in ("roc.png", "confusion.png"):
                    self.client.log_artifact(
                        run, str(self.folder / "figures" / model.folder / image)
                    )
        for name, why in record.failed.items():
            with self._run(
                name, {"mlflow.parentRunId": parent, "kind": "model", "model": name}, "FAILED"
            ) as run:
                self.client.log_batch(run, tags=[RunTag("error", why)])

    def _trials(self, parent: str, record: SweepRecord) -> None:
        for name, study in record.studies.items():
            tags = {"mlflow.parentRunId": parent, "kind": "study", "model": name}
            with self._run(f"{name} search", tags) as search:
                self._log_values(search, study.best, {f"search_{study.objective}": study.value})
                for trial in study.trials:
                    tags = {
                        "mlflow.parentRunId": search,
                        "kind": "trial",
                        "model": name,
                        "state": trial.state,
                    }
                    status = "FAILED" if trial.state is TrialEnding.FAIL else "FINISHED"
                    with self._run(f"{name} trial {trial.trial}", tags, status) as run:
                        # A pruned trial's value is over fewer folds, so it gets a key of its own.
                        key = "search" if trial.state is TrialEnding.COMPLETE else "pruned"
                        figures = {
                            f"{key}_{study.objective}": trial.value,
                            "seconds": trial.seconds,
                        }
                        self._log_values(run, trial.parameters, figures)

    def _saved_model(self, parent: str, record: RunRecord) -> str | None:
        """Log the saved model, if there is one that may be, and return its address."""
        if not record.saved_model or (record.model_may_hold_rows and not self.with_rows):
            return None
        from benchmark.tracking.logged_model import write_pyfunc

        with tempfile.TemporaryDirectory() as scratch:
            model_folder = Path(scratch) / "model"
            write_pyfunc(model_folder, self.folder / record.saved_model, record.model_columns or {})
            self.client.log_artifacts(parent, str(model_folder), "model")
        return f"runs:/{parent}/model"
