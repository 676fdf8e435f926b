"""How firms are spread over the grades, and how that changes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtri

from benchmark.analysis.credit.grades import SIGNIFICANT, Grades
from benchmark.arrays import Floats, Ints
from benchmark.statements.statements import rows_in_year

# The rule of thumb in credit scoring for a major shift.
MAJOR_SHIFT = 0.25
MIGRATION_COLUMNS = ["from_grade", "to_grade", "n", "share"]


def herfindahl(shares: Floats) -> float:
    """From 1 / grades, if all hold as many firms, to 1, if one holds them all."""
    return float(shares @ shares)


@dataclass(frozen=True)
class Spread:
    """How some firms were spread over the grades."""

    shares: Floats
    rows: int


@dataclass(frozen=True)
class Stability:
    """The population stability index between two spreads."""

    index: float
    # What two samples of these sizes from one population exceed once in twenty times.
    by_chance: float

    @classmethod
    def between(cls, before: Spread, after: Spread) -> "Stability":
        used = (before.shares > 0) | (after.shares > 0)
        # An empty grade counts as half a row of the smaller sample, so its logarithm is finite.
        least = 0.5 / min(before.rows, after.rows)
        old = np.maximum(before.shares[used], least)
        new = np.maximum(after.shares[used], least)
        index = float(np.sum((new - old) * np.log(new / old)))

        degrees_of_freedom = max(int(used.sum()) - 1, 1)
        by_chance = chdtri(degrees_of_freedom, SIGNIFICANT) * (1 / before.rows + 1 / after.rows)
        return cls(index, float(by_chance))

    @property
    def is_major(self) -> bool:
        return self.index > max(MAJOR_SHIFT, self.by_chance)


@dataclass(frozen=True)
class Migration:
    """How firms moved between the grades from one year to the next."""

    names: list[str]
    # A row for each grade in one year, and a column for each grade in the next.
    counts: Ints

    @classmethod
    def of(cls, grades: Grades, firm: Ints, year: Floats) -> "Migration | None":
        """None if no firm has a grade in two years running."""
        next_row = rows_in_year(firm, year, 1)
        # A firm with two rows in one year has no single grade to move from.
        is_only_row = rows_in_year(firm, year, 0) >= 0
        moves = (next_row >= 0) & is_only_row
        if not grades.names or not moves.any():
            return None
        counts = np.zeros((len(grades.names), len(grades.names)), int)
        np.add.at(counts, (grades.position[moves], grades.position[next_row[moves]]), 1)
        return cls(grades.names, counts)

    @property
    def moves(self) -> int:
        return int(self.counts.sum())

    @property
    def unchanged(self) -> float:
        return float(np.trace(self.counts) / self.moves)

    @property
    def downgraded(self) -> float:
        return float(np.triu(self.counts, 1).sum() / self.moves)

    @property
    def upgraded(self) -> float:
        return float(np.tril(self.counts, -1).sum() / self.moves)

    @property
    def beyond_next_grade(self) -> float:
        far = np.triu(self.counts, 2) + np.tril(self.counts, -2)
        return float(far.sum() / self.moves)

    def table(self) -> pd.DataFrame:
        """A line for each move that occurs. Its share is of the firms that left the same grade."""
        lines = []
        for start, end in np.argwhere(self.counts):
            n = int(self.counts[start, end])
            lines.append((self.names[start], self.names[end], n, n / self.counts[start].sum()))
        return pd.DataFrame(lines, columns=MIGRATION_COLUMNS)
