"""What the user has told MLflow before calling us: a store, an experiment, a run under way."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmark.tracking.store import STORE_VARIABLE, project_store_uri, sqlite_uri

# Where MLflow itself logs when no store is named.
_MLFLOWS_OWN_DATABASE = "mlflow.db"


@dataclass(frozen=True)
class Surroundings:
    """MLflow's settings in the calling program. Each is None if it was not set."""

    # `mlflow.set_experiment` sets this one.
    experiment_id: str | None = None
    experiment_name: str | None = None
    # The id of the run that ours are nested in.
    outer_run: str | None = None

    @classmethod
    def of_this_process(cls) -> "Surroundings":
        return cls(
            experiment_id=os.environ.get("MLFLOW_EXPERIMENT_ID") or None,
            experiment_name=os.environ.get("MLFLOW_EXPERIMENT_NAME") or None,
            outer_run=_active_run() or os.environ.get("MLFLOW_RUN_ID") or None,
        )

    def store_uri(self) -> str:
        """The store to log to. `mlflow.set_tracking_uri` sets the variable too."""
        if named := os.environ.get(STORE_VARIABLE):
            return named
        if not (self.experiment_id or self.outer_run):
            return project_store_uri()

        # An id means something only in the store that it came from, which is MLflow's default.
        if mlflow := sys.modules.get("mlflow"):
            return str(mlflow.get_tracking_uri())
        mlflows_own = Path.cwd() / _MLFLOWS_OWN_DATABASE
        if mlflows_own.is_file():
            return sqlite_uri(mlflows_own)
        return project_store_uri()


def _active_run() -> str | None:
    # A program that has not imported MLflow has no run, and need not wait for the import.
    mlflow = sys.modules.get("mlflow")
    if mlflow is None or not hasattr(mlflow, "active_run"):
        return None
    if run := mlflow.active_run():
        return str(run.info.run_id)
    return None
