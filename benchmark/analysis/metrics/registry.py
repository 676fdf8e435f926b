"""Every metric, in the order of the columns. A new metric is one file and one entry here."""

from benchmark.analysis.metrics import (
    average_precision,
    brier,
    expected_cost,
    gini,
    ks,
    type_1_at_equal_type_2,
)

# Measured on all the rows that a model could score.
OWN_ROW_METRICS = (
    gini.METRIC,
    ks.METRIC,
    average_precision.METRIC,
    brier.METRIC,
)
# Measured for the ranked models, on the rows that all of them scored.
COMMON_ROW_METRICS = (
    type_1_at_equal_type_2.METRIC,
    expected_cost.METRIC,
)

METRICS = (*COMMON_ROW_METRICS, *OWN_ROW_METRICS)
