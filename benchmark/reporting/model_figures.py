"""Small figures, one for each model."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmark.analysis.cutoff_steps import round_cutoffs
from benchmark.analysis.model_tables import OUTCOMES, raw_values
from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.arrays import Floats
from benchmark.reporting.drawing import (
    BLUE,
    ORANGE,
    canvas,
    reference_line,
    short,
    thinned,
)
from benchmark.reporting.image_series import ImageSeries
from benchmark.reporting.share_chart import ShareChart, Shares
from benchmark.reporting.tables import figure_text
from benchmark.results.enums import FORMULA_FAMILIES
from benchmark.results.titles import Titles

# Each model's name with its image.
Drawn = Iterator[tuple[str, bytes]]

_INSOLVENT = OUTCOMES["insolvent"]
_SOLVENT = OUTCOMES["solvent"]
_LONGEST_TITLE = 32


class _Cell(NamedTuple):
    """One cell of a drawn confusion matrix."""

    column: int
    row: int
    # The type of error, if it is one.
    error: str = ""


_CELLS = {
    "tp": _Cell(0, 0),
    "fn": _Cell(1, 0, "type I"),
    "fp": _Cell(0, 1, "type II"),
    "tn": _Cell(1, 1),
}


def _score_grid(insolvent: Floats, solvent: Floats, cutoff: float) -> Floats:
    """The stretch where most firms of both classes lie; extreme ratios would flatten the rest."""
    ends = [cutoff]
    for values in (insolvent, solvent):
        ends.extend(np.quantile(values, [0.15, 0.85]))
    lowest = min(ends)
    highest = max(ends)
    margin = 0.04 * (highest - lowest) or 1
    values = np.append(insolvent, solvent)
    return _grid(values, lowest - margin, cutoff, highest + margin)


def _probability_grid(insolvent: Floats, solvent: Floats, cutoff: float) -> Floats:
    """From zero to well past the cut-off, and past most of the insolvent firms."""
    highest = max(float(np.quantile(insolvent, 0.7)), 2 * cutoff, 0.01)
    return _grid(np.append(insolvent, solvent), 0, cutoff, min(1, 1.04 * highest))


def _grid(values: Floats, lowest: float, cutoff: float, highest: float) -> Floats:
    """Several firms lie between two points, so that a small study's curve shows no single one."""
    points = round_cutoffs(values)
    inside = points[(lowest < points) & (points < highest)]
    return np.unique([lowest, cutoff, highest, *inside])


def _shares_below(values: Floats, grid: Floats) -> Floats:
    return np.searchsorted(np.sort(values), grid) / len(values)


def _score_shares(model: ModelPredictions) -> tuple[Floats, Floats, Floats]:
    """A grid of a formula's values, and the shares of insolvent and of solvent firms below each."""
    insolvent = raw_values(model, _INSOLVENT)
    solvent = raw_values(model, _SOLVENT)
    grid = _score_grid(insolvent, solvent, model.record.cutoff)
    return grid, _shares_below(insolvent, grid), _shares_below(solvent, grid)


def _probability_shares(model: ModelPredictions) -> tuple[Floats, Floats, Floats]:
    """As `_score_shares`, for a fitted model's probabilities in the first repeat."""
    probability = model.probability[0, model.scored]
    label = model.label[model.scored]
    insolvent = probability[label == _INSOLVENT]
    solvent = probability[label == _SOLVENT]
    grid = _probability_grid(insolvent, solvent, model.record.cutoff)
    return grid, _shares_below(insolvent, grid), _shares_below(solvent, grid)


def errors_against_cutoff(models: list[ModelPredictions], titles: Titles, stamp: str) -> Drawn:
    for model in models:
        if model.family in FORMULA_FAMILIES:
            grid, insolvent_below, solvent_below = _score_shares(model)
            higher_is_safer = model.formula.direction < 0
            scale = "Cut-off (score)"
        else:
            grid, insolvent_below, solvent_below = _probability_shares(model)
            higher_is_safer = False
            scale = "Cut-off (probability)"

        if higher_is_safer:
            type_1 = 1 - insolvent_below
            type_2 = solvent_below
        else:
            type_1 = insolvent_below
            type_2 = 1 - solvent_below
        chart = ShareChart(
            title=short(titles.model(model.name), _LONGEST_TITLE),
            scale=scale,
            grid=grid,
            cutoff=model.record.cutoff,
            first=Shares("type I", type_1),
            second=Shares("type II", type_2),
        )
        yield model.name, chart.svg(stamp)


def distributions(models: list[ModelPredictions], titles: Titles, stamp: str) -> Drawn:
    for model in models:
        grid, insolvent_below, solvent_below = _score_shares(model)
        chart = ShareChart(
            title=short(titles.model(model.name), _LONGEST_TITLE),
            scale="Score",
            grid=grid,
            cutoff=model.record.cutoff,
            first=Shares("insolvent", insolvent_below),
            second=Shares("solvent", solvent_below),
        )
        yield model.name, chart.svg(stamp)


def roc_images(
    models: list[ModelPredictions], board: pd.DataFrame, titles: Titles, stamp: str
) -> Drawn:
    axes = canvas(3.6, 3.5, stamp)
    reference_line(axes)
    (line,) = axes.plot([], [], color=BLUE)
    (point,) = axes.plot([], [], "o", color=ORANGE)
    note = axes.text(0.97, 0.04, "", ha="right")
    axes.set(xlabel="Type II error (solvent flagged)", ylabel="1 − type I error (failures caught)")
    axes.set(xlim=(0, 1), ylim=(0, 1.01), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    title = axes.set_title("")
    series = ImageSeries(axes, [line, point, note, title])
    for model in models:
        curve = model.curves()[0]
        figures = board.loc[model.name]
        keep = thinned(curve.type_1, curve.type_2)
        line.set_data(curve.type_2[keep], 1 - curve.type_1[keep])
        point.set_data([figures["type_2_error"]], [figures["sensitivity"]])
        note.set_text(f"AUC {figures['roc_auc']:.3f}\ndot: its cut-off")
        title.set_text(short(titles.model(model.name)))
        yield model.name, series.png()


def confusion_images(board: pd.DataFrame, titles: Titles, stamp: str) -> Drawn:
    axes = canvas(3.6, 2.2, stamp, left=0.8, bottom=0.3)
    axes.set(xlim=(0, 2), ylim=(2, 0))
    axes.set_xticks([0.5, 1.5], ["called insolvent", "called solvent"])
    axes.set_yticks([0.5, 1.5], ["insolvent", "solvent"])
    texts = {}
    for count, (x, y, error) in _CELLS.items():
        shade = "#fbe3cf" if error else "#dcecf6"
        axes.fill_between([x, x + 1], y, y + 1, color=shade, lw=0)
        texts[count] = axes.text(x + 0.5, y + 0.5, "", ha="center", va="center", size=11)
    title = axes.set_title("")
    series = ImageSeries(axes, [*texts.values(), title])

    for name, figures in board.iterrows():
        for count, cell in _CELLS.items():
            text = figure_text(figures[count], count)
            if cell.error:
                text += f"\n{cell.error}"
            texts[count].set_text(text)
        title.set_text(short(titles.model(str(name)), _LONGEST_TITLE))
        yield str(name), series.png()
