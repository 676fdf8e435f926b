"""Whether new firms are like those a model learned from, by the population stability index."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats
from benchmark.data.features import Feature
from benchmark.errors import listed

# The rule of thumb in credit scoring for a major shift.
_MAJOR_SHIFT = 0.25
_FEWEST_FOR_INDEX = 30
_DECILES = np.arange(1, 10) / 10


@dataclass
class InputProfile:
    """How one input was spread over the training firms."""

    # The edges between its bands.
    edges: Floats
    # The share of rows in each band, and lastly of those that are missing.
    shares: Floats
    # The lowest and the highest value, apart from the most extreme 1% of the rows.
    usual: Floats


def _shares(column: Floats, edges: Floats) -> Floats:
    """The share of rows in each band, and lastly of those that are missing."""
    bands = np.where(np.isnan(column), len(edges) + 1, np.searchsorted(edges, column))
    return np.bincount(bands, minlength=len(edges) + 2) / len(column)


def training_profile(features: list[Feature], X: Floats) -> list[InputProfile]:
    profile = []
    for feature, column in zip(features, X.T, strict=True):
        known = column[~np.isnan(column)]
        if len(known) == 0:
            known = np.zeros(1)
        if feature.levels is None:
            edges = np.unique(np.quantile(known, _DECILES))
            usual = np.quantile(known, [0.005, 0.995])
        else:
            edges = np.arange(known.max() + 1)
            usual = np.array([0, known.max()])
        profile.append(InputProfile(edges, _shares(column, edges), usual))
    return profile


def drift_warning(features: list[Feature], profile: list[InputProfile], X: Floats) -> str | None:
    # The words for each input that has shifted, with the size of its shift.
    shifted = {}
    for feature, trained, column in zip(features, profile, X.T, strict=True):
        if len(X) >= _FEWEST_FOR_INDEX:
            index = _stability_index(column, trained)
            # Chance alone gives a small sample an index of about bands / rows.
            by_chance = len(trained.shares) / len(X)
            if index > _MAJOR_SHIFT + 3 * by_chance:
                shifted[f"{feature.name} (stability index {index:.2f})"] = index
        elif _is_mostly_unusual(column, trained):
            shifted[f"{feature.name} (outside the range of 99% of them)"] = 0.0
    if not shifted:
        return None
    largest_first = sorted(shifted, key=lambda name: -shifted[name])
    return (
        f"These firms differ much from the training firms in {listed(largest_first, 4)}. "
        "Check the units, and trust the model less."
    )


def _stability_index(column: Floats, trained: InputProfile) -> float:
    # An empty band counts as half a row, so that its logarithm is finite.
    least = 0.5 / len(column)
    new = np.maximum(_shares(column, trained.edges), least)
    old = np.maximum(trained.shares, least)
    return float(np.sum((new - old) * np.log(new / old)))


def _is_mostly_unusual(column: Floats, trained: InputProfile) -> bool:
    lowest, highest = trained.usual
    is_unusual = (column < lowest) | (column > highest)
    return bool(is_unusual.mean() > 0.5)
