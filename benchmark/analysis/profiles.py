"""What single models look like: zones, quartiles, calibration, coefficients and the ladder."""

from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.comparisons import pair
from benchmark.analysis.metrics import population_weights
from benchmark.analysis.results import Model, Results
from benchmark.arrays import Floats
from benchmark.results.enums import Family

OUTCOMES = {"solvent": 0, "insolvent": 1}
RUNGS = {
    "score": "as published",
    "score_cutoff": "cut-off learned",
    "refit": "weights refitted",
    "learner_on_ratios": "learner, same ratios",
    "learner": "learner, all inputs",
    "ensemble": "learner, all inputs",
}
# Upper edges of the calibration bins, as quantiles: failures are rare, so the top is cut finer.
_BINS = (0.3, 0.5, 0.65, 0.78, 0.87, 0.93, 0.97, 0.99)


def published(results: Results) -> list[Model]:
    return [model for model in results.models.values() if model.family == Family.SCORE]


def raw_values(model: Model, outcome: int) -> Floats:
    """A formula's values as published. They are the same in every repeat."""
    return model.facts["direction"] * model.risk[0, model.scored & (model.label == outcome)]


def quartiles(results: Results) -> pd.DataFrame:
    lines = []
    for model in published(results):
        for name, outcome in OUTCOMES.items():
            values = raw_values(model, outcome)
            figures = dict(
                zip(("q1", "median", "q3"), np.quantile(values, [0.25, 0.5, 0.75]), strict=True)
            )
            lines.append({"model": model.name, "outcome": name, "n": len(values), **figures})
    return pd.DataFrame(lines)


def zones(results: Results) -> pd.DataFrame:
    lines = []
    for model in published(results):
        values = {name: raw_values(model, outcome) for name, outcome in OUTCOMES.items()}
        below = dict.fromkeys(OUTCOMES, 0)
        for zone, rule, upper in model.facts["zones"]:
            line = {"model": model.name, "zone": zone}
            for name, own in values.items():
                up_to = (
                    len(own)
                    if upper is None
                    else int((own < upper if rule == "<" else own <= upper).sum())
                )
                line |= {
                    name: up_to - below[name],
                    f"share_of_{name}": (up_to - below[name]) / len(own),
                }
                below[name] = up_to
            lines.append(line)
    return pd.DataFrame(lines)


def reliability(results: Results) -> pd.DataFrame:
    """Predicted against observed failure rates, in bins of the predicted probability."""
    lines = []
    for model in results.models.values():
        probability, label = model.probability[0, model.scored], model.label[model.scored]
        if np.isnan(probability).any():
            continue
        weight = population_weights(label, results.about["population_rate"])
        edges = np.quantile(probability, _BINS if label.mean() < 0.2 else np.arange(1, 8) / 8)
        bins = np.searchsorted(edges, probability)
        for rows in (bins == position for position in np.unique(bins)):
            predicted, observed = (
                np.average(v[rows], weights=weight[rows]) for v in (probability, label)
            )
            lines.append(
                {
                    "model": model.name,
                    "n": int(rows.sum()),
                    "predicted": predicted,
                    "observed": observed,
                }
            )
    return pd.DataFrame(lines)


def coefficients(results: Results) -> pd.DataFrame:
    lines = []
    for model in results.models.values():
        by_fold = pd.DataFrame(model.facts.get("coefficients", []))
        lines += [
            {
                "model": model.name,
                "term": term,
                "coefficient": values.mean(),
                "sd_over_folds": values.std(),
            }
            for term, values in by_fold.items()
        ]
    return pd.DataFrame(lines)


def tuned_parameters(results: Results) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": model.name,
            "split": split,
            "trials": chosen["trials"],
            "parameters": _spelt(chosen),
        }
        for model in results.models.values()
        for split, chosen in enumerate(model.facts.get("tuned", []))
    )


def _spelt(chosen: dict[str, Any]) -> str:
    return ", ".join(
        f"{k} {v:.3g}" if isinstance(v, float) else f"{k} {v}"
        for k, v in chosen.items()
        if k != "trials"
    )


def importance(model: Model) -> pd.DataFrame:
    sizes = pd.Series(model.facts["importance"]).sort_values(ascending=False, kind="stable")
    return pd.DataFrame(
        {"model": model.name, "input": sizes.index, "effect_on_log_odds": sizes.to_numpy()}
    )


def ladders(results: Results, board: pd.DataFrame, comparisons: pd.DataFrame) -> pd.DataFrame:
    """For each score with more than one rung, each rung and its gain in AUC over the first."""
    figures = board.set_index("model")
    full = board.loc[board["family"].isin(["learner", "ensemble"]), "model"].tolist()
    rungs: dict[str, list[str]] = {}
    for model in sorted(results.models.values(), key=lambda model: list(RUNGS).index(model.family)):
        if model.facts["ladder"]:
            rungs.setdefault(model.facts["ladder"], []).append(model.name)
    lines = []
    for score, names in rungs.items():
        if len({results.models[name].family for name in names}) < 2:
            continue
        # The last rung changes the inputs alone, so it is the same learner as below it, where that was run.
        below = [
            name.partition("_on_")[0]
            for name in names
            if results.models[name].family == "learner_on_ratios"
        ]
        for name in [*names, *([name for name in below if name in full] or full[:1])]:
            shown = ["roc_auc", "roc_auc_low", "roc_auc_high", "type_1_error", "type_2_error"]
            gain = {} if name == names[0] else pair(comparisons, name, names[0])
            lines.append(
                {"score": score, "rung": RUNGS[results.models[name].family], "model": name}
                | figures.loc[name, shown].to_dict()
                | {
                    key: gain.get(key, np.nan)
                    for key in (
                        "auc_difference",
                        "difference_low",
                        "difference_high",
                        "p_delong_holm",
                    )
                }
            )
    return pd.DataFrame(lines)


def coverage(results: Results) -> pd.DataFrame:
    return pd.DataFrame(
        {"model": model.name}
        | {
            f"coverage_of_{name}": model.scored[model.label == outcome].mean()
            for name, outcome in OUTCOMES.items()
        }
        | {"stand_ins": "; ".join(model.facts["stand_ins"])}
        for model in results.models.values()
    )
