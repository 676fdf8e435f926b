"""The rows on which the costly checks work."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.data.firms import Firms
from benchmark.data.groups import rare_class_first

_FEWEST_ROWS = 2_000
_MOST_ROWS = 30_000
_MOST_CELLS = 10_000_000


@dataclass
class AuditSample:
    """The user's columns on at most 30,000 rows, failures first, which keeps the audit quick."""

    names: list[str]
    # A text column holds a code for each category. An empty cell is NaN.
    X: Floats
    is_text: list[bool]
    label: Ints
    groups: Ints

    @classmethod
    def draw(cls, firms: Firms, columns: list[str]) -> Self:
        affordable_rows = min(_MOST_ROWS, _MOST_CELLS // max(len(columns), 1))
        rows = rare_class_first(firms.label, max(_FEWEST_ROWS, affordable_rows), 0)
        table = firms.panel.table.take(firms.rows[rows])
        X = np.empty((len(rows), len(columns)))
        for position, header in enumerate(columns):
            if table.is_numeric(header):
                X[:, position] = table.numbers(header)
            else:
                codes, _ = pd.factorize(table.text(header))
                X[:, position] = np.where(codes < 0, np.nan, codes + 1)
        is_text = [not table.is_numeric(header) for header in columns]
        return cls(columns, X, is_text, firms.label[rows], firms.groups[rows])
