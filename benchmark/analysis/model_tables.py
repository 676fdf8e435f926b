"""What single models look like: zones, quartiles, calibration, coefficients and the ladder."""

import numpy as np
import pandas as pd

from benchmark.analysis.comparisons import auc_difference
from benchmark.analysis.population import population_weights
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.arrays import Floats
from benchmark.results.enums import Family

OUTCOMES = {"solvent": 0, "insolvent": 1}
RUNGS = {
    Family.SCORE: "as published",
    Family.RECUT: "cut-off learned",
    Family.REFITTED: "weights refitted",
    Family.RESTRICTED: "learner, same ratios",
    Family.LEARNER: "learner, all inputs",
    Family.ENSEMBLE: "learner, all inputs",
}
# Upper edges of the calibration bins, as quantiles: failures are rare, so the top is cut finer.
_BINS = (0.3, 0.5, 0.65, 0.78, 0.87, 0.93, 0.97, 0.99)
# From this failure rate upwards, the bins are of equal size.
_RARE = 0.2
_EQUAL_BINS = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875)


def published(run: RunPredictions) -> list[ModelPredictions]:
    return [model for model in run.models.values() if model.family == Family.SCORE]


def raw_values(model: ModelPredictions, outcome: int) -> Floats:
    """A formula's values as published. They are the same in every repeat."""
    return model.formula.direction * model.risk[0, model.scored & (model.label == outcome)]


def quartiles(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for model in published(run):
        for name, outcome in OUTCOMES.items():
            values = raw_values(model, outcome)
            q1, median, q3 = np.quantile(values, [0.25, 0.5, 0.75])
            lines.append(
                {
                    "model": model.name,
                    "outcome": name,
                    "n": len(values),
                    "q1": q1,
                    "median": median,
                    "q3": q3,
                }
            )
    return pd.DataFrame(lines)


def zones(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for model in published(run):
        values = {name: raw_values(model, outcome) for name, outcome in OUTCOMES.items()}
        below = dict.fromkeys(OUTCOMES, 0)
        for zone, rule, upper in model.formula.zones:
            line: dict[str, object] = {"model": model.name, "zone": zone}
            for name, own in values.items():
                up_to_here = _count_up_to(own, rule, upper)
                line[name] = up_to_here - below[name]
                line[f"share_of_{name}"] = (up_to_here - below[name]) / len(own)
                below[name] = up_to_here
            lines.append(line)
    return pd.DataFrame(lines)


def _count_up_to(values: Floats, rule: str, upper: float | None) -> int:
    if upper is None:
        return len(values)
    if rule == "<":
        return int((values < upper).sum())
    return int((values <= upper).sum())


def reliability(run: RunPredictions) -> pd.DataFrame:
    """Predicted against observed failure rates, in bins of the predicted probability."""
    lines = []
    for model in run.models.values():
        probability = model.probability[0, model.scored]
        label = model.label[model.scored]
        if np.isnan(probability).any():
            continue
        weight = population_weights(label, run.record.population_rate)
        quantiles = _BINS if label.mean() < _RARE else _EQUAL_BINS
        bins = np.searchsorted(np.quantile(probability, quantiles), probability)
        for position in np.unique(bins):
            rows = bins == position
            lines.append(
                {
                    "model": model.name,
                    "n": int(rows.sum()),
                    "predicted": np.average(probability[rows], weights=weight[rows]),
                    "observed": np.average(label[rows], weights=weight[rows]),
                }
            )
    return pd.DataFrame(lines)


def coefficients(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for name, record in run.record.fitted_models.items():
        by_fold = pd.DataFrame(record.coefficients or [])
        for term, values in by_fold.items():
            lines.append(
                {
                    "model": name,
                    "term": term,
                    "coefficient": values.mean(),
                    "sd_over_folds": values.std(),
                }
            )
    return pd.DataFrame(lines)


def tuned_parameters(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for name, record in run.record.fitted_models.items():
        for split, chosen in enumerate(record.tuned or []):
            words = [_parameter_text(key, value) for key, value in chosen.parameters.items()]
            lines.append(
                {
                    "model": name,
                    "split": split,
                    "trials": chosen.trials,
                    "parameters": ", ".join(words),
                }
            )
    return pd.DataFrame(lines)


def _parameter_text(name: str, value: object) -> str:
    return f"{name} {value:.3g}" if isinstance(value, float) else f"{name} {value}"


def importance(run: RunPredictions, learner: str | None) -> pd.DataFrame:
    if learner is None:
        return pd.DataFrame()
    sizes = pd.Series(run.record.fitted_models[learner].importance)
    sizes = sizes.sort_values(ascending=False, kind="stable")
    return pd.DataFrame(
        {"model": learner, "input": sizes.index, "effect_on_log_odds": sizes.to_numpy()}
    )


def ladders(run: RunPredictions, board: pd.DataFrame, comparisons: pd.DataFrame) -> pd.DataFrame:
    """For each score with more than one rung, each rung and its gain in AUC over the first."""
    figures = board.set_index("model")
    shown = ["roc_auc", "roc_auc_low", "roc_auc_high", "type_1_error", "type_2_error"]
    lines = []
    for score, names in _rungs_by_score(run).items():
        families = {run.models[name].family for name in names}
        if len(families) < 2:
            continue
        for name in names + _top_rungs(run, board, names):
            line = {"score": score, "rung": RUNGS[run.models[name].family], "model": name}
            line |= figures.loc[name, shown].to_dict()
            lines.append(line | _gain_over_first_rung(comparisons, name, names[0]))
    return pd.DataFrame(lines)


def _rungs_by_score(run: RunPredictions) -> dict[str, list[str]]:
    rungs: dict[str, list[str]] = {}
    for family in RUNGS:
        for model in run.models.values():
            if model.family is family and model.record.ladder:
                rungs.setdefault(model.record.ladder, []).append(model.name)
    return rungs


def _top_rungs(run: RunPredictions, board: pd.DataFrame, lower_rungs: list[str]) -> list[str]:
    """The learners of the rung below, now with all inputs, or else the best learner."""
    has_all_inputs = board["family"].isin([Family.LEARNER, Family.ENSEMBLE])
    learners = board.loc[has_all_inputs, "model"].tolist()
    same_learners = []
    for name in lower_rungs:
        # The record does not say which learner a restricted one is made from: only its name does.
        learner = name.partition("_on_")[0]
        if run.models[name].family is Family.RESTRICTED and learner in learners:
            same_learners.append(learner)
    return same_learners or learners[:1]


def _gain_over_first_rung(comparisons: pd.DataFrame, name: str, first: str) -> dict[str, float]:
    columns = ("auc_difference", "difference_low", "difference_high", "p_delong_holm")
    if name == first:
        return dict.fromkeys(columns, np.nan)
    gain = auc_difference(comparisons, name, first)
    return dict(zip(columns, (gain.difference, gain.low, gain.high, gain.p_corrected), strict=True))


def coverage(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for model in run.models.values():
        line: dict[str, object] = {"model": model.name}
        for name, outcome in OUTCOMES.items():
            line[f"coverage_of_{name}"] = model.scored[model.label == outcome].mean()
        line["stand_ins"] = "; ".join(model.record.stand_ins)
        lines.append(line)
    return pd.DataFrame(lines)
