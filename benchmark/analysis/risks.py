"""One model's test risks over all repeats, and the AUC that they give."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchmark.analysis.ranking import Curve, Ranking
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints, Mask


@dataclass
class Risks:
    """How risky one model found each tested firm-year."""

    label: Ints
    # Numbered from 0. Rows of one cluster are not independent, such as the years of a firm.
    cluster: Ints
    # A row for each repeat and a column for each firm-year. Higher is riskier; NaN is unscored.
    risk: Floats

    @cached_property
    def scored(self) -> Mask:
        return ~np.isnan(self.risk.sum(axis=0))

    @cached_property
    def rankings(self) -> list[Ranking]:
        return [Ranking(np.where(self.scored, risk, np.nan), self.label) for risk in self.risk]

    def curves(self, rows: Mask | None = None) -> list[Curve]:
        """One for each repeat, or none unless the rows hold both classes."""
        return [curve for ranking in self.rankings if (curve := ranking.curve(rows))]

    def auc(self, rows: Mask) -> AucEstimate | None:
        """The mean over the repeats, or None unless the rows hold both classes."""
        rows = rows & self.scored
        insolvent = self.label[rows] == 1
        if insolvent.all() or not insolvent.any():
            return None
        placements = np.mean([ranking.placements(rows) for ranking in self.rankings], axis=0)
        return AucEstimate.of(placements, insolvent, self.cluster[rows])
