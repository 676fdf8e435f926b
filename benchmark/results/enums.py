"""The closed sets of words that results are stored with. Add to them, but never change a value."""

from enum import StrEnum


class FolderKind(StrEnum):
    """What a results folder holds."""

    RUN = "run"
    SWEEP = "sweep"
    DESCRIBE = "describe"
    # A run on several data sets, each of which has a folder inside this one.
    ACROSS = "across"
    # A back-test of one model on later firms.
    VALIDATE = "validate"


class RatedBy(StrEnum):
    """What a back-test tests."""

    SAVED_MODEL = "saved_model"
    SCORE = "score"
    # The user's own probability or rating, which the file holds.
    COLUMN = "column"


class Family(StrEnum):
    """The kind of a model. They are listed as the rungs of the ladder, from a formula upwards."""

    SCORE = "score"
    # Our own model that needs no training. It is applied as a score is, but was never published.
    FIXED = "fixed_model"
    # Either of these two, with a cut-off that is learned.
    RECUT = "score_cutoff"
    # A score's ratios as ranks, with equal weights.
    RANKS = "ranks"
    # A score whose weights are fitted again.
    REFITTED = "refit"
    # A learner that sees only one score's ratios.
    RESTRICTED = "learner_on_ratios"
    LEARNER = "learner"
    ENSEMBLE = "ensemble"


AS_STATED_FAMILIES = (Family.SCORE, Family.FIXED)
FORMULA_FAMILIES = (*AS_STATED_FAMILIES, Family.RECUT)
LEARNER_FAMILIES = (Family.LEARNER, Family.ENSEMBLE, Family.RESTRICTED)


class Scheme(StrEnum):
    """How the rows are split into training and test parts."""

    KFOLD = "kfold"
    OUT_OF_TIME = "out_of_time"
    LEAVE_GROUP_OUT = "leave_group_out"


class Calibration(StrEnum):
    """How a fitted model's output becomes a probability."""

    SIGMOID = "sigmoid"
    ISOTONIC = "isotonic"
    NONE = "none"


class Objective(StrEnum):
    """What a search seeks."""

    ROC_AUC = "roc_auc"
    AVERAGE_PRECISION = "average_precision"
    EXPECTED_COST = "expected_cost"

    @property
    def lower_is_better(self) -> bool:
        return self is Objective.EXPECTED_COST


class TrialEnding(StrEnum):
    """How one trial of a search ended."""

    COMPLETE = "complete"
    PRUNED = "pruned"
    FAIL = "fail"


class ColumnKind(StrEnum):
    """How a saved model reads one of the user's columns."""

    NUMBER = "number"
    TEXT = "text"


class Severity(StrEnum):
    """How much an audit finding matters."""

    OK = "ok"
    WARNING = "warning"
