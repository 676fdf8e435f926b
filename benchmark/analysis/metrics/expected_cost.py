"""The cost for each firm at the model's own cut-off, if a false alarm costs 1."""

import math

from benchmark.analysis.metrics.metric import MeasuredRows, Metric


def measure(measured: MeasuredRows) -> float:
    if not measured.rows.any():
        return math.nan
    record = measured.record
    failure_rate = record.population_rate or measured.label.mean()
    of_missed_failures = record.cost_ratio * failure_rate * measured.confusion["type_1_error"]
    of_false_alarms = (1 - failure_rate) * measured.confusion["type_2_error"]
    return of_missed_failures + of_false_alarms


METRIC = Metric("expected_cost", "Expected cost", measure)
