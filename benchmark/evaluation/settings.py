"""The config sections that say how models are fitted and tested."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from benchmark.learners.learner import Range
from benchmark.settings import Settings

Calibration = Literal["sigmoid", "isotonic", "none"]


class Validation(Settings):
    scheme: Literal["kfold", "out_of_time"] = Field(
        "kfold", description="Random folds, or later years as the test."
    )
    folds: int = Field(5, ge=2, le=100, description="Folds of `kfold`.")
    repeats: int = Field(1, ge=1, le=100, description="Repeats of `kfold`, each with new folds.")
    seed: int = Field(0, ge=0, description="Seeds the splits and the learners.")
    test_from: int | None = Field(None, description="The first test year of `out_of_time`.")
    expanding: bool = Field(
        False, description="Test year by year, each time training on all that is known by then."
    )
    inner_folds: int = Field(
        3, ge=2, le=20, description="Folds within a training part, for all that is chosen there."
    )
    max_training_rows: int = Field(
        200_000,
        ge=100,
        description="Past this, a fit keeps the failures and a random share of the solvent rows.",
    )

    @model_validator(mode="after")
    def _fits_the_scheme(self) -> Self:
        if self.scheme == "out_of_time" and self.test_from is None:
            raise ValueError("`out_of_time` needs `test_from`, the first test year.")
        if self.scheme == "out_of_time" and self.repeats > 1:
            raise ValueError("`repeats` is for `kfold`: a split by year is the same every time.")
        if self.scheme == "kfold" and (self.test_from is not None or self.expanding):
            raise ValueError("`test_from` and `expanding` need `scheme: out_of_time`.")
        return self


class Cutoff(Settings):
    """With no key, the cut-off with the lowest sum of the two errors."""

    value: float | None = Field(
        None, gt=0, lt=1, description="A fixed probability. A bare number will do."
    )
    cost_ratio: float | None = Field(
        None, gt=0, description="Lowest cost, if a missed failure costs so many alarms."
    )
    max_type_1_error: float | None = Field(
        None, ge=0, lt=1, description="Miss at most this share of failures."
    )
    max_type_2_error: float | None = Field(
        None, ge=0, lt=1, description="Flag at most this share of solvent firms."
    )

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, given: Any) -> Any:
        return (
            {}
            if given == "learn"
            else {"value": given}
            if isinstance(given, int | float | str)
            else given
        )

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if len(self.model_dump(exclude_none=True)) > 1:
            raise ValueError("give only one rule for the cut-off.")
        return self

    def describe(self) -> str:
        if self.value is not None:
            return f"a probability of {self.value:g}"
        if self.cost_ratio is not None:
            return f"the lowest cost when a missed failure costs {self.cost_ratio:g} false alarms"
        if self.max_type_1_error is not None:
            return f"a type I error of at most {self.max_type_1_error:g}"
        if self.max_type_2_error is not None:
            return f"a type II error of at most {self.max_type_2_error:g}"
        return "the lowest sum of the two errors"


class Tune(Settings):
    trials: int = Field(30, ge=1, description="Trials in all. The first is the defaults.")
    seconds: float | None = Field(
        None, gt=0, description="Start no trial after this long. Results then vary by machine."
    )
    objective: Literal["roc_auc", "average_precision", "expected_cost"] = Field(
        "roc_auc", description="What to seek."
    )
    prune: bool = Field(
        True, description="Drop a trial whose first inner folds are below the median."
    )
    space: dict[str, Range] | None = Field(
        None, description="Parameters and their ranges, in place of the default space."
    )

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("seconds") and "trials" not in given:
            return given | {"trials": 100_000}
        return {} if given is True else {"trials": given} if isinstance(given, int) else given


class Rules(Settings):
    """How a fitted model's output becomes a probability and a verdict."""

    cutoff: Cutoff = Field(
        default_factory=Cutoff, description="How learners choose their cut-off on training rows."
    )
    calibration: Calibration = Field(
        "sigmoid", description="How learners' probabilities are calibrated in the fold."
    )
    cost_ratio: float | None = Field(
        None,
        gt=0,
        description="False alarms that one missed failure costs. Default: that of `cutoff`, else 10.",
    )
    population_rate: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The population's failure rate, if the sample's is not like it.",
    )

    @property
    def cost(self) -> float:
        return self.cost_ratio or self.cutoff.cost_ratio or 10.0
