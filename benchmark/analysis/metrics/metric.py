"""What a metric is, and what it is given."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchmark.analysis.confusion import confusion
from benchmark.analysis.ranking import Curve
from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Ints, Mask
from benchmark.results.record import RunRecord


@dataclass
class MeasuredRows:
    """One model on rows that it scored, with what several metrics need worked out once."""

    model: ModelPredictions
    rows: Mask
    record: RunRecord

    @cached_property
    def label(self) -> Ints:
        return self.model.label[self.rows]

    @cached_property
    def confusion(self) -> dict[str, float]:
        return confusion(self.model.wrong[self.rows], self.label)

    @cached_property
    def auc(self) -> AucEstimate:
        """A model's own rows always hold both classes. The common rows may not."""
        estimate = self.model.auc(self.rows)
        assert estimate is not None
        return estimate

    @cached_property
    def _curves(self) -> list[Curve]:
        return self.model.curves(self.rows)

    def mean_over_repeats(self, figure: Callable[[Curve], float]) -> float:
        """NaN unless the rows hold both classes."""
        if not self._curves:
            return np.nan
        return float(np.mean([figure(curve) for curve in self._curves]))


@dataclass(frozen=True)
class Metric:
    """One column of the leaderboard. It also reaches the report and MLflow."""

    # The column's name, which is never changed.
    name: str
    heading: str
    measure: Callable[[MeasuredRows], float]
