"""The study's figure: each year's AUC, and its failures against those expected."""

import pandas as pd
from matplotlib.figure import Figure

from benchmark.reporting.drawing import LINES, house_style, image


def draw_years(by_year: pd.DataFrame, learners: list[str], kind: str = "svg") -> bytes:
    with house_style():
        ranking, level = Figure((9, 3.6), layout="constrained").subplots(1, 2)
        models = by_year.groupby("model", sort=False)
        observed = by_year.groupby("year")["failures"].max()
        level.bar(observed.index, observed, color="#d0d0d0", label="observed")
        for position, (name, years) in enumerate(models):
            style = LINES[position]
            line = {"color": style.colour, "ls": style.dashes, "marker": style.marker, "ms": 4}
            # Side by side, so that the intervals do not hide each other.
            x = years["year"] + 0.1 * (position - (len(models) - 1) / 2)
            ranking.plot(x, years["roc_auc"], label=name, **line)
            ranking.vlines(x, years["roc_auc_low"], years["roc_auc_high"], style.colour, alpha=0.4)
            if name in learners:
                label = f"expected by {name}"
                level.plot(years["year"], years["expected_failures"], label=label, **line)

        ranking.set(title="AUC with its 95% interval", xlabel="Year of the statements")
        ranking.set_ylim(0.5, 1)
        ranking.legend(loc="lower center", ncols=4)
        level.set(title="Failures", xlabel="Year of the statements")
        level.margins(y=0.25)
        level.legend(loc="upper center", ncols=2)
        return image(ranking, kind)
