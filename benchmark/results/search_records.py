"""What run.json says of a sweep's searches."""

from typing import Any

from benchmark.results.enums import Objective, TrialEnding
from benchmark.results.stored_record import StoredRecord


class TrialRecord(StoredRecord):
    """One set of parameters that was tried."""

    # Its number in the Optuna study.
    trial: int
    state: TrialEnding
    # The objective's mean over the inner folds that it was tried on; None if it crashed.
    value: float | None
    seconds: float
    parameters: dict[str, Any]


class SearchRecord(StoredRecord):
    """One learner's search."""

    objective: Objective
    # The best trial's value and its parameters.
    value: float
    best: dict[str, Any]
    warnings: list[str]
    # Each parameter's share; empty if the trials were too few to tell.
    importance: dict[str, float]
    # The first is the learner's defaults.
    trials: list[TrialRecord]
    # The name of the model that has the best parameters.
    tuned: str
