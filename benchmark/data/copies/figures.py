"""The numbers by which rows are compared with each other."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.table import Table

# With fewer columns, different firms look alike by chance.
FEWEST_COLUMNS = 4
TOO_FEW_COLUMNS = f"it needs {FEWEST_COLUMNS} columns of amounts or ratios"
_MOST_COLUMNS = 32
# A column with fewer distinct values is a grade or a code.
_FEWEST_VALUES = 11
_ROWS_TO_JUDGE_A_COLUMN = 5_000
_QUANTILES = np.linspace(0, 1, 21)
_ROUNDING_STEPS = 10.0 ** np.arange(3, -9, -1)


@dataclass(frozen=True)
class Figures:
    """Some rows of the columns that hold amounts or ratios."""

    columns: list[str]
    # An empty cell is NaN.
    values: Floats
    # Each value's place within its column, from 0 to 1, so that no unit or outlier dominates.
    # An empty cell is in the middle.
    places: Floats
    # What each column seems to be rounded to, or 0.
    steps: Floats

    @classmethod
    def read(cls, table: Table, columns: list[str], rows: Ints) -> Self:
        # At random, since a file is often sorted by outcome or by size.
        some = rows
        if len(rows) > _ROWS_TO_JUDGE_A_COLUMN:
            some = np.random.default_rng(0).choice(rows, _ROWS_TO_JUDGE_A_COLUMN, replace=False)
        samples = _varied_columns(table, columns, some)

        values = np.empty((len(rows), len(samples)), order="F")
        places = np.empty(values.shape, np.float32, order="F")
        for position, (header, sample) in enumerate(samples.items()):
            column = table.numbers(header)[rows]
            values[:, position] = np.where(np.isfinite(column), column, np.nan)
            places[:, position] = _places(values[:, position], sample)
        steps = np.array([_rounding_step(sample) for sample in samples.values()])
        return cls(list(samples), values, places, steps)

    @property
    def can_tell_rows_apart(self) -> bool:
        return len(self.columns) >= FEWEST_COLUMNS

    def take(self, rows: Ints) -> "Figures":
        return Figures(self.columns, self.values[rows], self.places[rows], self.steps)


def _varied_columns(table: Table, columns: list[str], rows: Ints) -> dict[str, Floats]:
    """The known values of the columns that have the most distinct ones, in the file's order."""
    samples = {}
    distinct = {}
    for header in filter(table.is_numeric, columns):
        column = table.numbers(header)[rows]
        known = column[np.isfinite(column)]
        n_values = len(np.unique(known))
        if n_values >= _FEWEST_VALUES and 2 * len(known) > len(rows):
            samples[header] = known
            distinct[header] = n_values
    chosen = sorted(distinct, key=lambda header: -distinct[header])[:_MOST_COLUMNS]
    return {header: sample for header, sample in samples.items() if header in chosen}


def _places(column: Floats, sample: Floats) -> Floats:
    """Like ranks, but smooth, so that a tiny change in a value is a tiny change in its place."""
    knots, first = np.unique(np.quantile(sample, _QUANTILES), return_index=True)
    places = np.interp(column, knots, _QUANTILES[first])
    return np.nan_to_num(places, nan=0.5)


def _rounding_step(sample: Floats) -> float:
    for step in _ROUNDING_STEPS:
        multiples = sample / step
        is_whole = np.abs(multiples - np.round(multiples)) < 1e-3
        if is_whole.all():
            return float(step)
    return 0.0
