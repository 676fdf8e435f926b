"""Whether new firms are like those a model learned from, by the population stability index."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats
from benchmark.data.features import Feature
from benchmark.errors import listed

# The rule of thumb in credit scoring for a major shift.
_MAJOR_SHIFT = 0.25
_FEWEST_FOR_INDEX = 30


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
        known = column[~np.isnan(column)] if not np.isnan(column).all() else np.zeros(1)
        is_number = feature.levels is None
        edges = (
            np.unique(np.quantile(known, np.arange(1, 10) / 10))
            if is_number
            else np.arange(known.max() + 1)
        )
        usual = np.quantile(known, [0.005, 0.995]) if is_number else np.array([0, known.max()])
        profile.append(InputProfile(edges, _shares(column, edges), usual))
    return profile


def drift_warning(features: list[Feature], profile: list[InputProfile], X: Floats) -> str | None:
    shifted = {}
    for feature, trained, column in zip(features, profile, X.T, strict=True):
        if len(X) >= _FEWEST_FOR_INDEX:
            new, old = (
                np.maximum(s, 0.5 / len(X))
                for s in (_shares(column, trained.edges), trained.shares)
            )
            index = float(np.sum((new - old) * np.log(new / old)))
            # Chance alone gives a small sample an index of about bands / rows.
            if index > _MAJOR_SHIFT + 3 * len(new) / len(X):
                shifted[f"{feature.name} (stability index {index:.2f})"] = index
        elif np.mean((column < trained.usual[0]) | (column > trained.usual[1])) > 0.5:
            shifted[f"{feature.name} (outside the range of 99% of them)"] = 0.0
    if not shifted:
        return None
    names = listed(sorted(shifted, key=lambda name: -shifted[name]), 4)
    return (
        f"These firms differ much from the training firms in {names}. "
        "Check the units, and trust the model less."
    )
