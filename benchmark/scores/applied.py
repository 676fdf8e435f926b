"""One score applied to one table of statements."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints, Mask
from benchmark.scores.score_record import Score, Streak, Term
from benchmark.scores.zones import named_zones
from benchmark.statements.statements import Route, Statements
from benchmark.statements.vocabulary import ITEMS, MARKET_RATES, MONEY, RATIOS, WHOLE_MARKET

# The reason for an undefined score where every ratio is defined.
_OVERFLOW = "the value is too large"
_WAYS_SHOWN = 3


@dataclass
class Applied:
    """A score's values on a table, with what it used, what it lacks and why a row has none."""

    score: Score
    statements: Statements

    @cached_property
    def missing(self) -> list[str]:
        """What the table lacks; empty if the score can be computed."""
        return _each_once(
            self.statements.missing(term.expression, self.score.parameters)
            for term in self.score.terms
        )

    @property
    def needs(self) -> str:
        """Why the score cannot be computed."""
        items = ", ".join(_as_in_config(item) for item in self.missing)
        lacking = [term.expression for term in self.score.terms if not self._route_of(term)]
        one_ratio_would_do = len(lacking) == 1 and lacking[0] in RATIOS
        if one_ratio_would_do and lacking != self.missing:
            return f"needs {items} (or the ratio {lacking[0]})"
        return f"needs {items}"

    @property
    def stand_ins(self) -> list[str]:
        return _each_once(route.stand_ins for route in self.routes)

    @property
    def columns(self) -> list[str]:
        """The headers of the columns that the score reads."""
        return _each_once(route.columns for route in self.routes)

    def require_known_terms(self, name: str) -> None:
        """Refuse a user's formula with a misspelt name. `name` is the formula's key in `models`."""
        if not self.score.is_users:
            return
        for term in self.score.terms:
            self.statements.require_known(term.expression, f"models.{name}.formula.weights")

    def ratios(self) -> list[Floats]:
        """A column of values for each term."""
        return [
            self.statements.values(term.expression, self.score.parameters)
            for term in self.score.terms
        ]

    @cached_property
    def value(self) -> Floats:
        return self.score.weighted_sum(self.ratios())

    def zone(self) -> pd.Categorical:
        zones = named_zones(self.score.bands, self.value)
        knows_earlier_years = self.statements.previous_row is not None
        if self.score.streak and knows_earlier_years:
            return self._with_streak(zones, self.score.streak)
        return zones

    def reasons(self) -> pd.Categorical:
        """Why the score is undefined, for each row where it is."""
        undefined_rows = np.flatnonzero(np.isnan(self.value))
        gaps = self._gaps_in(undefined_rows)
        codes = np.full(len(self.value), -1)
        if not gaps:
            codes[undefined_rows] = 0
            return pd.Categorical.from_codes(codes, [_OVERFLOW])

        # A text is made for each combination of gaps, which is quicker than one for each row.
        gaps_by_row = np.column_stack(list(gaps.values()))
        combinations, combination_of_row = np.unique(gaps_by_row, axis=0, return_inverse=True)
        codes[undefined_rows] = combination_of_row
        reasons = np.array(list(gaps))
        texts = ["; ".join(reasons[combination]) or _OVERFLOW for combination in combinations]
        return pd.Categorical.from_codes(codes, texts)

    def contributions(self, row: int) -> pd.DataFrame:
        """Each ratio's part in one row's value."""
        parts = []
        for term, ratio in zip(self.score.terms, self.ratios(), strict=True):
            weight = np.nan if term.curve else term.weight
            contribution = term.contribution(ratio[[row]])[0]
            parts.append((term.name, float(ratio[row]), weight, contribution))
        if constant := self.score.constant:
            parts.append(("constant", 1.0, constant, constant))
        return pd.DataFrame(parts, columns=["term", "ratio", "weight", "contribution"])

    def _route_of(self, term: Term) -> Route | None:
        return self.statements.route(term.expression, self.score.parameters)

    @cached_property
    def routes(self) -> list[Route]:
        """The routes of the terms that can be computed."""
        routes = [self._route_of(term) for term in self.score.terms]
        return [route for route in routes if route]

    def _with_streak(self, zones: pd.Categorical, streak: Streak) -> pd.Categorical:
        in_top_zone = zones.codes == len(zones.categories) - 1
        # Each pass asks for one more year in the top zone.
        on_streak = in_top_zone
        for _ in range(streak.years - 1):
            on_streak = in_top_zone & (self.statements.previous(on_streak) == 1)

        zones = zones.add_categories(streak.zone)
        zones[on_streak] = streak.zone
        return zones

    def _gaps_in(self, rows: Ints) -> dict[str, Mask]:
        """Each reason why a term can be undefined, and for which of these rows it holds."""
        gaps: dict[str, Mask] = {}
        if len(rows) == 0:
            return gaps
        for term in self.score.terms:
            gaps_of_term = self.statements.gaps(term.expression, self.score.parameters)
            for reason, holds in gaps_of_term.items():
                gaps[reason] = gaps.get(reason, False) | holds[rows]
        return gaps


def _each_once(groups: Iterable[Iterable[str]]) -> list[str]:
    """The groups' texts in their order, without repeats."""
    return list(dict.fromkeys(chain.from_iterable(groups)))


def _as_in_config(item: str) -> str:
    return f"data.money.{item}" if item in MONEY else item


def named_verdicts(verdict: Floats) -> pd.Categorical:
    """The words for 0 and 1. NaN stays missing."""
    codes = np.where(np.isnan(verdict), -1, verdict).astype(np.int8)
    return pd.Categorical.from_codes(codes, ["solvent", "insolvent"], validate=False)


def score_columns(name: str, applied: Applied) -> dict[str, Floats | pd.Categorical]:
    """A score's columns in the output of `insolbench score`, by header."""
    score = applied.score
    value = applied.value
    columns = {
        name: value,
        f"{name}_zone": applied.zone(),
        f"{name}_verdict": named_verdicts(score.verdict(value)),
    }
    probability = score.probability(value)
    if probability is not None:
        columns[f"{name}_probability"] = probability
    if score.ratings:
        columns[f"{name}_rating"] = named_zones(score.ratings, value)
    columns[f"{name}_reason"] = applied.reasons()
    return columns


# Which scores one more column would make computable.


def one_more_column(scores: dict[str, Applied]) -> dict[str, list[str]]:
    """Each absent item that would complete some scores, with their names, the most useful first.

    An item counts whether a score needs it directly or through an identity.
    """
    blocked = {name: applied for name, applied in scores.items() if applied.missing}
    if not blocked:
        return {}

    # All of them are applied to the same statements.
    statements = next(iter(blocked.values())).statements
    completed_by: dict[str, list[str]] = {}
    for item in (*ITEMS, WHOLE_MARKET, *MARKET_RATES, *MONEY):
        if statements.route(item):
            continue
        with_item = statements.with_assumed_items(item)
        for name, applied in blocked.items():
            if not Applied(applied.score, with_item).missing:
                completed_by.setdefault(item, []).append(name)

    most_useful_first = sorted(completed_by, key=lambda item: len(completed_by[item]), reverse=True)
    return {item: completed_by[item] for item in most_useful_first}


# Which scores a table supports, and the fewest columns that would give it one.


def support_table(
    applied: Mapping[str, Applied], why_none: str = "", dataset: str | None = None
) -> pd.DataFrame:
    """A row for each score. `why_none` is set where no published formula fits the data at all."""
    lines = []
    for name, each in applied.items():
        needs = why_none or each.score.why_not_on(dataset)
        if each.missing and not needs:
            needs = each.needs
        line = {
            "score": name,
            "coverage": 0.0,
            "commonest_gap": "",
            "stand_ins": "",
            "needs": needs,
        }
        if not needs:
            undefined = np.isnan(each.value)
            line["coverage"] = 1 - undefined.mean()
            line["stand_ins"] = "; ".join(each.stand_ins)
            if undefined.any():
                line["commonest_gap"] = each.reasons().value_counts().idxmax()
        lines.append(line)
    return pd.DataFrame(lines)


def why_no_score(applied: Mapping[str, Applied]) -> str | None:
    """If none of these scores can be computed: two sentences, with the shortest ways to one."""
    applied = {name: each for name, each in applied.items() if not each.score.is_ours} or applied
    if not applied or not all(each.missing for each in applied.values()):
        return None
    scores_by_columns: dict[tuple[str, ...], list[str]] = {}
    for name, each in sorted(applied.items(), key=lambda pair: len(pair[1].missing)):
        # The search grows quickly with the size, and a longer way would not be shown.
        sizes = sorted(map(len, scores_by_columns))[:_WAYS_SHOWN]
        longest = sizes[-1] if len(sizes) == _WAYS_SHOWN else len(each.missing)
        for columns in (_fewest_items(each, longest), _missing_ratios(each)):
            if columns:
                scores_by_columns.setdefault(columns, []).append(name)
    # The fewest columns first, and of those the ones that give most scores.
    ways = sorted(scores_by_columns, key=lambda way: (len(way), -len(scores_by_columns[way])))
    offers = []
    for way in ways[:_WAYS_SHOWN]:
        offers.append(f"{' and '.join(way)} (for {', '.join(scores_by_columns[way])})")
    if not offers:
        offers = [f"what {name} {each.needs}" for name, each in applied.items()]
    return (
        "No published score can be computed from these columns. The fewest that would give one: "
        f"{'; or '.join(offers)}. If the file has them under other names, map them under "
        "data.columns."
    )


def _fewest_items(applied: Applied, longest: int) -> tuple[str, ...]:
    """The smallest part of the missing items from which the identities give the rest."""
    if not set(applied.missing) <= set(ITEMS):
        return ()
    for size in range(1, min(len(applied.missing), longest + 1)):
        for items in itertools.combinations(applied.missing, size):
            richer = applied.statements.with_assumed_items(*items)
            if not Applied(applied.score, richer).missing:
                return items
    return tuple(applied.missing)


def _missing_ratios(applied: Applied) -> tuple[str, ...]:
    """The score's own ratios that are missing, for a file that holds ratios and not amounts."""
    statements = applied.statements
    if statements.route("total_assets"):
        return ()
    missing = []
    for term in applied.score.terms:
        if statements.route(term.expression, applied.score.parameters):
            continue
        if term.expression not in RATIOS:
            return ()
        missing.append(term.expression)
    # One ratio alone, as in Beaver's score, would otherwise be the advice for every file.
    if len(missing) == len(applied.score.terms):
        return ()
    return tuple(missing)
