"""A learner's search space, checked before anything is fitted."""

from math import log
from typing import Any

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.rules import Rules
from benchmark.learners.imported import ImportedParameters, build_classifier
from benchmark.learners.learner import Range
from benchmark.tuning.options import Tune


def with_values(parameters: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    """The parameters with a trial's values put in."""
    return parameters | (
        {"params": parameters["params"] | values} if "classifier" in parameters else values
    )


def plan_search(entry: Entry, tune: Tune, rules: Rules) -> dict[str, Any]:
    """The search in plain values: its budget, its objective, and each parameter's range and default."""
    assert entry.learner is not None and entry.parameters is not None
    place, own = f"models.{entry.name}.tune.space", entry.parameters.model_dump()
    imported = isinstance(entry.parameters, ImportedParameters)
    defaults = build_classifier(entry.parameters).get_params(deep=False) if imported else own  # type: ignore[arg-type]
    # A parameter that the user has set stays as set, unless their own space names it.
    ranges = tune.space or {
        name: Range.parse(r) for name, r in entry.learner.space.items() if name not in entry.given
    }
    if not ranges:
        raise InputError(
            f"{place}: there is nothing to search. Name the parameters and their ranges."
        )
    space = {}
    for name, bounds in ranges.items():
        if name not in defaults:
            raise InputError(
                f"{place}: {entry.name} has no parameter {name!r}. {nearest(name, defaults)}"
            )
        default, values = defaults[name], bounds.choices or [bounds.low, bounds.high]
        if any(isinstance(value, list | dict | tuple) for value in (*values, default)):
            raise InputError(f"{place}.{name}: only single numbers or words can be searched.")
        for value in values:
            entry.learner.parameters.parse(with_values(own, {name: value}), place)
        if bounds.choices:
            space[name] = {
                "choices": list(dict.fromkeys([*bounds.choices, default])),
                "default": default,
            }
        else:
            whole = not isinstance(default, float) and all(
                isinstance(value, int) for value in values
            )
            space[name] = bounds.model_dump(exclude={"choices"}) | {
                "whole": whole,
                "default": default,
            }
    costs = (
        {"cost_ratio": rules.cost, "rate": rules.population_rate}
        if tune.objective == "expected_cost"
        else {}
    )
    return tune.model_dump() | {"space": space} | costs


def edge_warnings(space: dict[str, Any], best: dict[str, Any]) -> list[str]:
    """Best values in the outer twentieth of their range."""
    warnings = []
    for name, value in best.items():
        bounds = space[name]
        if "choices" in bounds or not bounds["low"] <= value <= bounds["high"]:
            continue
        scale = log if bounds["log"] else float
        position = (scale(value) - scale(bounds["low"])) / (
            scale(bounds["high"]) - scale(bounds["low"])
        )
        side = "low" if position <= 0.05 else "high" if position >= 0.95 else None
        if side:
            warnings.append(
                f"{name} = {value:.4g} is at the {side} edge of its range ({bounds['low']:g} to {bounds['high']:g}); "
                "a wider range, if the parameter allows one, may do better."
            )
    return warnings
