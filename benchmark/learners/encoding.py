"""Preprocessing, learned from training rows alone."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from benchmark.arrays import Floats
from benchmark.learners.learner import Sample

_QUANTILES = 128
_MOST_LEVELS = 60
_FEWEST_ROWS = 5


@dataclass
class Encoder:
    """Turns categories into indicators, and optionally numbers into normal scores with flags for missing cells."""

    numeric: list[int]
    # For each numeric column: training quantiles in the first row, their normal scores in the second.
    quantiles: list[Floats] | None
    flagged: list[int]
    categorical: list[int]
    levels: list[Floats]

    @classmethod
    def fit(cls, sample: Sample, normalise: bool) -> "Encoder":
        X = sample.X
        numeric = [j for j, is_category in enumerate(sample.categorical) if not is_category]
        categorical = [j for j, is_category in enumerate(sample.categorical) if is_category]
        levels = []
        for j in categorical:
            codes, counts = np.unique(np.nan_to_num(X[:, j], nan=-1), return_counts=True)
            commonest = np.argsort(-counts, kind="stable")[:_MOST_LEVELS]
            levels.append(codes[commonest[counts[commonest] >= _FEWEST_ROWS]])
        if not normalise:
            return cls(numeric, None, [], categorical, levels)
        # Columns that are missing together need one flag between them.
        gaps = {gap.tobytes(): j for j in numeric if (gap := np.isnan(X[:, j])).any()}
        return cls(
            numeric,
            [_normal_scores(X[:, j]) for j in numeric],
            sorted(gaps.values()),
            categorical,
            levels,
        )

    def transform(self, X: Floats) -> Floats:
        if self.quantiles is None:
            if not self.categorical:
                return X
            numbers = X[:, self.numeric]
        else:
            numbers = np.empty((len(self.numeric), len(X)), np.float32)
            for row, j, table in zip(numbers, self.numeric, self.quantiles, strict=True):
                row[:] = np.interp(X[:, j], *table)
            numbers = np.nan_to_num(numbers, copy=False).T
        indicators = [
            np.nan_to_num(X[:, [j]], nan=-1) == levels
            for j, levels in zip(self.categorical, self.levels, strict=True)
        ]
        encoded = np.hstack([numbers, np.isnan(X[:, self.flagged]), *indicators], dtype=np.float32)
        return encoded if encoded.shape[1] else np.zeros((len(X), 1), np.float32)


def _normal_scores(column: Floats) -> Floats:
    """Ranks tame heavy tails. Tied values share their mean rank."""
    known = np.sort(column[~np.isnan(column)]).astype(float)
    if not len(known):
        return np.zeros((2, 1))
    ranks = np.linspace(0, len(known) - 1, min(_QUANTILES, len(known))).round().astype(int)
    knots = np.unique(known[ranks])
    middle = (np.searchsorted(known, knots, "left") + np.searchsorted(known, knots, "right")) / (
        2 * len(known)
    )
    return np.array([knots, ndtri(np.clip(middle, 0.001, 0.999))])


@dataclass
class SectorMedians:
    """Appends each number's distance from its sector's median."""

    sector: int
    numeric: list[int]
    codes: Floats
    # A row for each code, and a last one over all sectors, for small and unseen ones.
    medians: Floats

    @classmethod
    def fit(cls, sample: Sample, sector: int) -> "SectorMedians":
        numeric = [j for j, is_category in enumerate(sample.categorical) if not is_category]
        codes, counts = np.unique(sample.X[:, sector], return_counts=True)
        codes = codes[(counts >= _FEWEST_ROWS) & ~np.isnan(codes)]
        parts = [*(sample.X[sample.X[:, sector] == code] for code in codes), sample.X]
        return cls(
            sector, numeric, codes, np.array([column_medians(part[:, numeric]) for part in parts])
        )

    def transform(self, X: Floats) -> Floats:
        at = np.searchsorted(self.codes, X[:, self.sector])
        known = np.append(self.codes, np.nan)[at] == X[:, self.sector]
        return np.hstack(
            [X, X[:, self.numeric] - self.medians[np.where(known, at, -1)]], dtype=X.dtype
        )


def column_medians(X: Floats) -> Floats:
    known = (column[~np.isnan(column)] for column in X.T)
    return np.array([np.median(column) if len(column) else np.nan for column in known])
