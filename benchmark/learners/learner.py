"""What every learner has in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from typing import Any, Protocol, Self

import numpy as np
from pydantic import Field, model_validator

from benchmark.arrays import Floats, Ints
from benchmark.section import Section

# Each call to a model has a fixed cost, so several inputs are tried in one call, up to this size.
_CELLS_IN_ONE_CALL = 2_000_000


@dataclass(frozen=True)
class Sample:
    """Rows to learn from. Missing cells are NaN, and a category is a column of whole numbers."""

    X: Floats
    y: Ints
    # For each column: is it a category?
    categorical: tuple[bool, ...]
    weight: Floats | None = None
    # For each column: 1 if a higher value is riskier, -1 if it is safer, and 0 if that is open.
    # Empty if nothing is known of any column.
    directions: tuple[int, ...] = ()

    def direction_of(self, column: int) -> int:
        return self.directions[column] if self.directions else 0

    @property
    def number_columns(self) -> list[int]:
        return [column for column, is_category in enumerate(self.categorical) if not is_category]

    @property
    def category_columns(self) -> list[int]:
        return [column for column, is_category in enumerate(self.categorical) if is_category]

    def take(self, rows: Ints) -> "Sample":
        weight = None if self.weight is None else self.weight[rows]
        return replace(self, X=self.X[rows], y=self.y[rows], weight=weight)


class Model(Protocol):
    """A fitted model: a dataclass of plain values and arrays, so that saving it needs no pickle."""

    def log_odds(self, X: Floats) -> Floats:
        """The log-odds of insolvency for each row."""


class Range(Section):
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
    def _from_list(cls, given: object) -> object:
        if isinstance(given, list):
            return {"choices": given}
        return given

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        has_bounds = self.low is not None and self.high is not None and self.low < self.high
        if self.choices is None and not has_bounds:
            raise ValueError("give `low` and a greater `high`, or a list of choices.")

        starts_above_zero = self.low is not None and self.low > 0
        if self.log and not starts_above_zero:
            raise ValueError("a logarithmic range must start above 0.")
        return self


@dataclass(frozen=True)
class Learner:
    """A way to fit a model, with all that the rest of the package needs to know of it."""

    name: str
    title: str
    parameters: type[Section]
    # Takes the rows to learn from, held-out training rows (for early stopping), the parameters
    # and a seed. It uses one thread, and imports its library only when it is called.
    fit: Callable[[Sample, Sample, Any, int], Model]
    # The classes that `fit` returns, each under its tag in a saved model. The tags and the classes'
    # field names are part of the saved-model format: add to them, never rename.
    saved_as: Mapping[str, type]
    # What a report calls it, in a word or two. Without one, a model goes by its name.
    short_title: str = ""
    # The parameters that tuning searches by default.
    space: Mapping[str, Range] = field(default_factory=dict)
    # The native library it loads. Some must not share a process on macOS.
    library: str = ""
    # The optional extra of our package that installs that library, if it is not always there.
    extra: str = ""
    # Rough time for one fit, relative to the others, so that long fits start first.
    effort: float = 1.0
    # True: predict with one model fitted on all training rows.
    # False: average the models of the inner folds.
    refit: bool = False
    # Whether it finds interactions and bends by itself. The verdict sets these against the logit.
    non_linear: bool = False

    @property
    def why_unavailable(self) -> str | None:
        """Set if it cannot be fitted on this machine. An Intel Mac has no torch, for one."""
        if not self.library or find_spec(self.library):
            return None
        reason = f"it needs the package {self.library}, which is not installed"
        if self.extra:
            target = f'".[{self.extra}]"'
            reason += (
                f". In the folder of insolbench, run pip install {target}, or repeat your uv "
                f"install command with {target} in place of the dot"
            )
        return reason


def log_odds_of_share(share: Floats) -> Floats:
    """A share of votes can be exactly 0 or 1. It is pulled in a little, which keeps its order."""
    share = np.clip(np.asarray(share, float), 0, 1)
    inside = share * 0.998 + 0.001
    return np.log(inside / (1 - inside))


# How much each input matters to a model's prediction, whatever kind of model it is.


def input_effects(model: Model, X: Floats, typical: Floats) -> Floats:
    """For each row and input: how far the log-odds would fall if that input alone were typical."""
    row_count, input_count = X.shape
    inputs_in_one_call = max(1, _CELLS_IN_ONE_CALL // max(X.size, 1))
    actual = model.log_odds(X)

    effects = np.empty((row_count, input_count))
    for start in range(0, input_count, inputs_in_one_call):
        columns = range(start, min(start + inputs_in_one_call, input_count))
        if_typical = _log_odds_if_typical(model, X, typical, columns)
        effects[:, columns] = (actual - if_typical).T
    return effects


def _log_odds_if_typical(model: Model, X: Floats, typical: Floats, columns: range) -> Floats:
    """A line for each of the columns: the log-odds of all rows with that column made typical."""
    row_count, input_count = X.shape
    copies = np.tile(X, (len(columns), 1, 1))
    for copy, column in zip(copies, columns, strict=True):
        copy[:, column] = typical[column]
    log_odds = model.log_odds(copies.reshape(-1, input_count))
    return log_odds.reshape(len(columns), row_count)
