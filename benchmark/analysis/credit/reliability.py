"""Predicted against observed failure rates, in bins of the predicted probability."""

import numpy as np
import pandas as pd

from benchmark.analysis.credit.forecasts import Forecasts
from benchmark.analysis.population import population_weights
from benchmark.analysis.uncertainty import rate_interval

# Upper edges of the bins, as quantiles: failures are rare, so the top is cut finer.
_BINS = (0.3, 0.5, 0.65, 0.78, 0.87, 0.93, 0.97, 0.99)
# From this failure rate upwards, the bins are of equal size.
_RARE = 0.2
_EQUAL_BINS = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875)


def reliability_table(forecasts: Forecasts) -> pd.DataFrame:
    """A line for each bin. Rates are the population's, and the interval is Wilson's."""
    probability = forecasts.probability
    label = forecasts.label
    weight = population_weights(label, forecasts.population_rate)
    quantiles = _BINS if label.mean() < _RARE else _EQUAL_BINS
    bins = np.searchsorted(np.quantile(probability, quantiles), probability)
    lines = []
    for position in np.unique(bins):
        rows = bins == position
        low, high = rate_interval(label[rows].astype(float), forecasts.cluster[rows])
        lines.append(
            {
                "n": int(rows.sum()),
                "predicted": np.average(probability[rows], weights=weight[rows]),
                "observed": np.average(label[rows], weights=weight[rows]),
                "observed_low": forecasts.in_population(low),
                "observed_high": forecasts.in_population(high),
            }
        )
    return pd.DataFrame(lines)
