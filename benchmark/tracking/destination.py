"""The store and the experiment that runs are written to."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock
from mlflow import MlflowClient

from benchmark.results.record import FolderRecord
from benchmark.tracking.datasets import dataset_inputs
from benchmark.tracking.experiments import experiment_named, surrounding_experiment
from benchmark.tracking.run_writer import RunWriter
from benchmark.tracking.surroundings import Surroundings

_TRACKING_FORMAT = "1"


@dataclass(frozen=True)
class Destination:
    """An open store, with what the calling program has told MLflow."""

    client: MlflowClient
    # The store's file, if it is an SQLite database.
    database: Path | None
    # Called between steps; raises KeyboardInterrupt once the user has stopped the command.
    pulse: Callable[[], None]
    surroundings: Surroundings = field(default_factory=Surroundings)

    def turn_to_write(self) -> AbstractContextManager[object]:
        """SQLite takes one writer, so two commands at once take turns."""
        if self.database is None:
            return nullcontext()
        return FileLock(f"{self.database}.lock")

    def writer_for(self, folder: Path, record: FolderRecord, names_experiment: bool) -> RunWriter:
        """`names_experiment` is whether the config has `tracking.experiment`."""
        experiment_id = None
        if not names_experiment:
            experiment_id = surrounding_experiment(self.client, self.database, self.surroundings)
        if experiment_id is None:
            experiment_id = experiment_named(self.client, self.database, record.experiment)
        return RunWriter(
            client=self.client,
            experiment_id=experiment_id,
            shared_tags=_shared_tags(record),
            datasets=dataset_inputs(folder, record),
            pulse=self.pulse,
        )


def _shared_tags(record: FolderRecord) -> dict[str, object]:
    tags: dict[str, object] = {
        "data_hash": record.data_hash,
        "synthetic": record.synthetic,
        "insolbench_format": _TRACKING_FORMAT,
    }
    if record.caveat:
        tags["caveat"] = record.caveat
    return tags
