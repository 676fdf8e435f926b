"""The `validation` section of a config."""

from typing import Self

from pydantic import Field, model_validator

from benchmark.results.enums import Scheme
from benchmark.section import Section


class Validation(Section):
    """How the rows are split for testing."""

    scheme: Scheme = Field(Scheme.KFOLD, description="Random folds, or later years as the test.")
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
        if self.scheme is Scheme.OUT_OF_TIME and self.test_from is None:
            raise ValueError("`out_of_time` needs `test_from`, the first test year.")
        if self.scheme is Scheme.OUT_OF_TIME and self.repeats > 1:
            raise ValueError("`repeats` is for `kfold`: a split by year is the same every time.")
        if self.scheme is Scheme.KFOLD and (self.test_from is not None or self.expanding):
            raise ValueError("`test_from` and `expanding` need `scheme: out_of_time`.")
        return self
