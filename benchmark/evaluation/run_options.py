"""The config keys that say how rows are split, and how an output becomes a verdict."""

from contextlib import suppress
from typing import Literal, Self

from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from benchmark.results.enums import Calibration, Scheme
from benchmark.section import Section

_MOST_REPEATS = 100
# For `repeats: auto`: under so many failures, so many repeats. With few failures, which firms
# share a fold can decide which learner wins.
_AUTO_REPEATS = {150: 10, 500: 5}
_DEFAULT_COST_RATIO = 10.0


# The `validation` section of a config.


class Validation(Section):
    """How the rows are split for testing."""

    scheme: Scheme = Field(
        Scheme.KFOLD,
        description="What is tested: random folds, later years, or each group in turn.",
    )
    folds: int = Field(5, ge=2, le=100, description="Folds of `kfold`.")
    repeats: int | Literal["auto"] = Field(
        1,
        description="Repeats of `kfold`, each with new folds. "
        "`auto` is 10 under 150 insolvent firms, 5 under 500, and else 1.",
    )
    seed: int = Field(0, ge=0, description="Seeds the splits and the learners.")
    test_from: int | None = Field(None, description="The first test year of `out_of_time`.")
    expanding: bool = Field(
        False, description="Test year by year, each time training on all that is known by then."
    )
    group: str | None = Field(
        None, description="For `leave_group_out`: the column of the sector, region or country."
    )
    inner_folds: int = Field(
        3, ge=2, le=20, description="Folds within a training part, for all that is chosen there."
    )
    max_training_rows: int = Field(
        200_000,
        ge=100,
        description="Past this, a fit keeps the failures and a random share of the solvent rows.",
    )

    def repeats_for(self, failures: int) -> int:
        """The number of repeats, for data with so many insolvent firms."""
        if self.repeats != "auto":
            return self.repeats
        if self.scheme is Scheme.KFOLD:
            for limit, repeats in _AUTO_REPEATS.items():
                if failures < limit:
                    return repeats
        return 1

    @field_validator("repeats", mode="wrap")
    @classmethod
    def _a_count_or_auto(cls, given: object, read: ValidatorFunctionWrapHandler) -> int | str:
        with suppress(ValidationError):
            repeats: int | str = read(given)
            if isinstance(repeats, str) or 1 <= repeats <= _MOST_REPEATS:
                return repeats
        raise ValueError(
            f"should be a whole number from 1 to {_MOST_REPEATS}, or `auto`, but got {given!r}."
        )

    @model_validator(mode="after")
    def _fits_the_scheme(self) -> Self:
        if self.scheme is Scheme.OUT_OF_TIME and self.test_from is None:
            raise ValueError("`out_of_time` needs `test_from`, the first test year.")
        if self.scheme is Scheme.LEAVE_GROUP_OUT and self.group is None:
            raise ValueError("`leave_group_out` needs `group`, the column of the groups.")
        if self.scheme is not Scheme.LEAVE_GROUP_OUT and self.group is not None:
            raise ValueError("`group` needs `scheme: leave_group_out`.")
        if self.scheme is not Scheme.KFOLD and self.repeats not in (1, "auto"):
            raise ValueError("`repeats` is for `kfold`: other splits are the same every time.")
        if self.scheme is not Scheme.OUT_OF_TIME and (self.test_from is not None or self.expanding):
            raise ValueError("`test_from` and `expanding` need `scheme: out_of_time`.")
        return self


# The config keys that turn a fitted model's output into a probability and a verdict.


class Cutoff(Section):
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
    def _shorthand(cls, given: object) -> object:
        if given == "learn":
            return {}
        if isinstance(given, int | float | str):
            return {"value": given}
        return given

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        rules = self.model_dump(exclude_none=True)
        if len(rules) > 1:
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


class Rules(Section):
    """How a fitted model's output becomes a probability and a verdict."""

    cutoff: Cutoff = Field(
        default_factory=Cutoff, description="How learners choose their cut-off on training rows."
    )
    calibration: Calibration = Field(
        Calibration.SIGMOID, description="How learners' probabilities are calibrated in the fold."
    )
    cost_ratio: float | None = Field(
        None,
        gt=0,
        description="False alarms that one missed failure costs. "
        "Default: that of `cutoff`, else 10.",
    )
    population_rate: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The population's failure rate, if the sample's is not like it.",
    )

    @property
    def cost(self) -> float:
        """How many false alarms cost as much as one missed failure."""
        return self.cost_ratio or self.cutoff.cost_ratio or _DEFAULT_COST_RATIO
