"""What every registered metric must do. A new metric inherits these tests."""

import pkgutil

import numpy as np

from benchmark.analysis import metrics
from benchmark.analysis.metrics.registry import METRICS
from tests.helpers import quick_run


def test_every_file_is_one_registered_metric_of_the_same_name():
    files = {module.name for module in pkgutil.iter_modules(metrics.__path__)}
    assert sorted(metric.name for metric in METRICS) == sorted(files - {"metric", "registry"})


def test_every_metric_reaches_the_leaderboard_and_the_report(panel):
    result = quick_run(panel, ["zmijewski", "logit"])
    page = (result.folder / "report.html").read_text("utf-8")
    for metric in METRICS:
        assert np.isfinite(result.leaderboard[metric.name]).all()
        assert f">{metric.heading}</th>" in page
