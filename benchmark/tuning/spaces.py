"""A learner's search space, checked before anything is fitted."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from benchmark.errors import InputError, nearest
from benchmark.learners.imported import ImportedParameters, build_classifier
from benchmark.learners.learner import Learner, Range
from benchmark.section import Section

# A best value within this share of its range from one end is at the edge.
_EDGE = 0.05


@dataclass(frozen=True)
class Choices:
    """A parameter that takes one of a few values."""

    values: list[Any]
    default: Any


@dataclass(frozen=True)
class Interval:
    """A parameter that takes any number between two bounds."""

    low: float
    high: float
    log: bool
    whole: bool
    # It may lie outside the bounds, or be no number at all.
    default: Any

    @property
    def default_is_a_point(self) -> bool:
        """Whether the bounds can be widened to hold the default."""
        if not isinstance(self.default, int | float):
            return False
        return self.default > 0 or not self.log

    def position_of(self, value: float) -> float:
        """From 0 at the low bound to 1 at the high one."""
        scale = math.log if self.log else float
        return (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))


Space = dict[str, Choices | Interval]


def with_values(parameters: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    """The parameters with a trial's values put in."""
    if "classifier" in parameters:
        return parameters | {"params": parameters["params"] | values}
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
    ranges = users_ranges or {
        name: Range.parse(given) for name, given in learner.space.items() if name not in set_by_user
    }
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
        values = bounds.choices or [bounds.low, bounds.high]
        if any(isinstance(value, list | dict | tuple) for value in (*values, defaults[name])):
            raise InputError(f"{place}.{name}: only single numbers or words can be searched.")
        for value in values:
            # Raises if the learner would refuse the value.
            learner.parameters.parse(with_values(parameters.model_dump(), {name: value}), place)
        space[name] = _dimension(bounds, defaults[name])
    return space


def _defaults(parameters: Section) -> dict[str, Any]:
    if isinstance(parameters, ImportedParameters):
        return build_classifier(parameters).get_params(deep=False)
    return parameters.model_dump()


def _dimension(bounds: Range, default: Any) -> Choices | Interval:
    if bounds.choices:
        return Choices(list(dict.fromkeys([*bounds.choices, default])), default)
    assert bounds.low is not None and bounds.high is not None
    has_whole_bounds = isinstance(bounds.low, int) and isinstance(bounds.high, int)
    whole = has_whole_bounds and not isinstance(default, float)
    return Interval(bounds.low, bounds.high, bounds.log, whole, default)


def edge_warnings(space: Space, best: dict[str, Any]) -> list[str]:
    """A sentence for each best value that is at the edge of its range."""
    warnings = []
    for name, value in best.items():
        interval = space[name]
        if isinstance(interval, Choices) or not interval.low <= value <= interval.high:
            continue
        position = interval.position_of(value)
        if _EDGE < position < 1 - _EDGE:
            continue
        side = "low" if position <= _EDGE else "high"
        warnings.append(
            f"{name} = {value:.4g} is at the {side} edge of its range ({interval.low:g} to "
            f"{interval.high:g}); a wider range, if the parameter allows one, may do better."
        )
    return warnings
