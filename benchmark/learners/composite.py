"""Models made of other models."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.learners.encoding import SectorMedians, position_among
from benchmark.learners.learner import Model


@dataclass
class Committee:
    """A weighted sum of its members' log-odds."""

    members: list[Model]
    weights: list[float]
    constant: float = 0.0

    def log_odds(self, X: Floats) -> Floats:
        total = np.full(len(X), self.constant)
        for member, weight in zip(self.members, self.weights, strict=True):
            total = total + weight * member.log_odds(X)
        return total


@dataclass
class RelativeToSector:
    """A model that also sees each number's distance from its sector's median."""

    medians: SectorMedians
    model: Model

    def log_odds(self, X: Floats) -> Floats:
        return self.model.log_odds(self.medians.transform(X))


@dataclass
class Segmented:
    """A model for each band or category of one input. The last model serves all other rows."""

    column: int
    # The inner edges of the bands, or the codes of the categories.
    edges: Floats
    is_category: bool
    models: list[Model]

    def segment(self, X: Floats) -> Ints:
        """For each row, the position of its model. It is -1 for a missing or unknown value."""
        values = X[:, self.column]
        if self.is_category:
            return position_among(self.edges, values)
        band = np.searchsorted(self.edges, values)
        return np.where(np.isnan(values), -1, band)

    def log_odds(self, X: Floats) -> Floats:
        segments = self.segment(X)
        log_odds = np.empty(len(X))
        for segment in np.unique(segments):
            rows = segments == segment
            log_odds[rows] = self.models[segment].log_odds(X[rows])
        return log_odds
