"""The store and the experiment that runs are written to."""

import json
import platform
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

import yaml
from filelock import FileLock
from mlflow import MlflowClient
from mlflow.entities import Dataset, DatasetInput

from benchmark.results.enums import FolderKind
from benchmark.results.file_names import CONFIG_FILE
from benchmark.results.record import AcrossRecord, FolderRecord, RunRecord, StudyRecord, read_record
from benchmark.storage import digest
from benchmark.tracking.run_writer import RunWriter
from benchmark.tracking.store import ARTIFACTS, artifact_address
from benchmark.tracking.surroundings import Surroundings

_TRACKING_FORMAT = "1"
# MLflow takes 36 characters. The whole hash is in the tag `data_hash`.
_DIGEST_LENGTH = 12
_LONGEST_NAME = 500
_KEY_LENGTH = 32
# Without it, the UI opens on its pages for language models.
_EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}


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
            key=_logging_key(folder, record),
        )


def _logging_key(folder: Path, record: FolderRecord) -> str:
    """Another run into the same folder gets another key. A resumed sweep keeps its own."""
    models = {}
    if isinstance(record, RunRecord) and record.kind is not FolderKind.SWEEP:
        models = record.model_dump(include={"models", "cost_ratio", "equal_type_2_error"})
    key = digest(platform.node(), str(folder), record.data_hash, record.parameters, models)
    return key[:_KEY_LENGTH]


def _shared_tags(record: FolderRecord) -> dict[str, object]:
    tags: dict[str, object] = {
        "data_hash": record.data_hash,
        "synthetic": record.synthetic,
        "insolbench_format": _TRACKING_FORMAT,
    }
    if record.caveat:
        tags["caveat"] = record.caveat
    return tags


# The data of a results folder as an input of its runs, for the UI's Datasets filter.
#
# Only its name, its hash and its size are logged.


def dataset_inputs(folder: Path, record: FolderRecord) -> list[DatasetInput]:
    """One for each data set that the folder is about."""
    if isinstance(record, AcrossRecord):
        return [_dataset_input(read_record(folder / part)) for part in record.parts.values()]
    return [_dataset_input(record)]


def _dataset_input(record: FolderRecord) -> DatasetInput:
    name = str(record.parameters.get("data") or record.name)
    if record.synthetic and "synthetic" not in name:
        name += " (synthetic)"

    profile = None
    if isinstance(record, StudyRecord) and "rows" in record.metrics:
        profile = json.dumps({"num_rows": record.metrics["rows"]})

    dataset = Dataset(
        name=name[:_LONGEST_NAME],
        digest=record.data_hash[:_DIGEST_LENGTH],
        # MLflow's kind for data that a program prepared. It needs no path on the user's machine.
        source_type="code",
        source=json.dumps({"tags": {"mlflow.source.name": "insolbench"}}),
        profile=profile,
    )
    return DatasetInput(dataset)


# The MLflow experiment that a results folder goes to.


def config_names_experiment(folder: Path) -> bool:
    """Whether a results folder's config has `tracking.experiment`, which nothing overrules."""
    # The outer folder of several data sets has no config, but each of its parts has.
    for path in [folder / CONFIG_FILE, *sorted(folder.glob(f"*/{CONFIG_FILE}"))]:
        if path.is_file():
            config = yaml.safe_load(path.read_text("utf-8"))
            return bool(config.get("tracking", {}).get("experiment"))
    return False


def surrounding_experiment(
    client: MlflowClient, database: Path | None, surroundings: Surroundings
) -> str | None:
    """The id of the experiment that the user has set through MLflow, if any."""
    if surroundings.outer_run:
        # The UI shows a run under its parent only within one experiment.
        return client.get_run(surroundings.outer_run).info.experiment_id
    if surroundings.experiment_id:
        return client.get_experiment(surroundings.experiment_id).experiment_id
    if surroundings.experiment_name:
        return experiment_named(client, database, surroundings.experiment_name)
    return None


def experiment_named(client: MlflowClient, database: Path | None, name: str) -> str:
    """The id of the experiment with this name, which is created if need be."""
    found = client.get_experiment_by_name(name)
    if found is None:
        location = None
        if database:
            # Beside the database, so that the UI finds the files wherever it is started.
            location = artifact_address(database.parent / ARTIFACTS)
        return client.create_experiment(name, location, _EXPERIMENT_TAGS)
    # A deleted experiment keeps its name taken.
    if found.lifecycle_stage != "active":
        return experiment_named(client, database, f"{name} (new)")
    return found.experiment_id
