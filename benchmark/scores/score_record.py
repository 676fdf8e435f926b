"""What is known of one published score, and how its value is read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from benchmark.arrays import Floats
from benchmark.errors import InputError, nearest
from benchmark.scores.zones import Rule, Zone


class Link(StrEnum):
    """How a score's value becomes a probability of insolvency."""

    LOGIT = "logit"
    PROBIT = "probit"

    def probability(self, value: Floats) -> Floats:
        from scipy.special import expit, ndtr

        return ndtr(value) if self is Link.PROBIT else expit(value)

    def value_at(self, probability: float) -> float:
        from scipy.special import logit, ndtri

        return float(ndtri(probability) if self is Link.PROBIT else logit(probability))


@dataclass(frozen=True)
class Term:
    """A weight, and the ratio or arithmetic that it multiplies."""

    weight: float
    expression: str
    # A short name, where the expression is too long to read.
    label: str = ""
    # A cap for a value that is handed in ready-made. The expression applies the cap itself.
    at_most: float = np.inf
    # In place of the weight: values of the ratio with their points, joined by straight lines.
    curve: tuple[tuple[float, float], ...] = ()

    @property
    def name(self) -> str:
        return self.label or self.expression

    def contribution(self, ratio: Floats) -> Floats:
        if not self.curve:
            return self.weight * ratio
        values, points = zip(*self.curve, strict=True)
        return np.where(np.isfinite(ratio), np.interp(ratio, values, points), np.nan)


@dataclass(frozen=True)
class Coefficients:
    """One published set of a score's coefficients, with a weight for each term."""

    constant: float
    weights: tuple[float, ...]


@dataclass(frozen=True)
class Streak:
    """A further zone, for firms that stay in the top one for some years running."""

    zone: str
    years: int


@dataclass(frozen=True)
class Score:
    """A constant plus a weighted sum of ratios, with its cut-off, zones and sources."""

    name: str
    title: str
    source: str
    # How well the formula is confirmed.
    evidence: str
    terms: tuple[Term, ...]
    # What a report calls it, in a word or two. A user's formula has none, and goes by its name.
    short_title: str = ""
    constant: float = 0.0
    # A firm is called insolvent when `value <rule> cutoff`.
    # Without a cut-off, the rule still says which side is risky.
    rule: Rule = Rule.BELOW
    cutoff: float | None = None
    cutoff_on_probability: bool = False
    link: Link | None = None
    zones: tuple[Zone, ...] = ()
    ratings: tuple[Zone, ...] = ()
    streak: Streak | None = None
    # Fractions that the terms name and the user may set, each with its default.
    parameters: Mapping[str, float] = field(default_factory=dict)
    coefficient_sets: Mapping[str, Coefficients] = field(default_factory=dict)
    # False where only the variables are known, so that the score can only be refitted.
    has_weights: bool = True
    # True for a formula from the user's config.
    is_users: bool = False
    # For a model of our own: the built-in data sets that it learned from.
    fitted_to: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    # Wrong versions that are found in print.
    misprints: tuple[str, ...] = ()
    # What this project decided where the sources are silent.
    choices: tuple[str, ...] = ()

    @property
    def is_ours(self) -> bool:
        """If so, it is no published score, and no verdict on those rests on it."""
        return bool(self.fitted_to)

    def why_not_on(self, dataset: str | None) -> str:
        """Empty unless a test on this built-in data set would flatter it."""
        if dataset in self.fitted_to:
            return "it was fitted to this data set, so a test on it would not be fair"
        return ""

    @property
    def higher_is_riskier(self) -> bool:
        return self.rule in (Rule.ABOVE, Rule.AT_LEAST)

    @property
    def direction(self) -> int:
        """+1 if a higher value is riskier, -1 if it is safer."""
        return 1 if self.higher_is_riskier else -1

    @property
    def cutoff_value(self) -> float | None:
        """The cut-off on the scale of the raw value."""
        if self.cutoff is not None and self.cutoff_on_probability and self.link:
            return self.direction * self.link.value_at(self.cutoff)
        return self.cutoff

    @property
    def bands(self) -> tuple[Zone, ...]:
        """The published zones, or else the two sides of the cut-off."""
        cutoff = self.cutoff_value
        if self.zones or cutoff is None:
            return self.zones

        cutoff_is_in_upper_band = self.rule in (Rule.BELOW, Rule.AT_LEAST)
        lower_rule = Rule.BELOW if cutoff_is_in_upper_band else Rule.AT_MOST
        if self.higher_is_riskier:
            return Zone("safe", lower_rule, cutoff), Zone("distress")
        return Zone("distress", lower_rule, cutoff), Zone("safe")

    @property
    def numbers(self) -> dict[str, float]:
        """The constant, each term's weight and each parameter, as a run records them."""
        weights = {term.name: term.weight for term in self.terms}
        return {"constant": self.constant, **weights, **self.parameters}

    @property
    def options(self) -> list[str]:
        """The keys that `with_options` takes."""
        options = ["cutoff", *self.parameters]
        if self.coefficient_sets:
            options.append("coefficients")
        if self.link:
            options.append("link")
        return options

    def weighted_sum(self, ratios: Iterable[Floats]) -> Floats:
        """The value, from a column for each term. It is NaN where it is not finite."""
        total = np.asarray(self.constant, float)
        with np.errstate(all="ignore"):
            for term, ratio in zip(self.terms, ratios, strict=True):
                total = total + term.contribution(ratio)
        total[np.isinf(total)] = np.nan
        return total

    def probability(self, value: Floats) -> Floats | None:
        if self.link is None:
            return None
        return self.link.probability(self.direction * value)

    def verdict(self, value: Floats) -> Floats:
        """1 for insolvent and 0 for solvent. NaN if the value is undefined or has no cut-off."""
        cutoff = self.cutoff_value
        if cutoff is None:
            return np.full(len(value), np.nan)
        is_insolvent = self.rule.holds(value, cutoff)
        return np.where(np.isnan(value), np.nan, is_insolvent)

    def with_options(self, options: Mapping[str, object]) -> "Score":
        """The score with another cut-off, link, coefficient set or parameter."""
        score = self
        for key, given in options.items():
            score = score._with_option(key, given)
        return score

    def _with_option(self, key: str, given: object) -> "Score":
        if key not in self.options:
            raise InputError(f"{self.name} has no option {key!r}. {nearest(key, self.options)}")

        if key == "coefficients":
            chosen = _one_of(key, given, list(self.coefficient_sets))
            return self._with_coefficients(self.coefficient_sets[chosen])
        if key == "link":
            chosen = _one_of(key, given, [link.value for link in Link])
            return replace(self, link=Link(chosen))
        if key == "cutoff":
            cutoff = _number(key, given, is_fraction=self.cutoff_on_probability)
            return replace(self, cutoff=cutoff)
        parameter = _number(key, given, is_fraction=True)
        return replace(self, parameters={**self.parameters, key: parameter})

    def _with_coefficients(self, coefficients: Coefficients) -> "Score":
        terms = []
        for term, weight in zip(self.terms, coefficients.weights, strict=True):
            terms.append(replace(term, weight=weight))
        return replace(self, constant=coefficients.constant, terms=tuple(terms))


def _one_of(key: str, given: object, allowed: list[str]) -> str:
    if given not in allowed:
        raise InputError(f"{key} cannot be {given!r}. {nearest(given, allowed)}")
    return str(given)


def _number(key: str, given: object, *, is_fraction: bool) -> float:
    if isinstance(given, int | float | np.number) and not isinstance(given, bool):
        is_in_range = 0 < given < 1 if is_fraction else -np.inf < given < np.inf
        if is_in_range:
            return float(given)
    kind = "a fraction between 0 and 1" if is_fraction else "a number"
    raise InputError(f"{key} must be {kind}, written with a decimal point, but got {given!r}.")
