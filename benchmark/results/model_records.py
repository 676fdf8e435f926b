"""What run.json says of each model that gave predictions."""

from typing import Any, NamedTuple

from benchmark.results.enums import Calibration, Family
from benchmark.results.stored_record import StoredRecord

# What a formula of the user's own is stored with, in place of a citation.
_USERS_SOURCE = "the config"


class ModelRecord(StoredRecord):
    """What is recorded of every model."""

    family: Family
    title: str
    # The name of the score whose ladder this is a rung of.
    ladder: str | None
    stand_ins: list[str]
    # On the formula's scale, or else a probability. A learned one is the median over the splits.
    cutoff: float
    cutoff_rule: str
    parameters: dict[str, Any]
    # The name of its folder under figures/, which is chosen when its predictions are stored.
    folder: str = ""


class ZoneRecord(NamedTuple):
    """One zone of a score: the values up to `upper` that no earlier zone holds."""

    name: str
    # "<" or "<=".
    rule: str
    # None for the last zone.
    upper: int | float | None


class FormulaRecord(ModelRecord):
    """A score that was applied with its stated weights."""

    source: str
    # 1 if a higher value is riskier, and -1 if it is safer.
    direction: int
    zones: list[ZoneRecord]

    @property
    def is_users(self) -> bool:
        return self.source == _USERS_SOURCE


class TunedSplit(StoredRecord):
    """What the search within one training part chose. Each parameter is a key of its own."""

    trials: int

    @property
    def parameters(self) -> dict[str, Any]:
        return self.model_extra or {}


class FittedRecord(ModelRecord):
    """A learner, an ensemble or a refitted score."""

    calibration: Calibration
    # For each input, the mean size of its effect on the test rows' log-odds.
    importance: dict[str, float]
    # The time that all its fits took.
    seconds: float
    # One entry for each split, if it was tuned.
    tuned: list[TunedSplit] | None = None
    # One entry for each split, if it is a refitted score.
    coefficients: list[dict[str, float]] | None = None
