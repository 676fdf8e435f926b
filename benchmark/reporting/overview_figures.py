"""Figures that set models side by side."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.arrays import Floats
from benchmark.reporting.drawing import (
    BLUE,
    GREEN,
    GREY,
    LINES,
    ORANGE,
    canvas,
    figure_of,
    legend_label,
    reference_line,
    rows_canvas,
    short,
    thinned,
)
from benchmark.reporting.tables import heading
from benchmark.results.enums import (
    LEARNER_FAMILIES,
    Family,
    Objective,
    TrialEnding,
)

_CAUGHT = "Share of failures caught (1 − type I error)"
_AUC_AXIS = "AUC with its 95% interval"
_LEGEND_COLUMNS = 3
_BARS = (
    ("accuracy", "hit rate (accuracy)", "0.25"),
    ("type_1_error", "type I: missed failures", "0.65"),
    ("type_2_error", "type II: false alarms", "white"),
)
# Each kind of model, with its families, its colour and its marker.
_KINDS = (
    ("score", (Family.SCORE, Family.RECUT), ORANGE, "s"),
    ("portable", (Family.FIXED,), "0.3", "^"),
    ("refitted", (Family.RANKS, Family.REFITTED), GREEN, "D"),
    ("learner", LEARNER_FAMILIES, BLUE, "o"),
)


def auc_intervals(table: pd.DataFrame, labels: list[str], title: str, stamp: str) -> Axes:
    """A row for each line of the table, with its AUC and that figure's interval."""
    axes = rows_canvas(labels, stamp, bottom=0.75)
    draw_auc_intervals(axes, table)
    _title_and_legend(axes, title, columns=len(_KINDS))
    return axes


def draw_auc_intervals(axes: Axes, table: pd.DataFrame) -> None:
    for kind, families, colour, marker in _KINDS:
        rows = np.flatnonzero(table["family"].isin(families))
        if len(rows) == 0:
            continue
        models = table.iloc[rows]
        axes.hlines(rows, models["roc_auc_low"], models["roc_auc_high"], colour, lw=1.6)
        axes.plot(models["roc_auc"], rows, marker, color=colour, ms=5, label=kind)
    axes.set_xlabel(_AUC_AXIS)
    axes.locator_params(axis="x", nbins=5)


def _title_and_legend(axes: Axes, title: str, columns: int = _LEGEND_COLUMNS) -> None:
    figure = figure_of(axes)
    height = figure.get_figheight()
    figure.text(0.02, 1 - 0.2 / height, short(title, 70), size=10)
    _, labels = axes.get_legend_handles_labels()
    if labels:
        corner = (0, 0.08 / height)
        figure.legend(loc="lower left", ncols=columns, bbox_to_anchor=corner, columnspacing=1)


def roc(run: RunPredictions, lines: Mapping[str, str], highlighted: list[str], stamp: str) -> Axes:
    axes = _curves(run, lines, highlighted, _roc_points, stamp)
    reference_line(axes)
    axes.set(title="ROC", xlabel="Share of solvent firms flagged (type II error)", ylabel=_CAUGHT)
    axes.legend(loc="lower right", frameon=True, edgecolor="none")
    return axes


def precision_recall(
    run: RunPredictions, lines: Mapping[str, str], highlighted: list[str], stamp: str
) -> Axes:
    failure_rate = run.record.population_rate or float(run.label.mean())
    points_of = partial(_precision_points, population_rate=run.record.population_rate)
    axes = _curves(run, lines, highlighted, points_of, stamp)
    reference_line(axes, failure_rate, failure_rate)
    axes.set(
        title="Precision and recall", xlabel=_CAUGHT, ylabel="Share of alarms that are failures"
    )
    axes.legend(loc="upper right", frameon=True, edgecolor="none")
    return axes


def _roc_points(model: ModelPredictions) -> tuple[Floats, Floats]:
    curve = model.curves()[0]
    caught = 1 - curve.type_1
    keep = thinned(curve.type_2, caught)
    return curve.type_2[keep], caught[keep]


def _precision_points(
    model: ModelPredictions, population_rate: float | None
) -> tuple[Floats, Floats]:
    curve = model.curves()[0]
    # At the first point no firm is flagged, so it has no precision.
    caught = 1 - curve.type_1[1:]
    keep = thinned(caught)
    return caught[keep], curve.precision(population_rate)[keep]


def _curves(
    run: RunPredictions,
    lines: Mapping[str, str],
    highlighted: list[str],
    points_of: Callable[[ModelPredictions], tuple[Floats, Floats]],
    stamp: str,
) -> Axes:
    """A few models are named; the rest are grey, which keeps 25 of them readable.

    `lines` has a label for each model that is drawn.
    """
    axes = canvas(5.2, 4.5, stamp)
    axes.set(xlim=(0, 1), ylim=(0, 1.01))
    others = [name for name in lines if name not in highlighted]
    for name in others:
        x, y = points_of(run.models[name])
        label = "other models" if name == others[0] else None
        axes.plot(x, y, color="#d0d0d0", lw=0.7, label=label)
    for position, name in enumerate(highlighted):
        x, y = points_of(run.models[name])
        style = LINES[position]
        label = legend_label(lines[name])
        axes.plot(x, y, color=style.colour, ls=style.dashes, lw=1.8, label=label)
    return axes


def bars(sizes: pd.Series, title: str, unit: str, stamp: str) -> Axes:
    axes = rows_canvas([str(name) for name in sizes.index], stamp)
    axes.barh(range(len(sizes)), sizes.to_numpy(), color=BLUE, height=0.65)
    axes.set_xlabel(unit)
    _title_and_legend(axes, title)
    return axes


def hits_and_errors(board: pd.DataFrame, labels: list[str], stamp: str) -> Axes:
    """Three bars for each model, in shades that differ on paper too."""
    axes = rows_canvas(labels, stamp, bottom=0.75, width=6.2, row_height=0.38)
    for offset, (column, label, shade) in enumerate(_BARS, start=-1):
        rows = np.arange(len(board)) + 0.26 * offset
        percentages = 100 * board[column]
        axes.barh(rows, percentages, 0.26, color=shade, edgecolor="black", lw=0.5, label=label)
    axes.set(xlim=(0, 100), xlabel="Percent of the rows")
    _title_and_legend(axes, "")
    return axes


def across(
    table: pd.DataFrame, models: list[str], labels: list[str], title: str, stamp: str
) -> Axes:
    """Each model's AUC in each data set."""
    data_sets = list(table["data"].unique())
    legend_rows = math.ceil(len(data_sets) / _LEGEND_COLUMNS)
    axes = rows_canvas(labels, stamp, bottom=0.6 + 0.2 * legend_rows)
    for position, name in enumerate(data_sets):
        part = table[table["data"] == name]
        # Within a model's row, each data set has a height of its own.
        offset = 0.6 * ((position + 0.5) / len(data_sets) - 0.5)
        rows = part["model"].map(models.index).to_numpy() + offset

        style = LINES[position % len(LINES)]
        axes.hlines(rows, part["roc_auc_low"], part["roc_auc_high"], style.colour, lw=0.9)
        label = legend_label(name, 22)
        (markers,) = axes.plot(
            part["roc_auc"], rows, style.marker, color=style.colour, ms=4, label=label
        )
        is_style_reused = position >= len(LINES)
        if is_style_reused:
            markers.set_markerfacecolor("white")
    axes.set_xlabel(_AUC_AXIS)
    _title_and_legend(axes, title)
    return axes


def search_history(trials: pd.DataFrame, name: str, objective: Objective, stamp: str) -> Axes:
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
        ylabel=f"{heading(objective)}, inner folds",
    )
    axes.legend(loc="best")
    return axes
