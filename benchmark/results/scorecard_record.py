"""What run.json says of a scorecard: its points table, from the fit on all rows."""

from benchmark.results.enums import Calibration
from benchmark.results.stored_record import StoredRecord


class BinRecord(StoredRecord):
    """One bin of an input. It is a range unless it has categories, or is one of the two rests."""

    # A range holds the values from `at_least` on that are less than `below`. None is no limit.
    at_least: float | None = None
    below: float | None = None
    categories: list[str] | None = None
    # It holds the categories that no other bin lists.
    is_other: bool = False
    is_missing: bool = False
    # Not rounded.
    points: float
    rows: int
    failures: int
    weight_of_evidence: float


class CardInputRecord(StoredRecord):
    """An input that is on the card."""

    name: str
    # How it is had from the user's columns.
    definition: str
    information_value: float
    # Of its weights of evidence in the logit, before calibration.
    weight: float
    bins: list[BinRecord]


class LeftOutRecord(StoredRecord):
    """An input that the selection dropped."""

    name: str
    information_value: float
    reason: str


class ScorecardRecord(StoredRecord):
    """A firm's total is `starting_points` plus those of its bin of each input. Higher is safer."""

    starting_points: float
    inputs: list[CardInputRecord]
    left_out: list[LeftOutRecord]
    base_score: float
    # Solvent firms for each insolvent one.
    base_odds: float
    points_to_double: float
    # A total at or below it is called insolvent. None if the rule cannot be put in points.
    cutoff: float | None
    # The points include it, unless it is isotonic.
    calibration: Calibration
    # What the card was fitted on.
    rows: int
    failures: int
    # The share of failures that the odds assume: `population_rate`, or else the data's own.
    failure_rate: float
