"""Small figures, one for each model.

Each kind reuses its axes, since making axes costs more than drawing.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.model_tables import OUTCOMES, raw_values
from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.arrays import Floats
from benchmark.reporting.drawing import BLUE, GREY, ORANGE, canvas, image, short, thinned
from benchmark.reporting.tables import figure_text
from benchmark.results.enums import FORMULA_FAMILIES

Drawn = Iterator[tuple[str, bytes]]


class _TwoShares:
    """Two shares against a model's own scale, with its cut-off."""

    def __init__(self, first: str, second: str, stamp: str) -> None:
        self.axes = canvas(3.1, 2.5, stamp, left=0.42, bottom=0.68)
        self.lines = [
            *self.axes.plot([], [], color=ORANGE, ls="--", label=first),
            *self.axes.plot([], [], color=BLUE, label=second),
        ]
        self.cutoff = self.axes.axvline(0, color=GREY, ls=":", label="cut-off")
        self.axes.set(ylim=(-0.02, 1.02), yticks=[0, 0.5, 1])
        self.axes.locator_params(axis="x", nbins=4)
        style = {"ncols": 3, "columnspacing": 0.8, "handlelength": 1.6, "handletextpad": 0.4}
        self.axes.figure.legend(
            loc="lower center", bbox_to_anchor=(0.5, 0.03 * bool(stamp)), **style
        )

    def draw(self, model: ModelPredictions, x: Floats, shares: list[Floats], scale: str) -> bytes:
        for line, share in zip(self.lines, shares, strict=True):
            line.set_data(x, share)
        self.cutoff.set_xdata([model.record.cutoff] * 2)
        self.axes.set(title=short(model.name, 32), xlabel=scale, xlim=(x[0], x[-1]))
        return image(self.axes)


def _grid(values: list[Floats], cutoff: float) -> Floats:
    """The stretch where most firms of both classes lie; extreme ratios would flatten the rest."""
    ends = [cutoff, *(end for own in values for end in np.quantile(own, [0.15, 0.85]))]
    margin = 0.04 * (max(ends) - min(ends)) or 1
    return np.linspace(min(ends) - margin, max(ends) + margin, 120)


def _shares_below(values: Floats, grid: Floats) -> Floats:
    return np.searchsorted(np.sort(values), grid) / len(values)


def errors_against_cutoff(models: list[ModelPredictions], stamp: str) -> Drawn:
    panel = _TwoShares("type I", "type II", stamp)
    for model in models:
        is_formula = model.family in FORMULA_FAMILIES
        values = [
            raw_values(model, y)
            if is_formula
            else model.probability[0, model.scored & (model.label == y)]
            for y in (1, 0)
        ]
        grid = _grid(values, model.record.cutoff)
        if not is_formula:
            grid = np.linspace(
                0, min(1, max(np.quantile(values[0], 0.7), 2 * model.record.cutoff, 0.01)), 200
            )
        insolvent, solvent = (_shares_below(own, grid) for own in values)
        higher_is_safer = is_formula and model.formula.direction < 0
        errors = [1 - insolvent, solvent] if higher_is_safer else [insolvent, 1 - solvent]
        yield (
            model.name,
            panel.draw(
                model, grid, errors, f"Cut-off ({'score' if is_formula else 'probability'})"
            ),
        )


def distributions(models: list[ModelPredictions], stamp: str) -> Drawn:
    panel = _TwoShares("insolvent", "solvent", stamp)
    for model in models:
        values = [raw_values(model, OUTCOMES[outcome]) for outcome in ("insolvent", "solvent")]
        grid = _grid(values, model.record.cutoff)
        yield (
            model.name,
            panel.draw(model, grid, [_shares_below(own, grid) for own in values], "Score"),
        )


def roc_images(models: list[ModelPredictions], board: pd.DataFrame, stamp: str) -> Drawn:
    axes = canvas(3.6, 3.5, stamp)
    axes.plot([0, 1], [0, 1], color=GREY, lw=0.8, ls=":")
    (line,) = axes.plot([], [], color=BLUE)
    (point,) = axes.plot([], [], "o", color=ORANGE)
    note = axes.text(0.97, 0.04, "", ha="right")
    axes.set(xlabel="Type II error (solvent flagged)", ylabel="1 − type I error (failures caught)")
    axes.set(xlim=(0, 1), ylim=(0, 1.01), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    for model in models:
        curve = model.curves()[0]
        figures = board.loc[model.name]
        keep = thinned(curve.type_1, curve.type_2)
        line.set_data(curve.type_2[keep], 1 - curve.type_1[keep])
        point.set_data([figures["type_2_error"]], [figures["sensitivity"]])
        note.set_text(f"AUC {figures['roc_auc']:.3f}\ndot: its cut-off")
        axes.set_title(short(model.name))
        yield model.name, image(axes, "png")


def confusion_images(board: pd.DataFrame, stamp: str) -> Drawn:
    axes = canvas(3.6, 2.2, stamp, left=0.8, bottom=0.3)
    axes.set(xlim=(0, 2), ylim=(2, 0))
    axes.set_xticks([0.5, 1.5], ["called insolvent", "called solvent"])
    axes.set_yticks([0.5, 1.5], ["insolvent", "solvent"])
    places = {
        "tp": (0, 0, ""),
        "fn": (1, 0, "\ntype I"),
        "fp": (0, 1, "\ntype II"),
        "tn": (1, 1, ""),
    }
    texts: dict[str, Any] = {}
    for count, (x, y, error) in places.items():
        axes.fill_between([x, x + 1], y, y + 1, color="#fbe3cf" if error else "#dcecf6", lw=0)
        texts[count] = axes.text(x + 0.5, y + 0.5, "", ha="center", va="center", size=11)
    for name, figures in board.iterrows():
        for count, text in texts.items():
            text.set_text(figure_text(figures[count], count) + places[count][2])
        axes.set_title(short(str(name), 32))
        yield str(name), image(axes, "png")
