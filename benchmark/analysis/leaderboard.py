"""A line of figures for each model, in the order of their ranks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from benchmark.analysis.confusion import COUNTS, with_whole_counts
from benchmark.analysis.metrics import COMMON_ROW_METRICS, OWN_ROW_METRICS, MeasuredRows
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.analysis.uncertainty import rate_interval
from benchmark.results.enums import LEARNER_FAMILIES, Family

_FIRST = ["model", "n_scored", *COUNTS, "accuracy", "type_1_error", "type_2_error", "roc_auc"]


def leaderboard(run: RunPredictions, folds: pd.DataFrame) -> pd.DataFrame:
    """In the order of the AUC that is shown, which no other model can change."""
    spread_over_folds = folds.groupby("model")["roc_auc"].std()
    lines = [_line(run, model, spread_over_folds.get(name)) for name, model in run.models.items()]
    table = pd.DataFrame(lines).sort_values(["ranked", "roc_auc"], ascending=False, kind="stable")
    ranks = np.where(table["ranked"], np.arange(1, len(table) + 1), np.nan)
    table["rank"] = pd.array(ranks, dtype="Int64")
    table["n_common"] = table["n_common"].astype("Int64")
    columns = [*_FIRST, *table.columns.difference(_FIRST, sort=False)]
    return with_whole_counts(table[columns]).reset_index(drop=True)


def best_of(board: pd.DataFrame, families: tuple[Family, ...]) -> pd.Series | None:
    """The leaderboard is in order, so this is a ranked model if any of the families' is."""
    lines = board[board["family"].isin(families)]
    return lines.iloc[0] if len(lines) else None


def best_fitted_model(board: pd.DataFrame) -> str | None:
    """The name of the best learner, or failing that of the best refitted score."""
    for families in (LEARNER_FAMILIES, (Family.REFITTED, Family.RANKS)):
        line = best_of(board, families)
        if line is not None:
            return line["model"]
    return None


def _line(
    run: RunPredictions, model: ModelPredictions, spread_over_folds: float
) -> dict[str, object]:
    ranked = model.name in run.ranked
    line: dict[str, object] = {"model": model.name, "family": model.family.value, "ranked": ranked}
    line.update(_own_figures(MeasuredRows(model, model.scored, run.record)))
    line["roc_auc_fold_sd"] = spread_over_folds
    line["n_common"] = None
    if ranked:
        line.update(_common_figures(MeasuredRows(model, run.common, run.record)))
    line["cutoff"] = model.record.cutoff
    line["cutoff_rule"] = model.record.cutoff_rule
    line["stand_ins"] = "; ".join(model.record.stand_ins)
    line["caveat"] = run.record.caveat
    return line


def _own_figures(own: MeasuredRows) -> Mapping[str, float]:
    figures = {
        "n_scored": int(own.rows.sum()),
        "coverage": own.rows.mean(),
        **own.confusion,
        "accuracy_all_solvent": 1 - own.label.mean(),
    }
    figures["type_1_error_low"], figures["type_1_error_high"] = _error_interval(own, outcome=1)
    figures["type_2_error_low"], figures["type_2_error_high"] = _error_interval(own, outcome=0)
    figures["roc_auc"] = own.auc.value
    figures["roc_auc_low"], figures["roc_auc_high"] = own.auc.interval()
    for metric in OWN_ROW_METRICS:
        figures[metric.name] = metric.measure(own)
    return figures


def _error_interval(own: MeasuredRows, outcome: int) -> tuple[float, float]:
    model = own.model
    rows = own.rows & (model.label == outcome)
    return rate_interval(model.wrong[rows].astype(float), model.cluster[rows])


def _common_figures(common: MeasuredRows) -> Mapping[str, float]:
    auc = common.model.auc(common.rows)
    figures = {
        "n_common": int(common.rows.sum()),
        "roc_auc_common": auc.value if auc else np.nan,
    }
    for metric in COMMON_ROW_METRICS:
        figures[metric.name] = metric.measure(common)
    return figures
