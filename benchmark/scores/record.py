"""What is known of one published score, and how its value is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.errors import InputError, nearest

Link = Literal["logit", "probit"]
Rule = Literal["<", "<=", ">", ">="]
_COMPARE = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


@dataclass(frozen=True)
class Term:
    weight: float
    expression: str
    # A short name, where the expression is too long to read.
    label: str = ""
    # For a value that is handed in ready-made; the expression applies the cap itself.
    at_most: float = np.inf

    @property
    def name(self) -> str:
        return self.label or self.expression


@dataclass(frozen=True)
class Zone:
    """Values up to `upper`, which belongs to the zone unless the rule is '<'."""

    name: str
    rule: Literal["<", "<="] = "<="
    upper: float = np.inf


@dataclass(frozen=True)
class Score:
    name: str
    title: str
    source: str
    evidence: str
    terms: tuple[Term, ...]
    constant: float = 0.0
    # A firm is called insolvent when `value <rule> cutoff`; without a cut-off the rule still gives the direction.
    rule: Rule = "<"
    cutoff: float | None = None
    cutoff_on_probability: bool = False
    link: Link | None = None
    zones: tuple[Zone, ...] = ()
    ratings: tuple[Zone, ...] = ()
    # A further zone for firms that stay in the top one for this many years running.
    streak: tuple[str, int] | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    # Other published coefficients: the constant, then a weight for each term.
    coefficient_sets: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    # False where only the variables are known, so that the score can only be refitted.
    has_weights: bool = True
    is_users: bool = False
    notes: tuple[str, ...] = ()
    misprints: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()

    @property
    def direction(self) -> int:
        """+1 if a higher value is riskier, -1 if it is safer."""
        return 1 if self.rule.startswith(">") else -1

    @property
    def cutoff_value(self) -> float | None:
        """The cut-off on the scale of the raw value."""
        if self.cutoff is None or not self.cutoff_on_probability:
            return self.cutoff
        from scipy.special import logit, ndtri

        return float((ndtri if self.link == "probit" else logit)(self.cutoff))

    @property
    def bands(self) -> tuple[Zone, ...]:
        """The published zones, or else the two sides of the cut-off."""
        if self.zones or self.cutoff_value is None:
            return self.zones
        low, high = ("distress", "safe")[:: -self.direction]
        return Zone(low, "<" if self.rule in {"<", ">="} else "<=", self.cutoff_value), Zone(high)

    @property
    def options(self) -> list[str]:
        sets = ["coefficients"] if self.coefficient_sets else []
        return ["cutoff", *self.parameters, *sets, *(["link"] if self.link else [])]

    def probability(self, value: Floats) -> Floats | None:
        if self.link is None:
            return None
        from scipy.special import expit, ndtr

        return (ndtr if self.link == "probit" else expit)(value)

    def verdict(self, value: Floats) -> Floats:
        """1 for insolvent, 0 for solvent, NaN where the value is undefined or no cut-off is known."""
        if self.cutoff_value is None:
            return np.full(len(value), np.nan)
        return np.where(np.isnan(value), np.nan, _COMPARE[self.rule](value, self.cutoff_value))

    def with_options(self, options: Mapping[str, Any]) -> "Score":
        """The score with another cut-off, link, coefficient set or parameter."""
        score = self
        for key, given in options.items():
            if key not in self.options:
                raise InputError(f"{self.name} has no option {key!r}. {nearest(key, self.options)}")
            if key == "coefficients":
                constant, *weights = self.coefficient_sets[
                    _one_of(key, given, list(self.coefficient_sets))
                ]
                terms = tuple(
                    replace(t, weight=w) for t, w in zip(self.terms, weights, strict=True)
                )
                score = replace(score, constant=constant, terms=terms)
            elif key == "link":
                score = replace(score, link=_one_of(key, given, ["logit", "probit"]))
            elif key == "cutoff":
                bounds = (0, 1) if self.cutoff_on_probability else (-np.inf, np.inf)
                score = replace(score, cutoff=_number(key, given, *bounds))
            else:
                score = replace(
                    score, parameters={**score.parameters, key: _number(key, given, 0, 1)}
                )
        return score


def _one_of(key: str, given: Any, allowed: list[str]) -> Any:
    if given not in allowed:
        raise InputError(f"{key} cannot be {given!r}. {nearest(given, allowed)}")
    return given


def _number(key: str, given: Any, low: float, high: float) -> float:
    if (
        isinstance(given, bool)
        or not isinstance(given, int | float | np.number)
        or not low < given < high
    ):
        kind = "a fraction between 0 and 1" if high == 1 else "a number"
        raise InputError(f"{key} must be {kind}, written with a decimal point, but got {given!r}.")
    return float(given)


def zone_codes(zones: tuple[Zone, ...], value: Floats) -> Ints:
    """The position in `zones` of each value, and -1 where there is none."""
    codes = np.zeros(len(value), np.int8)
    for zone in zones[:-1]:
        codes += value >= zone.upper if zone.rule == "<" else value > zone.upper
    codes[np.isnan(value) | (not zones)] = -1
    return codes


def terms(*pairs: tuple[Any, ...]) -> tuple[Term, ...]:
    return tuple(Term(*pair) for pair in pairs)


def three_zones(distress_below: float, grey_to: float) -> tuple[Zone, ...]:
    return Zone("distress", "<", distress_below), Zone("grey", "<=", grey_to), Zone("safe")


SEVERAL_SOURCES = "A: several independent secondary sources agree"
REGIONAL_ONLY = "B: known only from the regional studies"
EQUITY_RULE = "A firm whose equity is zero or negative is left unscored, since a ratio over negative equity has the wrong sign."
