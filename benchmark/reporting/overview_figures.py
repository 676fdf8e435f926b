"""Figures that set models side by side."""

from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.run_predictions import RunPredictions
from benchmark.reporting.drawing import (
    BLUE,
    GREEN,
    GREY,
    LINES,
    ORANGE,
    canvas,
    rows_canvas,
    short,
    thinned,
)
from benchmark.results.enums import (
    FORMULA_FAMILIES,
    LEARNER_FAMILIES,
    Family,
    Objective,
    TrialEnding,
)

_KINDS = (
    ("formula", FORMULA_FAMILIES, ORANGE, "s"),
    ("refitted", (Family.REFITTED,), GREEN, "D"),
    ("learner", LEARNER_FAMILIES, BLUE, "o"),
)


def auc_intervals(table: pd.DataFrame, labels: list[str], title: str, stamp: str) -> Any:
    axes = rows_canvas(labels, stamp, bottom=0.75)
    for kind, families, colour, marker in _KINDS:
        rows = np.flatnonzero(table["family"].isin(families))
        if len(rows):
            axes.hlines(
                rows,
                table["roc_auc_low"].iloc[rows],
                table["roc_auc_high"].iloc[rows],
                colour,
                lw=1.6,
            )
            axes.plot(table["roc_auc"].iloc[rows], rows, marker, color=colour, ms=5, label=kind)
    axes.set_xlabel("AUC with its 95% interval")
    axes.locator_params(axis="x", nbins=5)
    _title_and_legend(axes, title)
    return axes


def _title_and_legend(axes: Any, title: str) -> None:
    figure = axes.figure
    figure.text(0.02, 1 - 0.2 / figure.get_figheight(), short(title, 70), size=10)
    if axes.get_legend_handles_labels()[0]:
        figure.legend(
            loc="lower left",
            ncols=3,
            bbox_to_anchor=(0, 0.08 / figure.get_figheight()),
            columnspacing=1,
        )


def curves(run: RunPredictions, highlighted: list[str], precision: bool, stamp: str) -> Any:
    """ROC or precision-recall.

    A few models are named; the rest are grey, which keeps 25 of them readable.
    """
    axes = canvas(5.2, 4.5, stamp)
    others = [name for name in run.models if name not in highlighted]
    for name in [*others, *highlighted]:
        curve = run.models[name].curves()[0]
        x, y = (
            (1 - curve.type_1[1:], curve.precision)
            if precision
            else (curve.type_2, 1 - curve.type_1)
        )
        keep = thinned(x) if precision else thinned(x, y)
        if name in highlighted:
            colour, dashes, _ = LINES[highlighted.index(name)]
            axes.plot(x[keep], y[keep], color=colour, ls=dashes, lw=1.8, label=f" {short(name)}")
        else:
            axes.plot(
                x[keep],
                y[keep],
                color="#d0d0d0",
                lw=0.7,
                label="other models" if name == others[0] else None,
            )
    chance = [run.label.mean()] * 2 if precision else [0, 1]
    axes.plot([0, 1], chance, color=GREY, lw=0.8, ls=":")
    caught = "Share of failures caught (1 − type I error)"
    if precision:
        axes.set(
            title="Precision and recall", xlabel=caught, ylabel="Share of alarms that are failures"
        )
    else:
        axes.set(
            title="ROC", xlabel="Share of solvent firms flagged (type II error)", ylabel=caught
        )
    axes.set(xlim=(0, 1), ylim=(0, 1.01))
    axes.legend(loc="upper right" if precision else "lower right", frameon=True, edgecolor="none")
    return axes


def calibration(table: pd.DataFrame, names: list[str], stamp: str) -> Any:
    axes = canvas(5.2, 4.5, stamp)
    # A square-root scale spreads out the small probabilities, where most firms are, and still shows
    # zero.
    for name, (colour, dashes, marker) in zip(names, LINES, strict=False):
        bins = table[table["model"] == name]
        x = np.sqrt(bins["predicted"])
        y = np.sqrt(bins["observed"])
        axes.plot(
            x,
            y,
            color=colour,
            ls=dashes,
            marker=marker,
            ms=4,
            label=f" {short(name)}",
            clip_on=False,
        )
    axes.plot([0, 1], [0, 1], color=GREY, lw=0.8, ls=":")
    ticks = [0, 0.01, 0.05, 0.1, 0.25, 0.5, 1]
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(np.sqrt(ticks), [f"{tick:g}" for tick in ticks])
    axes.set(
        title="Calibration",
        xlabel="Predicted probability (square-root scale)",
        ylabel="Observed failure rate",
    )
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.legend(loc="upper left")
    return axes


def bars(sizes: pd.Series, title: str, unit: str, stamp: str) -> Any:
    axes = rows_canvas([str(name) for name in sizes.index], stamp)
    axes.barh(range(len(sizes)), sizes.to_numpy(), color=BLUE, height=0.65)
    axes.set_xlabel(unit)
    _title_and_legend(axes, title)
    return axes


def across(table: pd.DataFrame, models: list[str], stamp: str) -> Any:
    """Each model's AUC in each data set."""
    sets = list(table["data"].unique())
    axes = rows_canvas(models, stamp, bottom=0.6 + 0.2 * -(-len(sets) // 3))
    for position, name in enumerate(sets):
        colour, _, marker = LINES[position % len(LINES)]
        part = table[table["data"] == name]
        rows = np.array([models.index(model) for model in part["model"]]) + 0.6 * (
            (position + 0.5) / len(sets) - 0.5
        )
        axes.hlines(rows, part["roc_auc_low"], part["roc_auc_high"], colour, lw=0.9)
        hollow = {"mfc": "white"} if position >= len(LINES) else {}
        axes.plot(
            part["roc_auc"], rows, marker, color=colour, ms=4, label=f" {short(name, 22)}", **hollow
        )
    axes.set_xlabel("AUC with its 95% interval")
    _title_and_legend(axes, "Each model across the data sets")
    return axes


def search_history(trials: pd.DataFrame, name: str, objective: Objective, stamp: str) -> Any:
    axes = canvas(5.2, 3.2, stamp, left=0.75)
    done = trials[trials["state"] == TrialEnding.COMPLETE]
    best = done["value"].cummin() if objective.lower_is_better else done["value"].cummax()
    pruned = trials[trials["state"] == TrialEnding.PRUNED]
    axes.plot(pruned["trial"], pruned["value"], "x", color=GREY, ms=4, label="pruned")
    axes.plot(done["trial"], done["value"], "o", color=BLUE, ms=4, label="complete")
    axes.step(done["trial"], best, where="post", color=ORANGE, label="best so far")
    axes.locator_params(axis="x", integer=True)
    axes.set(
        title=f"Search for {short(name)}",
        xlabel="Trial (the first is the defaults)",
        ylabel=f"{objective}, inner folds",
    )
    axes.legend(loc="best")
    return axes
