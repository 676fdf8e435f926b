"""How many failures it takes before machine learning reliably beats the best formula."""

import pandas as pd
from matplotlib.axes import Axes

from benchmark.reporting.drawing import BLUE, GREY, ORANGE, canvas

_RELIABLY = 80
# By the percentage of the firms that failed: the label, the colour, the line and the marker.
_SAMPLES = {
    50: ("1 sound firm for each failure", BLUE, "-", "o"),
    4: ("24 sound firms for each failure", ORANGE, "--", "s"),
}
_TICKS = [20, 30, 50, 100, 200, 300]


def failures_needed(rates: pd.DataFrame) -> Axes:
    """`rates` has a row for each size of study."""
    axes = canvas(5.6, 3.5, "American listed firms. Bars are 95% intervals of the simulation.")
    percent_failed = 100 * rates["failures"] // rates["firms"]
    for percent, (label, colour, line, marker) in _SAMPLES.items():
        rows = rates[percent_failed == percent].sort_values("failures")
        found = 100 * rows["says_learners"]
        below = found - 100 * rows["says_learners_low"]
        above = 100 * rows["says_learners_high"] - found
        axes.errorbar(
            rows["failures"],
            found,
            yerr=[below.clip(lower=0), above.clip(lower=0)],
            label=label,
            color=colour,
            linestyle=line,
            marker=marker,
            markersize=4,
            elinewidth=0.7,
        )
    axes.axhline(_RELIABLY, color=GREY, linewidth=0.8, linestyle=":")
    axes.text(_TICKS[0], _RELIABLY + 1.5, "4 studies in 5", color="#555555", size=8)

    axes.set_xscale("log")
    axes.set_xticks(_TICKS, [str(tick) for tick in _TICKS])
    axes.minorticks_off()
    axes.set_ylim(-3, 103)
    axes.set_title("How many failures it takes to show that machine learning is better")
    axes.set_xlabel("Failed firms in the study")
    axes.set_ylabel('Studies that find "learners are better", %')
    axes.legend(loc="lower right")
    return axes
