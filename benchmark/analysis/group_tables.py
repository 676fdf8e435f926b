"""Each model's figures within each fold, and within each year, sector or other group."""

import numpy as np
import pandas as pd

from benchmark.analysis.confusion import confusion, with_whole_counts
from benchmark.analysis.run_predictions import RunPredictions
from benchmark.results.prediction_files import BREAKDOWN_PREFIX


def fold_metrics(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for repeat, fold_of in enumerate(run.fold):
        for fold in np.unique(fold_of[fold_of >= 0]):
            in_fold = fold_of == fold
            for name, model in run.models.items():
                rows = in_fold & model.scored
                label, curve = model.label[rows], model.rankings[repeat].curve(rows)
                lines.append(
                    {
                        "model": name,
                        "repeat": repeat,
                        "fold": int(fold),
                        "n_scored": int(rows.sum()),
                    }
                    | confusion(model.verdict[repeat, rows] != label, label)
                    | {"roc_auc": curve.auc if curve else np.nan}
                )
    return with_whole_counts(pd.DataFrame(lines))


def breakdown(run: RunPredictions, models: list[str]) -> pd.DataFrame:
    """Results within each year, sector, size or other group."""
    lines = []
    for column in (name for name in run.rows if name.startswith(BREAKDOWN_PREFIX)):
        groups = run.rows[column].astype("category")
        for code, group in enumerate(groups.cat.categories):
            in_group = groups.cat.codes.to_numpy() == code
            for model in (run.models[name] for name in models):
                rows = in_group & model.scored
                if not rows.any():
                    continue
                label, estimate = model.label[rows], model.auc(rows)
                errors = confusion(model.wrong[rows], label)
                auc = (estimate.value, *estimate.interval()) if estimate else (np.nan,) * 3
                lines.append(
                    {
                        "by": column.removeprefix(BREAKDOWN_PREFIX),
                        "group": group,
                        "model": model.name,
                    }
                    | {"n_scored": int(rows.sum()), "insolvent": int(label.sum())}
                    | dict(zip(("roc_auc", "roc_auc_low", "roc_auc_high"), auc, strict=True))
                    | {name: errors[name] for name in ("type_1_error", "type_2_error")}
                )
    return pd.DataFrame(lines)
