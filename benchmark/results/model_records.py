"""What is recorded of each model: in run.json, and with a saved model."""

from typing import Any, NamedTuple

from benchmark.results.enums import Calibration, Family, Objective, TrialEnding
from benchmark.results.stored_record import StoredRecord

# What run.json says of a scorecard: its points table, from the fit on all rows.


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


# What run.json says of each model that gave predictions.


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
    # Whether the user wrote the formula. Older folders lack the key, so read `is_users`.
    written_by_user: bool | None = None
    # Older folders lack these too. Its name in the catalogue, and each weight's arithmetic.
    score: str | None = None
    terms: dict[str, str] | None = None
    link: str | None = None
    # How the value is compared with the cut-off, as in "<=".
    insolvent_if: str | None = None
    cutoff_probability: float | None = None
    is_cutoff_learned: bool | None = None
    # Only for our own model: each term's values with their points.
    curves: dict[str, list[tuple[float, float]]] | None = None

    @property
    def is_ours(self) -> bool:
        return self.curves is not None

    @property
    def has_fixed_cutoff(self) -> bool:
        if self.is_cutoff_learned is None:
            # In older folders, only the text tells.
            return not self.cutoff_rule.startswith("learned")
        return not self.is_cutoff_learned

    @property
    def is_users(self) -> bool:
        if self.written_by_user is None:
            # In older folders, only the text in place of a citation tells.
            return self.source == "the config"
        return self.written_by_user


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
    # The learner's name in the catalogue, or an imported classifier's path. An ensemble has none.
    # Older folders lack the key, so call `learner_of`.
    learner: str | None = None
    # Whether that learner is known to be non-linear. In older folders, call `is_non_linear`.
    non_linear: bool | None = None
    # Only for a scorecard.
    scorecard: ScorecardRecord | None = None

    @property
    def inputs(self) -> set[str]:
        return set(self.importance)

    def learner_of(self, model_name: str) -> str:
        """What the model was fitted with, whatever its name and its inputs."""
        if self.learner is None:
            # In older folders, only a name such as mlp or mlp_on_altman_z tells.
            return model_name.partition("_on_")[0]
        return self.learner

    def is_non_linear(self, model_name: str) -> bool:
        if self.non_linear is None:
            return self.learner_of(model_name) in ("random_forest", "xgboost", "mlp")
        return self.non_linear


# What run.json says of a sweep's searches.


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


# What is known of a model from the time it was developed, for a later back-test.


class Development(StoredRecord):
    """Stored within a saved model. Whatever is not known is None, and is then not tested."""

    # These keys of `data`, as the training firms were read.
    label: dict[str, Any] | None = None
    horizon: int | None = None
    years_before: int | None = None
    firm: str | None = None
    year: str | None = None
    where: str | None = None

    # The latest year of a training statement.
    last_year: int | None = None

    # From the test predictions of the run that made the model, with the 95% interval.
    roc_auc: float | None = None
    roc_auc_low: float | None = None
    roc_auc_high: float | None = None
    # How many rows those predictions were for, and the share of them in each grade.
    rows: int | None = None
    grade_shares: dict[str, float] | None = None

    # The same for the saved model itself, on the rows that it was trained on.
    training_rows: int | None = None
    training_grade_shares: dict[str, float] | None = None
