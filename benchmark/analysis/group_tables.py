"""Each model's figures within each fold, and within each year, sector or other group."""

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
                rows = in_fold & model.scored
                label = model.label[rows]
                curve = model.rankings[repeat].curve(rows)
                line: dict[str, object] = {"model": name, "repeat": repeat, "fold": int(fold)}
                line["n_scored"] = int(rows.sum())
                line.update(confusion(model.verdict[repeat, rows] != label, label))
                line["roc_auc"] = curve.auc if curve else np.nan
                lines.append(line)
    return with_whole_counts(pd.DataFrame(lines))


def breakdown(run: RunPredictions, models: list[str]) -> pd.DataFrame:
    """Results within each year, sector, size or other group."""
    lines = []
    columns = [name for name in run.rows if name.startswith(BREAKDOWN_PREFIX)]
    for column in columns:
        by = column.removeprefix(BREAKDOWN_PREFIX)
        groups = run.rows[column].astype("category")
        for code, group in enumerate(groups.cat.categories):
            in_group = groups.cat.codes.to_numpy() == code
            for name in models:
                rows = in_group & run.models[name].scored
                if rows.any():
                    figures = _group_figures(run.models[name], rows)
                    lines.append({"by": by, "group": group, "model": name, **figures})
    return pd.DataFrame(lines)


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
