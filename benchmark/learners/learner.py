"""What every learner has in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, Self

import numpy as np
from pydantic import Field, model_validator

from benchmark.arrays import Floats, Ints
from benchmark.settings import Settings


@dataclass(frozen=True)
class Sample:
    """Rows to learn from. Missing cells are NaN, and a category is a column of whole-number codes."""

    X: Floats
    y: Ints
    categorical: tuple[bool, ...]
    weight: Floats | None = None

    def take(self, rows: Ints) -> "Sample":
        return replace(
            self,
            X=self.X[rows],
            y=self.y[rows],
            weight=None if self.weight is None else self.weight[rows],
        )


class Model(Protocol):
    """A fitted model: a dataclass of plain values and arrays, so that it can be saved without pickle."""

    def log_odds(self, X: Floats) -> Floats: ...


class Range(Settings):
    """Where to search for one parameter."""

    low: int | float | None = Field(
        None, description="The lowest value. Whole bounds search whole numbers."
    )
    high: int | float | None = Field(None, description="The highest value.")
    log: bool = Field(False, description="Search on a logarithmic scale.")
    choices: list[Any] | None = Field(
        None, min_length=1, description="Values to choose from; a bare list will do."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_list(cls, given: Any) -> Any:
        return {"choices": given} if isinstance(given, list) else given

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.choices is None and (
            self.low is None or self.high is None or self.low >= self.high
        ):
            raise ValueError("give `low` and a greater `high`, or a list of choices.")
        if self.log and (self.low or 0) <= 0:
            raise ValueError("a logarithmic range must start above 0.")
        return self


@dataclass(frozen=True)
class Learner:
    name: str
    title: str
    parameters: type[Settings]
    # Takes the rows to learn from, held-out training rows (for early stopping), the parameters and a seed.
    fit: Callable[[Sample, Sample, Any, int], Model]
    space: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    # The native library it loads. Some must not share a process on macOS.
    library: str = ""
    # Rough time for one fit, relative to the others, so that long fits start first.
    effort: float = 1.0
    # True: predict with one model fitted on all training rows. False: average the inner folds' models.
    refit: bool = False


def log_odds_of_share(share: Floats) -> Floats:
    """A share of votes can be exactly 0 or 1. It is pulled in a little, which keeps its order."""
    inside = np.clip(np.asarray(share, float), 0, 1) * 0.998 + 0.001
    return np.log(inside / (1 - inside))
