"""The Kolmogorov-Smirnov statistic: the widest gap between the two classes' distributions."""

from benchmark.analysis.metrics.metric import MeasuredRows, Metric


def measure(measured: MeasuredRows) -> float:
    return measured.mean_over_repeats(lambda curve: curve.ks)


METRIC = Metric("ks", "KS", measure)
