"""The MLflow experiment that a results folder goes to."""

from pathlib import Path

import yaml
from mlflow import MlflowClient

from benchmark.results.file_names import CONFIG_FILE
from benchmark.tracking.store import ARTIFACTS, artifact_address
from benchmark.tracking.surroundings import Surroundings

# Without it, the UI opens on its pages for language models.
_EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}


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
