"""Each model's figures within each fold, and within each year, sector or other group."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmark.analysis.confusion import confusion, with_whole_counts
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.arrays import Mask
from benchmark.results.prediction_files import BREAKDOWN_PREFIX


def fold_metrics(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for repeat, fold_of in enumerate(run.fold):
        for fold in np.unique(fold_of[fold_of >= 0]):
            in_fold = fold_of == fold
            for name, model in run.models.items():
                figures = _fold_figures(model, repeat, in_fold & model.scored)
                lines.append({"model": name, "repeat": repeat, "fold": int(fold), **figures})
    return with_whole_counts(pd.DataFrame(lines))


def _fold_figures(model: ModelPredictions, repeat: int, rows: Mask) -> dict[str, float]:
    label = model.label[rows]
    wrong = model.verdict[repeat, rows] != label
    curve = model.rankings[repeat].curve(rows)
    auc = curve.auc if curve else np.nan
    return {"n_scored": int(rows.sum()), **confusion(wrong, label), "roc_auc": auc}


def breakdown(run: RunPredictions, models: list[str]) -> pd.DataFrame:
    """Results within each year, sector, size or other group."""
    lines = []
    for by, group, in_group in _groups(run):
        for name in models:
            model = run.models[name]
            rows = in_group & model.scored
            if rows.any():
                figures = _group_figures(model, rows)
                lines.append({"by": by, "group": group, "model": name, **figures})
    return pd.DataFrame(lines)


def _groups(run: RunPredictions) -> Iterator[tuple[str, object, Mask]]:
    """What the rows are grouped by, a group's value, and that group's rows."""
    for column in run.rows:
        if not column.startswith(BREAKDOWN_PREFIX):
            continue
        by = column.removeprefix(BREAKDOWN_PREFIX)
        groups = run.rows[column].astype("category")
        codes = groups.cat.codes.to_numpy()
        for code, group in enumerate(groups.cat.categories):
            yield by, group, codes == code


def _group_figures(model: ModelPredictions, rows: Mask) -> dict[str, float]:
    label = model.label[rows]
    errors = confusion(model.wrong[rows], label)
    auc = low = high = np.nan
    if estimate := model.auc(rows):
        auc = estimate.value
        low, high = estimate.interval()
    return {
        "n_scored": int(rows.sum()),
        "insolvent": int(label.sum()),
        "roc_auc": auc,
        "roc_auc_low": low,
        "roc_auc_high": high,
        "type_1_error": errors["type_1_error"],
        "type_2_error": errors["type_2_error"],
    }
