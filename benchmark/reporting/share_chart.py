"""A small SVG chart of two shares against a model's own scale, with its cut-off.

A report has some forty of these. A template fills one in a twentieth of matplotlib's time.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from benchmark.arrays import Floats
from benchmark.reporting.drawing import BLUE, GREY, ORANGE
from benchmark.reporting.templating import template

# Lengths in points, from the top left corner.
_WIDTH = 223.2
_HEIGHT = 180
_LEFT = 30
_RIGHT = 208
_TOP = 23
_BOTTOM = 127
# Keeps a line at 0 or 1 off the frame.
_SHARE_LIMITS = (-0.02, 1.02)
_SHARE_TICKS = (0.0, 0.5, 1.0)
_ROUND_STEPS = (1, 2, 2.5, 5, 10)


class Shares(NamedTuple):
    """One line: its name in the legend, and a share for each point of the grid."""

    label: str
    values: Floats


class _Tick(NamedTuple):
    """A mark on an axis."""

    place: float
    text: str


class _Line(NamedTuple):
    """A line in SVG's terms."""

    label: str
    points: str
    colour: str
    dashes: str


@dataclass(frozen=True)
class ShareChart:
    """The grid rises, and holds the cut-off."""

    title: str
    scale: str
    grid: Floats
    cutoff: float
    first: Shares
    second: Shares

    def svg(self, stamp: str) -> bytes:
        first = self._points(self.grid, self.first.values)
        second = self._points(self.grid, self.second.values)
        cutoff = self._points(np.full(2, self.cutoff), np.array(_SHARE_LIMITS))
        lines = [
            _Line(self.first.label, first, ORANGE, "5.5 2.4"),
            _Line(self.second.label, second, BLUE, "none"),
            _Line("cut-off", cutoff, GREY, "1.5 2.5"),
        ]
        drawn = template("shares.svg").render(
            title=self.title,
            scale=self.scale,
            stamp=stamp,
            lines=lines,
            x_ticks=self._scale_ticks(),
            y_ticks=_ticks(np.array(_SHARE_TICKS), _down(np.array(_SHARE_TICKS))),
            width=_WIDTH,
            height=_HEIGHT,
            left=_LEFT,
            right=_RIGHT,
            top=_TOP,
            bottom=_BOTTOM,
        )
        return drawn.encode()

    def _across(self, values: Floats) -> Floats:
        return np.interp(values, self.grid[[0, -1]], (_LEFT, _RIGHT))

    def _points(self, values: Floats, shares: Floats) -> str:
        pairs = zip(self._across(values), _down(shares), strict=True)
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in pairs)

    def _scale_ticks(self) -> list[_Tick]:
        lowest, highest = self.grid[[0, -1]]
        values = np.asarray(MaxNLocator(4, steps=_ROUND_STEPS).tick_values(lowest, highest))
        inside = values[(lowest <= values) & (values <= highest)]
        return _ticks(inside, self._across(inside))


def _down(shares: Floats) -> Floats:
    return np.interp(shares, _SHARE_LIMITS, (_BOTTOM, _TOP))


def _ticks(values: Floats, places: Floats) -> list[_Tick]:
    ticks = []
    for value, place in zip(values, places, strict=True):
        text = f"{value:g}".replace("-", "−")
        ticks.append(_Tick(round(float(place), 1), text))
    return ticks
