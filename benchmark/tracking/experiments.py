"""The MLflow experiment that a results folder goes to."""

from pathlib import Path

from mlflow import MlflowClient

from benchmark.tracking.store import ARTIFACTS, artifact_address

# Without it, the UI opens on its pages for language models.
_EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}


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
