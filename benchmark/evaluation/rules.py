"""The config keys that turn a fitted model's output into a probability and a verdict."""

from typing import Self

from pydantic import Field, model_validator

from benchmark.results.enums import Calibration
from benchmark.section import Section

_DEFAULT_COST_RATIO = 10.0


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
