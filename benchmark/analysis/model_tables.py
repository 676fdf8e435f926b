"""What single models look like: zones, quartiles, coefficients and the ladder."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmark.analysis.comparisons import auc_difference
from benchmark.analysis.confusion import confusion, with_whole_counts
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.arrays import Floats, Mask
from benchmark.results.enums import AS_STATED_FAMILIES, Family
from benchmark.results.prediction_files import BREAKDOWN_PREFIX
from benchmark.results.record import SweepRecord

OUTCOMES = {"solvent": 0, "insolvent": 1}
RUNGS = {
    Family.SCORE: "as published",
    Family.FIXED: "as stated",
    Family.RECUT: "cut-off learned",
    Family.RANKS: "ranks, equal weights",
    Family.REFITTED: "weights refitted",
    Family.RESTRICTED: "learner, same ratios",
    Family.LEARNER: "learner, all inputs",
    Family.ENSEMBLE: "learner, all inputs",
}
FEWEST_IN_A_GROUP = 5
_GAIN_COLUMNS = ("auc_difference", "difference_low", "difference_high", "p_delong_holm")


def as_stated(run: RunPredictions) -> list[ModelPredictions]:
    return [model for model in run.models.values() if model.family in AS_STATED_FAMILIES]


def raw_values(model: ModelPredictions, outcome: int) -> Floats:
    """A formula's values as published. They are the same in every repeat."""
    rows = model.scored & (model.label == outcome)
    return model.formula.direction * model.risk[0, rows]


def quartiles(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for model in as_stated(run):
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
    for model in as_stated(run):
        values = {name: raw_values(model, outcome) for name, outcome in OUTCOMES.items()}
        in_earlier_zones = dict.fromkeys(OUTCOMES, 0)
        for zone, rule, upper in model.formula.zones:
            line: dict[str, object] = {"model": model.name, "zone": zone}
            for name, of_outcome in values.items():
                in_zone = _count_up_to(of_outcome, rule, upper) - in_earlier_zones[name]
                line[name] = in_zone
                line[f"share_of_{name}"] = in_zone / len(of_outcome)
                in_earlier_zones[name] += in_zone
            lines.append(line)
    return pd.DataFrame(lines)


def _count_up_to(values: Floats, rule: str, upper: float | None) -> int:
    if upper is None:
        return len(values)
    if rule == "<":
        return int((values < upper).sum())
    return int((values <= upper).sum())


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
    best_first = board.loc[has_all_inputs, "model"].tolist()
    rungs = []
    for name in lower_rungs:
        if run.models[name].family is not Family.RESTRICTED:
            continue
        counterpart = _with_same_learner(run, name, best_first)
        if counterpart and counterpart not in rungs:
            rungs.append(counterpart)
    return rungs or best_first[:1]


def _with_same_learner(run: RunPredictions, model: str, best_first: list[str]) -> str | None:
    """Of several with this model's learner: the one that was not renamed, or else the best."""
    records = run.record.fitted_models
    learner = records[model].learner_of(model)
    same = [name for name in best_first if records[name].learner_of(name) == learner]
    if not same:
        return None
    if learner in same:
        return learner
    return same[0]


def _gain_over_first_rung(comparisons: pd.DataFrame, name: str, first: str) -> dict[str, float]:
    if name == first:
        return dict.fromkeys(_GAIN_COLUMNS, np.nan)
    gain = auc_difference(comparisons, name, first)
    figures = (gain.difference, gain.low, gain.high, gain.p_corrected)
    return dict(zip(_GAIN_COLUMNS, figures, strict=True))


def coverage(run: RunPredictions) -> pd.DataFrame:
    lines = []
    for model in run.models.values():
        line: dict[str, object] = {"model": model.name}
        for name, outcome in OUTCOMES.items():
            line[f"coverage_of_{name}"] = model.scored[model.label == outcome].mean()
        line["stand_ins"] = "; ".join(model.record.stand_ins)
        lines.append(line)
    return pd.DataFrame(lines)


# Each model's figures within each fold, and within each year, sector or other group.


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


def weakest_groups(groups: pd.DataFrame) -> pd.DataFrame:
    """For each model, the group with its lowest AUC. A tiny group would be that by chance."""
    solvent = groups["n_scored"] - groups["insolvent"]
    large = groups[np.minimum(groups["insolvent"], solvent) >= FEWEST_IN_A_GROUP]
    weakest = large.loc[large.groupby("model", sort=False)["roc_auc"].idxmin()]
    return weakest[["model", "group", "insolvent", "roc_auc", "roc_auc_low", "roc_auc_high"]]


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


# A sweep's searches, set beside what their winners did on rows that no search saw.


def trials(record: SweepRecord) -> pd.DataFrame:
    lines = []
    for name, search in record.studies.items():
        for trial in search.trials:
            line = {
                "model": name,
                "trial": trial.trial,
                "state": trial.state.value,
                "value": trial.value,
                "seconds": trial.seconds,
            }
            lines.append(line | trial.parameters)
    return pd.DataFrame(lines)


def summary(record: SweepRecord, board: pd.DataFrame) -> pd.DataFrame:
    auc = board.set_index("model")["roc_auc"]
    return pd.DataFrame(
        {
            "model": name,
            "trials": len(search.trials),
            "seconds": round(sum(trial.seconds for trial in search.trials)),
            "search_default": search.trials[0].value,
            "search_best": search.value,
            "held_out_auc_default": auc.get(name, np.nan),
            "held_out_auc_tuned": auc.get(search.tuned, np.nan),
        }
        for name, search in record.studies.items()
    )


def sample(run: RunPredictions) -> pd.DataFrame:
    """The tested rows of each outcome, by year if there is one, and in all."""
    groups = {}
    if "year" in run.rows:
        for year, label in run.rows.groupby("year", dropna=False)["label"]:
            groups["unknown" if pd.isna(year) else f"{year:.0f}"] = label
    groups["all"] = run.rows["label"]
    lines = []
    for year, label in groups.items():
        lines.append((year, int(label.sum()), int((label == 0).sum()), len(label)))
    return pd.DataFrame(lines, columns=["year", "insolvent", "solvent", "total"])


def classification(board: pd.DataFrame) -> pd.DataFrame:
    """Three lines for each model, as SPSS prints them. A mean over repeats is made whole."""
    lines = []
    for model in board.itertuples():
        solvent = round(model.tn + model.fp)
        insolvent = round(model.tp + model.fn)
        false_alarms = round(model.fp)
        missed = round(model.fn)
        cleared = solvent - false_alarms
        caught = insolvent - missed
        for observed, as_solvent, as_insolvent, right in (
            ("solvent", cleared, false_alarms, cleared),
            ("insolvent", missed, caught, caught),
            ("total", cleared + missed, false_alarms + caught, cleared + caught),
        ):
            total = as_solvent + as_insolvent
            lines.append(
                (model.model, observed, as_solvent, as_insolvent, total, 100 * right / total)
            )
    counts = ["called_solvent", "called_insolvent", "total"]
    return pd.DataFrame(lines, columns=["model", "observed", *counts, "percentage_correct"])
