"""The comparison in a few plain sentences, and the paragraph on its method."""

import numpy as np
import pandas as pd

from benchmark.analysis.comparisons import auc_difference
from benchmark.analysis.leaderboard import best_of
from benchmark.analysis.run_predictions import RunPredictions
from benchmark.errors import counted, listed
from benchmark.results.enums import LEARNER_FAMILIES, Family, Scheme
from benchmark.results.record import RunRecord, SweepRecord

_CITED = ("insolbench", "scikit-learn", "xgboost", "torch")


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _introduce(kind: str, line: pd.Series) -> str:
    partial = "" if line["ranked"] else f" It scores only {line['coverage']:.0%} of the rows."
    return (
        f"The best {kind} is {line['model']}, with AUC {line['roc_auc']:.3f}. It misses "
        f"{line['fn']:,.0f} of {counted(line['tp'] + line['fn'], 'failure')} "
        f"({line['type_1_error']:.0%}) and raises {counted(line['fp'], 'false alarm')} "
        f"({line['type_2_error']:.0%} of solvent rows).{partial}"
    )


def _difference(learner: str, score: str, comparisons: pd.DataFrame) -> str:
    found = auc_difference(comparisons, learner, score)
    if np.isnan(found.p):
        return f"{learner} and {score} have too few firms in common to be compared."
    # Both AUCs are given again, since on the shared rows they may differ from each model's own.
    size = (
        f"On the {found.n:,} rows that both score, {learner} has AUC {found.auc_first:.3f} against "
        f"{found.auc_second:.3f} (difference {found.difference:+.3f}, 95% interval "
        f"{found.low:+.3f} to {found.high:+.3f})."
    )
    test = p_text(found.p_corrected)
    if len(comparisons) > 1:
        test += f" after correction for {counted(len(comparisons), 'pair')} of models"
    if found.p_corrected < 0.05:
        return f"{size} That is distinguishable from noise ({test})."
    chosen = " The interval does not allow for picking the best of many." if found.p < 0.05 else ""
    return f"{size} That is not distinguishable from noise ({test}).{chosen}"


def verdict(
    run: RunPredictions, board: pd.DataFrame, comparisons: pd.DataFrame, doubts: list[str]
) -> list[str]:
    """Findings, then cautions, which start with 'Caution'. The doubts are the audit's."""
    score = best_of(board, (Family.SCORE,))
    learner = best_of(board, LEARNER_FAMILIES)
    sentences = []
    if score is not None:
        is_users = run.models[score["model"]].formula.is_users
        sentences.append(_introduce("formula" if is_users else "published score", score))
    learner_kind = "learner"
    if learner is None:
        learner = best_of(board, (Family.REFITTED,))
        learner_kind = "refitted score"
    if learner is not None:
        sentences.append(_introduce(learner_kind, learner))
    if score is not None and learner is not None:
        sentences.append(_difference(learner["model"], score["model"], comparisons))
    if not sentences:
        sentences.append(_introduce("model", board.iloc[0]))
    return sentences + _cautions(run.record, doubts)


def _cautions(record: RunRecord, doubts: list[str]) -> list[str]:
    cautions = []
    if doubts:
        cautions.append(f"Caution: {'; '.join(doubts)}. See the audit.")
    if record.caveat:
        cautions.append(f"Caution: {record.caveat[0].lower()}{record.caveat[1:]}")
    for name, why in record.failed.items():
        cautions.append(f"Caution: {name} crashed and is missing here ({why}).")
    return cautions


def _validation_text(record: RunRecord) -> str:
    validation = record.validation
    if validation.scheme is Scheme.OUT_OF_TIME:
        steps = "year by year, on an expanding window" if validation.expanding else "in one split"
        return (
            f"Models were tested out of time on the years from {validation.test_from} ({steps}), "
            "and trained only on outcomes known by the first year of each test."
        )
    together = "Each firm's years, and identical rows," if record.has_firms else "Identical rows"
    if isinstance(record, SweepRecord):
        return (
            f"Models were tested on one stratified fold of {validation.folds}. "
            f"{together} stayed on one side."
        )
    repeated = f", repeated {validation.repeats} times" if validation.repeats > 1 else ""
    return (
        f"Models were tested by stratified {validation.folds}-fold cross-validation{repeated} "
        f"(seed {validation.seed}). {together} stayed in one fold."
    )


def methods(run: RunPredictions) -> str:
    record = run.record
    models = run.models.values()
    scores = [f"{m.name} ({m.formula.source})" for m in models if m.family == Family.SCORE]
    fitted = [f"{name} ({model.title})" for name, model in record.fitted_models.items()]
    software = [f"{name} {version}" for name, version in record.versions.items() if name in _CITED]
    parts = [
        f"The data is {record.credit or listed(record.files, 3)}: {record.summary}.",
        _validation_text(record),
    ]
    if scores:
        parts.append(
            f"The scores {listed(scores, 100)} were computed from raw ratios, and left undefined "
            "where a ratio was. They kept their stated cut-offs; where there is none, it was "
            "learned on the training rows."
        )
    if fitted:
        parts.append(
            f"The fitted models were {listed(fitted, 100)}. Their preprocessing, early stopping, "
            f"calibration, any tuning and their cut-off (by default {record.cutoff_rule}) used "
            f"training rows only, through {record.validation.inner_folds} inner folds."
        )
    if record.population_rate:
        parts.append(
            "Their probabilities were corrected to a population failure rate of "
            f"{record.population_rate:.2%}."
        )
    clustered = ", clustered by firm after Obuchowski (1997)" if record.has_firms else ""
    parts.append(
        "AUC was computed over the pooled test predictions, with 95% intervals and paired tests "
        f"after DeLong et al. (1988){clustered}. Error rates have Wilson intervals, verdicts were "
        "compared by McNemar's test, and p-values over all pairs were corrected after Holm "
        f"(1979). The software was {listed(software)}."
    )
    return " ".join(parts)
