"""From the sample's failure rate to the population's."""

import numpy as np

from benchmark.arrays import Floats, Ints


def population_weights(label: Ints, population_rate: float | None) -> Floats:
    """Weights under which the sample fails as often as the population does."""
    rate = label.mean()
    target = population_rate or rate
    return np.where(label == 1, target / rate, (1 - target) / (1 - rate))
