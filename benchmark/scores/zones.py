"""Named bands of a value, such as a score's zones or a scale's grades."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Mask


class Rule(StrEnum):
    """How a value is compared with a bound."""

    BELOW = "<"
    AT_MOST = "<="
    ABOVE = ">"
    AT_LEAST = ">="

    def holds(self, value: Floats, bound: float) -> Mask:
        match self:
            case Rule.BELOW:
                return value < bound
            case Rule.AT_MOST:
                return value <= bound
            case Rule.ABOVE:
                return value > bound
            case Rule.AT_LEAST:
                return value >= bound


@dataclass(frozen=True)
class Zone:
    """The values beyond the zone before it that are `BELOW`, or `AT_MOST`, its upper bound."""

    name: str
    rule: Rule = Rule.AT_MOST
    upper: float = np.inf


def three_zones(distress_below: float, grey_to: float) -> tuple[Zone, ...]:
    return (
        Zone("distress", Rule.BELOW, distress_below),
        Zone("grey", Rule.AT_MOST, grey_to),
        Zone("safe"),
    )


def named_zones(zones: tuple[Zone, ...], value: Floats) -> pd.Categorical:
    """Each value's zone, among zones in rising order. An undefined value has none."""
    # A value's zone is the number of upper bounds that it has passed.
    codes = np.zeros(len(value), np.int8)
    for zone in zones[:-1]:
        codes += ~zone.rule.holds(value, zone.upper)

    codes[np.isnan(value)] = -1
    if not zones:
        codes[:] = -1
    names = [zone.name for zone in zones]
    return pd.Categorical.from_codes(codes, names, validate=False)
