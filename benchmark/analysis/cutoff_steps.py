"""A model's errors at a few round cut-offs, which tell nothing of any single firm."""

import math
from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints

# No fewer rows lie between two cut-offs, or beyond the first or the last.
FEWEST_ROWS = 5
_MOST_STEPS = 150
_MOST_DIGITS = 12


@dataclass(frozen=True)
class CutoffSteps:
    """What happens if the rows above each cut-off are called insolvent. The highest is first."""

    cutoffs: Floats
    # Counts of rows, as means over the repeats.
    caught: Floats
    false_alarms: Floats
    insolvent: int
    solvent: int

    @property
    def type_1(self) -> Floats:
        return 1 - self.caught / self.insolvent

    @property
    def type_2(self) -> Floats:
        return self.false_alarms / self.solvent


def cutoff_steps(risk: Floats, label: Ints) -> CutoffSteps:
    """`risk` has a row for each repeat, and no NaN. Higher is riskier."""
    cutoffs = round_cutoffs(risk[0])[::-1]
    insolvent = risk[:, label == 1]
    solvent = risk[:, label == 0]
    return CutoffSteps(
        cutoffs=cutoffs,
        caught=_mean_count_above(insolvent, cutoffs),
        false_alarms=_mean_count_above(solvent, cutoffs),
        insolvent=insolvent.shape[1],
        solvent=solvent.shape[1],
    )


def _mean_count_above(risk: Floats, cutoffs: Floats) -> Floats:
    up_to_cutoff = np.searchsorted(np.sort(risk, axis=None), cutoffs, "right")
    return (risk.size - up_to_cutoff) / len(risk)


def round_cutoffs(values: Floats) -> Floats:
    """Rising numbers that divide the values into groups. None of them is one of the values."""
    ordered = np.sort(values)
    group_size = max(FEWEST_ROWS, len(ordered) // _MOST_STEPS)
    # A group may grow by this many rows, so that a round number can end it.
    leeway = group_size // 2
    last_start = len(ordered) - FEWEST_ROWS

    cutoffs = []
    start = 0
    while start + group_size <= last_start:
        low = ordered[start + group_size - 1]
        after_ties = int(np.searchsorted(ordered, low, "right"))
        if after_ties > last_start:
            break
        high = ordered[min(after_ties + leeway, last_start)]
        cutoff = _roundest_between(float(low), float(high), ordered)
        if cutoff is None:
            start += 1
            continue
        cutoffs.append(cutoff)
        start = int(np.searchsorted(ordered, cutoff))
    return np.array(cutoffs, float)


def _roundest_between(low: float, high: float, ordered: Floats) -> float | None:
    """The number with the fewest digits that is not in `ordered`. None if there is no room."""
    middle = low / 2 + high / 2
    size = max(abs(low), abs(high))
    if not math.isfinite(size):
        return None
    fewest_decimals = -math.floor(math.log10(size)) - 1
    for decimals in range(fewest_decimals, fewest_decimals + _MOST_DIGITS):
        # Adding zero turns -0.0 into 0.0.
        number = round(middle, decimals) + 0.0
        if low < number < high and not _is_among(number, ordered):
            return number
    return None


def _is_among(number: float, ordered: Floats) -> bool:
    """A firm's 0.30000000000000004 counts as 0.3."""
    position = int(np.searchsorted(ordered, number))
    neighbours = ordered[position - 1 : position + 1]
    return any(math.isclose(number, value, rel_tol=1e-12) for value in neighbours)
