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


# Each call to a model has a fixed cost, so several inputs are tried in one call, up to this size.
_CELLS_IN_ONE_CALL = 2_000_000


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
