"""Another install can put an XGBoost below our floor in place of ours."""

import numpy as np
import pytest

from benchmark.errors import InputError
from benchmark.learners.boosting import BoostingParameters, fit_boosting
from benchmark.learners.learner import Sample


def test_an_xgboost_that_would_misread_the_trees_is_refused(monkeypatch):
    rows = Sample(np.arange(40.0).reshape(-1, 1), np.arange(40) // 20, (False,))
    trees = fit_boosting(rows, rows, BoostingParameters(rounds=2), seed=0)
    monkeypatch.setattr("xgboost.__version__", "3.0.5")
    with pytest.raises(InputError, match=r'XGBoost 3\.0\.5 .* pip install "xgboost>=3\.2"'):
        trees.log_odds(rows.X)
