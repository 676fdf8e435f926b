"""The mean squared error of the probabilities, at the population's failure rate."""

import numpy as np

from benchmark.analysis.metrics.metric import MeasuredRows, Metric
from benchmark.analysis.population import population_weights


def measure(measured: MeasuredRows) -> float:
    probability = measured.model.probability[:, measured.rows]
    squared_errors = ((probability - measured.label) ** 2).mean(axis=0)
    weights = population_weights(measured.label, measured.record.population_rate)
    return float(np.average(squared_errors, weights=weights))


METRIC = Metric("brier", "Brier", measure)
