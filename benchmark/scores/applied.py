"""One score applied to one table of statements."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from benchmark.arrays import Floats
from benchmark.scores.record import Score, Zone, zone_codes
from benchmark.statements.statements import Source, Statements
from benchmark.statements.vocabulary import MONEY, RATIOS


def weighted_sum(score: Score, ratios: Iterable[Floats]) -> Floats:
    total = np.asarray(score.constant, float)
    with np.errstate(all="ignore"):
        for term, ratio in zip(score.terms, ratios, strict=True):
            total = total + term.weight * ratio
    total[np.isinf(total)] = np.nan
    return total


def named_zones(zones: tuple[Zone, ...], value: Floats) -> pd.Categorical:
    return pd.Categorical.from_codes(
        zone_codes(zones, value), [zone.name for zone in zones], validate=False
    )


def named_verdicts(verdict: Floats) -> pd.Categorical:
    codes = np.where(np.isnan(verdict), -1, verdict).astype(np.int8)
    return pd.Categorical.from_codes(codes, ["solvent", "insolvent"], validate=False)


@dataclass
class Applied:
    score: Score
    statements: Statements

    @cached_property
    def _sources(self) -> list[Source | None]:
        return [
            self.statements.source(term.expression, self.score.parameters)
            for term in self.score.terms
        ]

    @cached_property
    def missing(self) -> list[str]:
        """What the table lacks; empty if the score can be computed."""
        lacking = (
            self.statements.missing(term.expression, self.score.parameters)
            for term in self.score.terms
        )
        return list(dict.fromkeys(item for items in lacking for item in items))

    @property
    def needs(self) -> str:
        """Why the score cannot be computed."""
        items = ", ".join(f"data.money.{item}" if item in MONEY else item for item in self.missing)
        ratios = [
            term.expression
            for term, found in zip(self.score.terms, self._sources, strict=True)
            if not found
        ]
        return f"needs {items}" + (
            f" (or the ratio {ratios[0]})" if len(ratios) == 1 and ratios[0] in RATIOS else ""
        )

    @property
    def stand_ins(self) -> list[str]:
        return list(
            dict.fromkeys(note for source in self._sources if source for note in source.stand_ins)
        )

    @property
    def columns(self) -> list[str]:
        return list(
            dict.fromkeys(column for source in self._sources if source for column in source.columns)
        )

    def ratios(self) -> list[Floats]:
        return [
            self.statements.values(term.expression, self.score.parameters)
            for term in self.score.terms
        ]

    @cached_property
    def value(self) -> Floats:
        return weighted_sum(self.score, self.ratios())

    def zone(self) -> pd.Categorical:
        zones = named_zones(self.score.bands, self.value)
        if self.score.streak and self.statements.previous_row is not None:
            name, years = self.score.streak
            running = at_top = zones.codes == len(zones.categories) - 1
            for _ in range(years - 1):
                running = at_top & (self.statements.previous(running) == 1)
            zones = zones.add_categories(name)
            zones[running] = name
        return zones

    def reasons(self) -> pd.Categorical:
        """Why the score is undefined, for each row where it is."""
        rows = np.flatnonzero(np.isnan(self.value))
        gaps: dict[str, np.ndarray] = {}
        for term in self.score.terms if len(rows) else ():
            for reason, holds in self.statements.gaps(
                term.expression, self.score.parameters
            ).items():
                gaps[reason] = gaps.get(reason, False) | holds[rows]
        codes = np.full(len(self.value), -1)
        if not gaps:
            codes[rows] = 0
            return pd.Categorical.from_codes(codes, ["the value is too large"])
        patterns, codes[rows] = np.unique(
            np.column_stack(list(gaps.values())), axis=0, return_inverse=True
        )
        names = np.array(list(gaps))
        return pd.Categorical.from_codes(
            codes, ["; ".join(names[p]) or "the value is too large" for p in patterns]
        )

    def contributions(self, row: int) -> pd.DataFrame:
        """Each ratio's part in one row's value."""
        parts = [
            (t.name, float(r[row]), t.weight)
            for t, r in zip(self.score.terms, self.ratios(), strict=True)
        ]
        if self.score.constant:
            parts.append(("constant", 1.0, self.score.constant))
        table = pd.DataFrame(parts, columns=["term", "ratio", "weight"])
        return table.assign(contribution=table["ratio"] * table["weight"])


def score_columns(name: str, applied: Applied) -> dict[str, Any]:
    """A score's columns in the output of `insolbench score`."""
    score, value = applied.score, applied.value
    columns = {
        name: value,
        f"{name}_zone": applied.zone(),
        f"{name}_verdict": named_verdicts(score.verdict(value)),
    }
    if (probability := score.probability(value)) is not None:
        columns[f"{name}_probability"] = probability
    if score.ratings:
        columns[f"{name}_rating"] = named_zones(score.ratings, value)
    return columns | {f"{name}_reason": applied.reasons()}
