"""A learner's search space, checked before anything is fitted."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from benchmark.errors import InputError, nearest
from benchmark.learners.imported import ImportedParameters, build_classifier
from benchmark.learners.learner import Learner, Range
from benchmark.section import Section

# A best value within this share of its range from one end is at the edge.
_EDGE = 0.05

# A learner's parameters by name. Each learner has its own, of its own types.
Parameters = dict[str, Any]
# What Optuna can store as one value of a parameter.
Choice = bool | int | float | str | None


@dataclass(frozen=True)
class Choices:
    """A parameter that takes one of a few values."""

    values: list[Choice]
    default: Choice


@dataclass(frozen=True)
class Interval:
    """A parameter that takes any number between two bounds."""

    low: float
    high: float
    log: bool
    whole: bool
    # It may lie outside the bounds, or be no number at all.
    default: Choice

    @property
    def default_as_point(self) -> float | None:
        """The default, if the bounds can be widened to hold it."""
        if not isinstance(self.default, int | float):
            return None
        if self.log and self.default <= 0:
            return None
        return self.default

    def widened_to(self, point: float) -> "Interval":
        return replace(self, low=min(self.low, point), high=max(self.high, point))

    def position_of(self, value: float) -> float:
        """From 0 at the low bound to 1 at the high one."""
        low = self._on_scale(self.low)
        high = self._on_scale(self.high)
        return (self._on_scale(value) - low) / (high - low)

    def _on_scale(self, value: float) -> float:
        if self.log:
            return math.log(value)
        return value


Space = dict[str, Choices | Interval]


def with_values(parameters: Parameters, values: Parameters) -> Parameters:
    """The parameters with a trial's values put in."""
    # An imported classifier keeps its own parameters under `params`.
    if "classifier" in parameters:
        arguments = parameters["params"] | values
        return parameters | {"params": arguments}
    return parameters | values


def search_space(
    model: str,
    learner: Learner,
    parameters: Section,
    users_ranges: dict[str, Range] | None,
    set_by_user: Collection[str],
) -> Space:
    """The user's ranges, or else the learner's own for the parameters that the user has not set."""
    place = f"models.{model}.tune.space"
    ranges = users_ranges or _default_ranges(learner, set_by_user)
    if not ranges:
        raise InputError(
            f"{place}: there is nothing to search. Name the parameters and their ranges."
        )

    defaults = _defaults(parameters)
    space: Space = {}
    for name, bounds in ranges.items():
        if name not in defaults:
            raise InputError(
                f"{place}: {model} has no parameter {name!r}. {nearest(name, defaults)}"
            )
        _require_searchable(name, bounds, defaults[name], place)
        _require_accepted(name, bounds, parameters, place)
        space[name] = _dimension(bounds, defaults[name])
    return space


def _default_ranges(learner: Learner, set_by_user: Collection[str]) -> dict[str, Range]:
    return {name: bounds for name, bounds in learner.space.items() if name not in set_by_user}


def _defaults(parameters: Section) -> Parameters:
    if isinstance(parameters, ImportedParameters):
        return build_classifier(parameters).get_params(deep=False)
    return parameters.model_dump()


def _written_values(bounds: Range) -> list[object]:
    return bounds.choices or [bounds.low, bounds.high]


def _require_searchable(name: str, bounds: Range, default: object, place: str) -> None:
    for value in [*_written_values(bounds), default]:
        if isinstance(value, list | dict | tuple):
            raise InputError(f"{place}.{name}: only single numbers or words can be searched.")


def _require_accepted(name: str, bounds: Range, parameters: Section, place: str) -> None:
    """Raise if the learner would refuse one of the choices or bounds."""
    for value in _written_values(bounds):
        tried = with_values(parameters.model_dump(), {name: value})
        parameters.parse(tried, place)


def _dimension(bounds: Range, default: Choice) -> Choices | Interval:
    if bounds.choices:
        # The first trial takes the default, so it must be among the choices.
        each_once = dict.fromkeys([*bounds.choices, default])
        return Choices(list(each_once), default)

    assert bounds.low is not None and bounds.high is not None
    has_whole_bounds = isinstance(bounds.low, int) and isinstance(bounds.high, int)
    whole = has_whole_bounds and not isinstance(default, float)
    return Interval(bounds.low, bounds.high, bounds.log, whole, default)


def edge_warnings(space: Space, best: Parameters) -> list[str]:
    """A sentence for each best value that is at the edge of its range."""
    warnings = []
    for name, value in best.items():
        interval = space[name]
        if isinstance(interval, Choices):
            continue
        if side := _edge_at(value, interval):
            warnings.append(
                f"{name} = {value:.4g} is at the {side} edge of its range ({interval.low:g} to "
                f"{interval.high:g}); a wider range, if the parameter allows one, may do better."
            )
    return warnings


def _edge_at(value: float, interval: Interval) -> str | None:
    """The word for the edge that the value lies at, if it lies at one."""
    # The default, or a trial from before the range was changed, may lie outside.
    if not interval.low <= value <= interval.high:
        return None
    position = interval.position_of(value)
    if position <= _EDGE:
        return "low"
    if position >= 1 - _EDGE:
        return "high"
    return None
