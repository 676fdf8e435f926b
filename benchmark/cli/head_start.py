"""Work for a second core, while the command line imports its libraries and reads the file."""

from pathlib import Path

from benchmark.config.yaml_text import read_yaml
from benchmark.errors import InputError


def start_slowest_helper(config: Path, overrides: list[str] | None, jobs: int | None) -> None:
    """That is the MLflow writer, or without it the worker that fits the audit's model."""
    if not _turns_tracking_off(config, overrides):
        from benchmark.tracking import tracker

        tracker.start_early()
    elif jobs is None:
        from benchmark.execution import workers

        workers.start_early("xgboost")


def _turns_tracking_off(config: Path, overrides: list[str] | None) -> bool:
    """Only a glance. A wrong answer costs a second, and a fault is reported by the run itself."""
    if "tracking.enabled=false" in (overrides or ()):
        return True
    if config.suffix.lower() not in (".yaml", ".yml"):
        return False
    try:
        content = read_yaml(config)
    except (InputError, OSError):
        return False
    tracking = content.get("tracking") if isinstance(content, dict) else None
    return isinstance(tracking, dict) and tracking.get("enabled") is False
