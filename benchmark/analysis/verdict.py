"""The comparison in a few plain sentences, and the paragraph on its method."""

from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.comparisons import pair
from benchmark.analysis.results import Results
from benchmark.errors import counted, listed
from benchmark.results.enums import LEARNER_FAMILIES, Family

_CITED = ("insolbench", "scikit-learn", "xgboost", "torch")


def best_of(board: pd.DataFrame, families: tuple[str, ...]) -> pd.Series | None:
    """The leaderboard is in order, so this is a ranked model if any of the family is."""
    lines = board[board["family"].isin(families)]
    return lines.iloc[0] if len(lines) else None


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _introduce(kind: str, line: pd.Series) -> str:
    partial = "" if line["ranked"] else f" It scores only {line['coverage']:.0%} of the rows."
    return (
        f"The best {kind} is {line['model']}, with AUC {line['roc_auc']:.3f}. It misses {line['fn']:,.0f} of "
        f"{counted(line['tp'] + line['fn'], 'failure')} ({line['type_1_error']:.0%}) and raises "
        f"{counted(line['fp'], 'false alarm')} ({line['type_2_error']:.0%} of solvent rows).{partial}"
    )


def _difference(learner: str, score: str, comparisons: pd.DataFrame) -> str:
    found = pair(comparisons, learner, score)
    if np.isnan(found["p_delong"]):
        return f"{learner} and {score} have too few firms in common to be compared."
    # Both AUCs are given again, since on the shared rows they may differ from each model's own.
    size = (
        f"On the {found['n']:,} rows that both score, {learner} has AUC {found['auc_first']:.3f} against "
        f"{found['auc_second']:.3f} (difference {found['auc_difference']:+.3f}, 95% interval "
        f"{found['difference_low']:+.3f} to {found['difference_high']:+.3f})."
    )
    test = p_text(found["p_delong_holm"])
    if len(comparisons) > 1:
        test += f" after correction for {counted(len(comparisons), 'pair')} of models"
    if found["p_delong_holm"] < 0.05:
        return f"{size} That is distinguishable from noise ({test})."
    chosen = (
        " The interval does not allow for picking the best of many."
        if found["p_delong"] < 0.05
        else ""
    )
    return f"{size} That is not distinguishable from noise ({test}).{chosen}"


def verdict(
    results: Results, board: pd.DataFrame, comparisons: pd.DataFrame, doubts: list[str]
) -> list[str]:
    """Findings, then cautions, which start with 'Caution'. The doubts are the audit's."""
    score = best_of(board, (Family.SCORE,))
    learner = best_of(board, LEARNER_FAMILIES)
    kinds = {"published score": score, "learner": learner}
    if learner is None:
        kinds["refitted score"] = learner = best_of(board, ("refit",))
    if score is not None and results.models[score["model"]].facts.get("source") == "the config":
        kinds = {
            "formula" if kind == "published score" else kind: line for kind, line in kinds.items()
        }
    sentences = [_introduce(kind, line) for kind, line in kinds.items() if line is not None]
    if score is not None and learner is not None:
        sentences.append(_difference(learner["model"], score["model"], comparisons))
    sentences = sentences or [_introduce("model", board.iloc[0])]
    about = results.about
    cautions = [f"{'; '.join(doubts)}. See the audit."] if doubts else []
    cautions += [about["caveat"][0].lower() + about["caveat"][1:]] if about["caveat"] else []
    cautions += [
        f"{name} crashed and is missing here ({why})." for name, why in about["failed"].items()
    ]
    return sentences + [f"Caution: {caution}" for caution in cautions]


def _validation_text(about: dict[str, Any]) -> str:
    validation = about["validation"]
    if validation["scheme"] == "out_of_time":
        steps = (
            "year by year, on an expanding window" if validation["expanding"] else "in one split"
        )
        return (
            f"Models were tested out of time on the years from {validation['test_from']} ({steps}), and trained only "
            "on outcomes known by the first year of each test."
        )
    together = "Each firm's years, and identical rows," if about["has_firms"] else "Identical rows"
    if about.get("held_out"):
        return f"Models were tested on one stratified fold of {validation['folds']}. {together} stayed on one side."
    repeated = f", repeated {validation['repeats']} times" if validation["repeats"] > 1 else ""
    return (
        f"Models were tested by stratified {validation['folds']}-fold cross-validation{repeated} (seed "
        f"{validation['seed']}). {together} stayed in one fold."
    )


def methods(results: Results) -> str:
    about, models = results.about, results.models.values()
    scores = [f"{m.name} ({m.facts['source']})" for m in models if m.family == Family.SCORE]
    fitted = [f"{m.name} ({m.facts['title']})" for m in models if "calibration" in m.facts]
    software = [
        f"{name} {version}" for name, version in about["versions"].items() if name in _CITED
    ]
    parts = [
        f"The data is {about['credit'] or listed(about['files'], 3)}: {about['summary']}.",
        _validation_text(about),
    ]
    if scores:
        parts.append(
            f"The scores {listed(scores, 100)} were computed from raw ratios, and left undefined where a ratio was. "
            "They kept their stated cut-offs; where there is none, it was learned on the training rows."
        )
    if fitted:
        parts.append(
            f"The fitted models were {listed(fitted, 100)}. Their preprocessing, early stopping, calibration, any "
            f"tuning and their cut-off (by default {about['cutoff_rule']}) used training rows only, through "
            f"{about['validation']['inner_folds']} inner folds."
        )
    if about["population_rate"]:
        parts.append(
            f"Their probabilities were corrected to a population failure rate of {about['population_rate']:.2%}."
        )
    parts.append(
        "AUC was computed over the pooled test predictions, with 95% intervals and paired tests after DeLong et al. "
        f"(1988){', clustered by firm after Obuchowski (1997)' if about['has_firms'] else ''}. Error rates have Wilson "
        "intervals, verdicts were compared by McNemar's test, and p-values over all pairs were corrected after Holm "
        f"(1979). The software was {listed(software)}."
    )
    return " ".join(parts)
