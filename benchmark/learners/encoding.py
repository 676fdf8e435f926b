"""Preprocessing, learned from training rows alone.

scikit-learn's transformers are not used, since a saved model holds only plain values and arrays.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from benchmark.arrays import Floats, Ints
from benchmark.learners.learner import Sample

_QUANTILES = 128
_MOST_LEVELS = 60
_FEWEST_ROWS_IN_A_LEVEL = 5
# A missing category is a level like any other.
_MISSING_CODE = -1


@dataclass
class Encoder:
    """Turns categories into indicators and, if asked, numbers into normal scores.

    The output has the numbers first, then the flags for missing cells, then the indicators.
    """

    numeric: list[int]
    # For each numeric column: training quantiles in the first row, and their normal scores in the
    # second. None if the numbers are left as they are.
    quantiles: list[Floats] | None
    # The numeric columns that get a flag for missing cells.
    flagged: list[int]
    categorical: list[int]
    # For each categorical column: the codes that get an indicator, the commonest first.
    levels: list[Floats]

    @classmethod
    def fit(cls, sample: Sample, normalise: bool) -> "Encoder":
        numeric = sample.number_columns
        categorical = sample.category_columns
        levels = [_common_levels(sample.X[:, column]) for column in categorical]
        if not normalise:
            return cls(numeric, None, [], categorical, levels)

        in_order = np.sort(sample.X[:, numeric].T.astype(float))
        quantiles = [_quantile_table(column) for column in in_order]
        flagged = _columns_to_flag(sample.X, numeric)
        return cls(numeric, quantiles, flagged, categorical, levels)

    def transform(self, X: Floats) -> Floats:
        if self.quantiles is None and not self.categorical:
            return X

        parts = [self._numbers(X), np.isnan(X[:, self.flagged])]
        for column, levels in zip(self.categorical, self.levels, strict=True):
            codes = np.nan_to_num(X[:, [column]], nan=_MISSING_CODE)
            parts.append(codes == levels)
        encoded = np.hstack(parts, dtype=np.float32)

        if encoded.shape[1] == 0:
            # The libraries refuse a table without columns.
            return np.zeros((len(X), 1), np.float32)
        return encoded

    def _numbers(self, X: Floats) -> Floats:
        if self.quantiles is None:
            return X[:, self.numeric]

        # Built transposed, since filling a row is quicker than filling a column.
        normal_scores = np.empty((len(self.numeric), len(X)), np.float32)
        for position, column in enumerate(self.numeric):
            quantiles, their_scores = self.quantiles[position]
            normal_scores[position] = np.interp(X[:, column], quantiles, their_scores)
        # A missing cell becomes 0, which is the normal score of the median.
        return np.nan_to_num(normal_scores, copy=False).T


def _common_levels(column: Floats) -> Floats:
    codes, counts = np.unique(np.nan_to_num(column, nan=_MISSING_CODE), return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[:_MOST_LEVELS]
    has_enough_rows = counts[commonest] >= _FEWEST_ROWS_IN_A_LEVEL
    return codes[commonest[has_enough_rows]]


def _columns_to_flag(X: Floats, numeric: list[int]) -> list[int]:
    """Columns with missing cells. Those that are missing together need one flag between them."""
    column_by_pattern = {}
    for column in numeric:
        is_missing = np.isnan(X[:, column])
        if is_missing.any():
            column_by_pattern[is_missing.tobytes()] = column
    return sorted(column_by_pattern.values())


def _quantile_table(in_order: Floats) -> Floats:
    """Quantiles and their normal scores. Ranks tame heavy tails."""
    known = in_order[~np.isnan(in_order)]
    if len(known) == 0:
        return np.zeros((2, 1))

    quantiles, share_below = mid_ranks(known, _QUANTILES)
    return np.array([quantiles, ndtri(share_below.clip(0.001, 0.999))])


def mid_ranks(in_order: Floats, most: int) -> tuple[Floats, Floats]:
    """Some of the sorted values, each with the share below it. Ties share their mean rank."""
    values = np.unique(in_order[_evenly_spaced(len(in_order), most)])
    rows_below = in_order.searchsorted(values, "left")
    rows_up_to = in_order.searchsorted(values, "right")
    return values, (rows_below + rows_up_to) / (2 * len(in_order))


@lru_cache
def _evenly_spaced(count: int, most: int) -> Ints:
    return np.linspace(0, count - 1, min(most, count)).round().astype(int)


def column_medians(X: Floats) -> Floats:
    """As `np.nanmedian`, but quicker, and without its warning for an empty column."""
    in_order = np.sort(X, axis=0)
    known = (~np.isnan(X)).sum(axis=0)
    columns = np.arange(X.shape[1])
    return (in_order[(known - 1) // 2, columns] + in_order[known // 2, columns]) / 2


def position_among(sorted_codes: Floats, values: Floats) -> Ints:
    """Each value's position among the codes, and -1 where it is not one of them."""
    position = np.searchsorted(sorted_codes, values)
    # The NaN stands beyond the last code, and equals nothing.
    code_there = np.append(sorted_codes, np.nan)[position]
    return np.where(code_there == values, position, -1)


_FEWEST_ROWS_IN_A_SECTOR = 5


@dataclass
class SectorMedians:
    """Appends each number's distance from its sector's median."""

    # The column that holds the sector.
    sector: int
    numeric: list[int]
    codes: Floats
    # A row for each code, and a last one over all sectors, for small and unseen ones.
    medians: Floats

    @classmethod
    def fit(cls, sample: Sample, sector: int) -> "SectorMedians":
        sector_of_row = sample.X[:, sector]
        codes, counts = np.unique(sector_of_row, return_counts=True)
        codes = codes[(counts >= _FEWEST_ROWS_IN_A_SECTOR) & ~np.isnan(codes)]

        numeric = sample.number_columns
        numbers = sample.X[:, numeric]
        medians = [column_medians(numbers[sector_of_row == code]) for code in codes]
        medians.append(column_medians(numbers))
        return cls(sector, numeric, codes, np.array(medians))

    def transform(self, X: Floats) -> Floats:
        sectors = position_among(self.codes, X[:, self.sector])
        distances = X[:, self.numeric] - self.medians[sectors]
        return np.hstack([X, distances], dtype=X.dtype)
