"""Each model's figures. Insolvent is the positive class, and rates are fractions."""

from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.results import BREAKDOWN_PREFIX, Model, Results
from benchmark.analysis.uncertainty import rate_interval
from benchmark.arrays import Floats, Ints, Mask

ERROR_TYPES = "Type I error is the share of insolvent firms called solvent; type II, the share of solvent firms called insolvent."
_COUNTS = ("tp", "fn", "fp", "tn")
_FIRST = ["model", "n_scored", *_COUNTS, "accuracy", "type_1_error", "type_2_error", "roc_auc"]


def confusion(wrong: Floats, label: Ints) -> dict[str, float]:
    """Counts and rates, from how often each row's verdict was wrong."""
    insolvent, solvent = int(label.sum()), int((label == 0).sum())
    fn, fp = (float(wrong[label == outcome].sum(dtype=float)) for outcome in (1, 0))
    type_1, type_2 = fn / insolvent if insolvent else np.nan, fp / solvent if solvent else np.nan
    return {
        "tp": insolvent - fn,
        "fn": fn,
        "fp": fp,
        "tn": solvent - fp,
        "accuracy": 1 - (fn + fp) / len(label) if len(label) else np.nan,
        "balanced_accuracy": 1 - (type_1 + type_2) / 2,
        "sensitivity": 1 - type_1,
        "specificity": 1 - type_2,
        "type_1_error": type_1,
        "type_2_error": type_2,
    }


def population_weights(label: Ints, population_rate: float | None) -> Floats:
    """Weights under which the sample fails as often as the population does."""
    rate = label.mean()
    target = population_rate or rate
    return np.where(label == 1, target / rate, (1 - target) / (1 - rate))


def _mean(values: list[float]) -> float:
    return float(np.mean(values)) if values else np.nan


def _own_figures(model: Model, population_rate: float | None) -> dict[str, Any]:
    rows, curves = model.scored, model.curves()
    label, wrong, cluster = model.label[rows], model.wrong[rows], model.cluster[rows]
    figures: dict[str, Any] = {
        "n_scored": int(rows.sum()),
        "coverage": rows.mean(),
        **confusion(wrong, label),
    }
    figures["accuracy_all_solvent"] = 1 - label.mean()
    for name, outcome in (("type_1_error", 1), ("type_2_error", 0)):
        side = label == outcome
        figures[f"{name}_low"], figures[f"{name}_high"] = rate_interval(
            wrong[side].astype(float), cluster[side]
        )
    estimate = model.auc(rows)
    assert estimate is not None
    figures |= dict(
        zip(
            ("roc_auc", "roc_auc_low", "roc_auc_high"),
            (estimate.value, *estimate.interval()),
            strict=True,
        )
    )
    squared_errors = ((model.probability[:, rows] - label) ** 2).mean(axis=0)
    return figures | {
        "gini": 2 * estimate.value - 1,
        "ks": _mean([curve.ks for curve in curves]),
        "average_precision": _mean([curve.average_precision for curve in curves]),
        "brier": np.average(squared_errors, weights=population_weights(label, population_rate)),
    }


def _comparable_figures(model: Model, rows: Mask, about: dict[str, Any]) -> dict[str, float]:
    curves, errors = model.curves(rows), confusion(model.wrong[rows], model.label[rows])
    rate = about["population_rate"] or model.label[rows].mean()
    return {
        "roc_auc_common": _mean([curve.auc for curve in curves]),
        "type_1_at_equal_type_2": _mean(
            [curve.type_1_at(about["equal_type_2_error"]) for curve in curves]
        ),
        "expected_cost": about["cost_ratio"] * rate * errors["type_1_error"]
        + (1 - rate) * errors["type_2_error"],
    }


def leaderboard(results: Results, folds: pd.DataFrame) -> pd.DataFrame:
    """Own figures are over the rows a model could score; rank and the comparable figures, over the common rows."""
    spread = folds.groupby("model")["roc_auc"].std()
    lines = []
    for name, model in results.models.items():
        ranked = name in results.ranked
        lines.append(
            {"model": name, "family": model.family, "ranked": ranked}
            | _own_figures(model, results.about["population_rate"])
            | {
                "roc_auc_fold_sd": spread.get(name),
                "n_common": int(results.common.sum()) if ranked else None,
            }
            | (_comparable_figures(model, results.common, results.about) if ranked else {})
            | {"cutoff": model.facts["cutoff"], "cutoff_rule": model.facts["cutoff_rule"]}
            | {"stand_ins": "; ".join(model.facts["stand_ins"]), "caveat": results.about["caveat"]}
        )
    table = pd.DataFrame(lines).sort_values(
        ["ranked", "roc_auc_common", "roc_auc"], ascending=False, kind="stable"
    )
    table["rank"] = pd.array(
        np.where(table["ranked"], np.arange(1, len(table) + 1), np.nan), dtype="Int64"
    )
    table["n_common"] = table["n_common"].astype("Int64")
    return _whole_counts(
        table[[*_FIRST, *table.columns.difference(_FIRST, sort=False)]]
    ).reset_index(drop=True)


def _whole_counts(table: pd.DataFrame) -> pd.DataFrame:
    """Counts are means over repeats, and so whole only without them."""
    counts = table[list(_COUNTS)]
    return (
        table.astype(dict.fromkeys(_COUNTS, int))
        if (counts == counts.round()).all(axis=None)
        else table
    )


def fold_metrics(results: Results) -> pd.DataFrame:
    lines = []
    for repeat, fold_of in enumerate(results.fold):
        for fold in np.unique(fold_of[fold_of >= 0]):
            in_fold = fold_of == fold
            for name, model in results.models.items():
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
    return _whole_counts(pd.DataFrame(lines))


def breakdown(results: Results, models: list[str]) -> pd.DataFrame:
    """Results within each year, sector, size or other group."""
    lines = []
    for column in (name for name in results.rows if name.startswith(BREAKDOWN_PREFIX)):
        groups = results.rows[column].astype("category")
        for code, group in enumerate(groups.cat.categories):
            in_group = groups.cat.codes.to_numpy() == code
            for model in (results.models[name] for name in models):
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
