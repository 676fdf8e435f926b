"""Models made of other models."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.learners.encoding import SectorMedians
from benchmark.learners.learner import Model


@dataclass
class Committee:
    """A weighted sum of its members' log-odds."""

    members: list[Model]
    weights: list[float]
    constant: float = 0.0

    def log_odds(self, X: Floats) -> Floats:
        parts = (
            weight * member.log_odds(X)
            for member, weight in zip(self.members, self.weights, strict=True)
        )
        return sum(parts, np.full(len(X), self.constant))


@dataclass
class RelativeToSector:
    medians: SectorMedians
    model: Model

    def log_odds(self, X: Floats) -> Floats:
        return self.model.log_odds(self.medians.transform(X))


@dataclass
class Segmented:
    """A model of its own for each band or category of one input. The last model serves all other rows."""

    column: int
    # The inner edges of the bands, or the codes of the categories.
    edges: Floats
    is_category: bool
    models: list[Model]

    def segment(self, X: Floats) -> Ints:
        values = X[:, self.column]
        at = np.searchsorted(self.edges, values)
        known = (
            np.append(self.edges, np.nan)[at] == values if self.is_category else ~np.isnan(values)
        )
        return np.where(known, at, -1)

    def log_odds(self, X: Floats) -> Floats:
        segment, result = self.segment(X), np.empty(len(X))
        for position in np.unique(segment):
            result[segment == position] = self.models[position].log_odds(X[segment == position])
        return result


def input_effects(model: Model, X: Floats, typical: Floats) -> Floats:
    """For each row and input: by how much the log-odds would fall if that input alone were typical."""
    n, inputs = X.shape
    effects = np.empty((n, inputs))
    actual = model.log_odds(X)
    # Several inputs at a time, since each call to a model has a fixed cost.
    step = max(1, 2_000_000 // max(n * inputs, 1))
    for start in range(0, inputs, step):
        columns = range(start, min(start + step, inputs))
        changed = np.tile(X, (len(columns), 1, 1))
        for copy, column in zip(changed, columns, strict=True):
            copy[:, column] = typical[column]
        effects[:, columns] = (
            actual - model.log_odds(changed.reshape(-1, inputs)).reshape(len(columns), n)
        ).T
    return effects
