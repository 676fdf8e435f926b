"""Round numbers at which an input may be cut, so that a printed table is the model itself."""

import math
from itertools import pairwise

import numpy as np

from benchmark.arrays import Floats

_FINE_BINS = 50
# The inputs are float32, which holds no more digits than this.
_MOST_DIGITS = 9


def candidate_edges(known: Floats) -> Floats:
    """A round number between each two neighbouring quantiles of the values."""
    if len(known) == 0:
        return np.empty(0)
    shares = np.linspace(0, 1, _FINE_BINS + 1)
    quantiles = np.unique(np.quantile(known, shares, method="nearest"))
    # Through text, so that a float32 0.7 becomes 0.7 and not 0.699999988.
    as_written = [float(str(quantile)) for quantile in quantiles]
    return np.array([roundest_between(low, high) for low, high in pairwise(as_written)])


def roundest_between(low: float, high: float) -> float:
    """The number with the fewest digits that is above `low` and at most `high`."""
    if low < 0 <= high:
        return 0.0
    middle = (low + high) / 2
    first_decimal = -math.floor(math.log10(max(abs(low), abs(high))))
    for decimals in range(first_decimal, first_decimal + _MOST_DIGITS):
        for near in (middle, high):
            rounded = round(near, decimals)
            if low < rounded <= high:
                # Adding zero turns -0.0 into 0.0.
                return rounded + 0.0
    return high
