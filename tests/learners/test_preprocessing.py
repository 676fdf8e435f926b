"""The steps that learners share."""

import numpy as np
import pytest

from benchmark.learners.encoding import SectorMedians
from benchmark.learners.imbalance import rebalanced
from benchmark.learners.learner import Sample
from tests.learners.samples import awkward_sample


@pytest.mark.parametrize("method", ["weights", "undersample", "smote"])
def test_rebalancing_evens_the_classes(method):
    sample = rebalanced(awkward_sample(3000, seed=0), method, 0)
    assert np.average(sample.y, weights=sample.weight) == pytest.approx(0.5)
    assert set(sample.X[:, 1]) <= {0, 1, 2, 3}


def test_sector_medians_come_from_training_rows():
    # The medians are 3 in sector 0, 13 in sector 1, and 8 over both.
    values = [1, 2, 3, 4, 5, 11, 12, 13, 14, 15]
    sectors = [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]
    X = np.column_stack([values, sectors]).astype(float)
    medians = SectorMedians.fit(Sample(X, np.zeros(10), (False, True)), sector=1)

    new_rows = np.array([[4.0, 0], [4, 1], [4, 7], [4, np.nan]])
    distances = medians.transform(new_rows)[:, 2]
    assert distances.tolist() == [1, -9, -4, -4]
