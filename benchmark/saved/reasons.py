"""Why a saved model gives a firm its risk, in a few words."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats
from benchmark.data.features import Feature
from benchmark.errors import listed

_MOST_REASONS = 3
# In log-odds. A smaller effect is not worth naming.
_SMALLEST_EFFECT = 0.01


@dataclass
class InputEffect:
    """One input over the rows that are scored."""

    feature: Feature
    values: Floats
    # Its value for a typical training firm.
    typical: float
    # How far it moves each row's log-odds from a typical firm's.
    effects: Floats

    def reason(self, row: int) -> str:
        direction = "raises" if self.effects[row] > 0 else "lowers"
        return f"{self.feature.name} is {self._state(row)}, {direction} risk"

    def _state(self, row: int) -> str:
        value = self.values[row]
        if np.isnan(value):
            return "missing"
        if self.feature.levels is None:
            return f"{_figure(value)} (typical {_figure(self.typical)})"
        levels = [*self.feature.levels, "a new category"]
        return levels[int(value)]


def main_reasons(inputs: list[InputEffect], risk: Floats) -> list[str]:
    """For each row, the inputs that move its risk most, or what it lacks if it has no risk."""
    effects = np.column_stack([each.effects for each in inputs])
    sizes = np.abs(np.nan_to_num(effects))
    largest_first = np.argsort(-sizes, axis=1, kind="stable")

    texts = []
    for row, positions in enumerate(largest_first[:, :_MOST_REASONS]):
        if np.isnan(risk[row]):
            texts.append(_why_unscored(inputs, row))
            continue
        reasons = []
        for position in positions:
            if sizes[row, position] > _SMALLEST_EFFECT:
                reasons.append(inputs[position].reason(row))
        texts.append("; ".join(reasons) or "close to a typical firm")
    return texts


def _why_unscored(inputs: list[InputEffect], row: int) -> str:
    lacking = [each.feature.name for each in inputs if np.isnan(each.values[row])]
    return f"unscored: no {listed(lacking, _MOST_REASONS)}"


def _figure(value: float) -> str:
    if 1000 <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:.3g}"
