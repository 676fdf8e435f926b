"""Writing single MLflow runs, within MLflow's limits on names and values."""

import math
import re
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Self

from mlflow import MlflowClient
from mlflow.entities import DatasetInput, Metric, Param, Run, RunTag

from benchmark.storage import retry_while_locked

_PARENT_TAG = "mlflow.parentRunId"
_KEY_TAG = "logging_key"
_LONGEST_NAME = 240
_LONGEST_PARAMETER = 500
_LONGEST_TAG = 5000


class RunStatus(StrEnum):
    """How a run ended, in MLflow's words."""

    FINISHED = "FINISHED"
    FAILED = "FAILED"
    KILLED = "KILLED"

    @classmethod
    def after(cls, error: BaseException) -> "RunStatus":
        was_stopped = isinstance(error, KeyboardInterrupt | BrokenPipeError)
        return cls.KILLED if was_stopped else cls.FAILED


@dataclass(frozen=True)
class NewRun:
    """What is known of a run when it is opened."""

    name: str
    tags: Mapping[str, object] = field(default_factory=dict)
    # The id of the run that it is nested in.
    parent: str | None = None
    # How it ends, unless the logging itself goes wrong.
    status: RunStatus = RunStatus.FINISHED
    # The time that its work took, which was done before. None shows the time of the logging.
    seconds: float | None = None


@dataclass(frozen=True)
class OpenRun:
    """A run that can be written to."""

    client: MlflowClient
    id: str
    # In milliseconds, as MLflow counts.
    start_time: int

    def end(self, status: RunStatus, seconds: float | None = None) -> None:
        end_time = None
        if seconds is not None:
            # The start is not moved back, since the UI and searches order runs by it.
            end_time = self.start_time + round(1000 * seconds)
        self.client.set_terminated(self.id, status.value, end_time)

    @contextmanager
    def ending(self, new: NewRun) -> Iterator[Self]:
        """End the run with the block, whatever happens in it."""
        status = new.status
        try:
            yield self
        except BaseException as error:
            status = RunStatus.after(error)
            raise
        finally:
            self.end(status, new.seconds)

    def log_tags(self, tags: Mapping[str, object]) -> None:
        run_tags = [RunTag(key, text) for key, text in _tag_texts(tags).items()]
        self.client.log_batch(self.id, tags=run_tags)

    def log_values(
        self,
        parameters: Mapping[str, object],
        metrics: Mapping[str, object],
        steps: Sequence[Mapping[str, object]] = (),
    ) -> None:
        """`steps` are the metrics of a series. Those that are not finite numbers are left out."""
        texts = {}
        for name, value in parameters.items():
            texts[_key(name)] = str(value)[:_LONGEST_PARAMETER]
        params = [Param(key, text) for key, text in texts.items()]
        numbers = _metrics(metrics, step=0)
        for step, values in enumerate(steps):
            numbers += _metrics(values, step)
        self.client.log_batch(self.id, numbers, params)

    def log_unmeasured(self, names: list[str]) -> None:
        """Log metrics as NaN, so that a program that reads them still finds their keys."""
        now = int(time.time() * 1000)
        metrics = [Metric(_key(name), math.nan, now, 0) for name in names]
        self.client.log_batch(self.id, metrics)

    def log_file(self, path: Path, subfolder: str | None = None) -> None:
        # MLflow too writes under another name and then renames.
        retry_while_locked(lambda: self.client.log_artifact(self.id, str(path), subfolder))

    def log_folder(self, path: Path, subfolder: str) -> None:
        retry_while_locked(lambda: self.client.log_artifacts(self.id, str(path), subfolder))


@dataclass(frozen=True)
class RunWriter:
    """Opens the runs of one results folder."""

    client: MlflowClient
    experiment_id: str
    # Every run gets these.
    shared_tags: Mapping[str, object]
    datasets: list[DatasetInput]
    # Called before each run; raises KeyboardInterrupt once the user has stopped the command.
    pulse: Callable[[], None]
    # Tells this folder's runs from all others, so that an interrupted logging can be finished.
    key: str

    def open(self, new: NewRun) -> AbstractContextManager[OpenRun]:
        """A run that is ended with the block."""
        self.pulse()
        return self.start(new).ending(new)

    def start(self, new: NewRun) -> OpenRun:
        """A run that an interrupted logging has begun is taken over."""
        tags = {**self.shared_tags, **new.tags, _KEY_TAG: self.key}
        if new.parent:
            tags[_PARENT_TAG] = new.parent
        name = new.name[:_LONGEST_NAME]
        begun = self._begun.pop((new.parent, name), None)
        found = begun or self.client.create_run(
            self.experiment_id, tags=_tag_texts(tags), run_name=name
        )
        run = OpenRun(self.client, found.info.run_id, found.info.start_time)
        try:
            if begun:
                run.log_tags(tags)
            self.client.log_inputs(run.id, self.datasets)
        except Exception:
            run.end(RunStatus.FAILED)
            raise
        return run

    def finished_before(self, new: NewRun) -> OpenRun | None:
        """This run, if an earlier step or an interrupted logging has written all its values."""
        begun = self._begun.get((new.parent, new.name[:_LONGEST_NAME]))
        if begun is None or begun.info.status != RunStatus.FINISHED:
            return None
        return OpenRun(self.client, begun.info.run_id, begun.info.start_time)

    def end_open_runs(self, status: RunStatus) -> None:
        for run in self._open_runs():
            self.client.set_terminated(run.info.run_id, status.value)

    @cached_property
    def _begun(self) -> dict[tuple[str | None, str], Run]:
        """The runs that were left open, and their children, by their parents and their names."""
        runs = self._open_runs()
        for run in list(runs):
            runs += self._search(f"tags.`{_PARENT_TAG}` = '{run.info.run_id}'")
        return {(run.data.tags.get(_PARENT_TAG), run.info.run_name): run for run in runs}

    def _open_runs(self) -> list[Run]:
        return self._search(f"tags.{_KEY_TAG} = '{self.key}' and attributes.status = 'RUNNING'")

    def move(self, run_id: str, parent: OpenRun) -> None:
        self.client.set_tag(run_id, _PARENT_TAG, parent.id)

    def ended_runs_of_kind(self, kind: str) -> Iterator[tuple[dict[str, str], str]]:
        """The tags and the id of each such run in the experiment that was written to its end."""
        for run in self._search(f"tags.kind = '{kind}' and attributes.status != 'RUNNING'"):
            if run.data.metrics:
                yield run.data.tags, run.info.run_id

    def _search(self, wanted: str) -> list[Run]:
        page = self.client.search_runs([self.experiment_id], wanted)
        runs = list(page)
        while page.token:
            page = self.client.search_runs([self.experiment_id], wanted, page_token=page.token)
            runs += page
        return runs


def _tag_texts(tags: Mapping[str, object]) -> dict[str, str]:
    return {key: str(value)[:_LONGEST_TAG] for key, value in tags.items()}


def _key(text: str) -> str:
    """MLflow refuses quotes and brackets in names, and names that look like paths."""
    key = re.sub(r"[^\w -]+", "_", text).strip()
    return key[:_LONGEST_NAME] or "_"


def _metrics(values: Mapping[str, object], step: int) -> list[Metric]:
    now = int(time.time() * 1000)
    metrics = []
    for name, value in values.items():
        if not isinstance(value, str | int | float):
            continue
        with suppress(ValueError):
            number = float(value)
            if math.isfinite(number):
                metrics.append(Metric(_key(name), number, now, step))
    return metrics
