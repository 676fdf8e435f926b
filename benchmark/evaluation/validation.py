"""The `validation` section of a config."""

from contextlib import suppress
from typing import Literal, Self

from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from benchmark.results.enums import Scheme
from benchmark.section import Section

_MOST_REPEATS = 100
# For `repeats: auto`: under so many failures, so many repeats. With few failures, which firms
# share a fold can decide which learner wins.
_AUTO_REPEATS = {150: 10, 500: 5}


class Validation(Section):
    """How the rows are split for testing."""

    scheme: Scheme = Field(Scheme.KFOLD, description="Random folds, or later years as the test.")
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
        if self.scheme is Scheme.OUT_OF_TIME and self.repeats not in (1, "auto"):
            raise ValueError("`repeats` is for `kfold`: a split by year is the same every time.")
        if self.scheme is Scheme.KFOLD and (self.test_from is not None or self.expanding):
            raise ValueError("`test_from` and `expanding` need `scheme: out_of_time`.")
        return self
