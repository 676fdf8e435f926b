"""The Gini coefficient, or accuracy ratio: the AUC on a scale where chance is 0."""

from benchmark.analysis.metrics.metric import MeasuredRows, Metric


def measure(measured: MeasuredRows) -> float:
    return 2 * measured.auc.value - 1


METRIC = Metric("gini", "Gini", measure)
