"""A score's ratios as ranks among the training firms, added with equal weights."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats, Ints
from benchmark.learners.encoding import mid_ranks
from benchmark.learners.learner import Learner, Sample
from benchmark.section import Section

_MOST_POINTS = 1000


class RankSumParameters(Section):
    """The option that adds up the ranks of a score's ratios."""

    refit: Literal["ranks"] = Field(description="Equal weights on the ranks of the score's ratios.")


@dataclass
class RankSum:
    """For each ratio: training values in the first row, and their signed ranks in the second."""

    tables: list[Floats]

    def log_odds(self, X: Floats) -> Floats:
        """The sum of the ranks, or NaN if a ratio is undefined. Calibration gives it its scale."""
        total = np.zeros(len(X))
        for column, (values, ranks) in zip(X.T, self.tables, strict=True):
            total += np.interp(column, values, ranks)
        total[np.isnan(X).any(axis=1)] = np.nan
        return total


def fit_rank_sum(train: Sample, held: Sample, parameters: RankSumParameters, seed: int) -> RankSum:
    tables = []
    for position, column in enumerate(train.X.T.astype(float)):
        values, share_below = mid_ranks(np.sort(column), _MOST_POINTS)
        ranks = share_below - 0.5
        direction = train.direction_of(position)
        if direction == 0:
            direction = _direction_seen(np.interp(column, values, ranks), train.y)
        tables.append(np.array([values, direction * ranks]))
    return RankSum(tables)


def _direction_seen(ranks: Floats, label: Ints) -> int:
    return 1 if ranks[label == 1].mean() > ranks[label == 0].mean() else -1


RANK_SUM = Learner(
    name="ranks",
    title="equally weighted ranks",
    parameters=RankSumParameters,
    fit=fit_rank_sum,
    saved_as={"rank_sum": RankSum},
    effort=0.1,
    refit=True,
)
