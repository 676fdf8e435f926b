"""The share of failures missed when every model flags the same share of solvent firms."""

from benchmark.analysis.metrics.metric import MeasuredRows, Metric


def measure(measured: MeasuredRows) -> float:
    type_2 = measured.record.equal_type_2_error
    return measured.mean_over_repeats(lambda curve: curve.type_1_at(type_2))


METRIC = Metric("type_1_at_equal_type_2", "Type I at equal type II", measure)
