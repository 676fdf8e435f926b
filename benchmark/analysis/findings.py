"""All tables of one run."""

from dataclasses import dataclass

import pandas as pd

from benchmark.analysis import metrics, profiles, searches
from benchmark.analysis.comparisons import compare_pairs
from benchmark.analysis.results import Results
from benchmark.analysis.verdict import best_of, methods, verdict
from benchmark.results.enums import LEARNER_FAMILIES, Family


@dataclass
class Findings:
    results: Results
    tables: dict[str, pd.DataFrame]
    verdict: list[str]
    methods: str
    best_score: str | None
    best_learner: str | None


def find(results: Results, doubts: list[str]) -> Findings:
    folds = metrics.fold_metrics(results)
    board = metrics.leaderboard(results, folds)
    order = board["model"].tolist()
    comparisons = compare_pairs(results, order)
    best = (best_of(board, families) for families in ((Family.SCORE,), LEARNER_FAMILIES))
    score, learner = (None if line is None else line["model"] for line in best)
    tables = {
        "leaderboard": board,
        "comparisons": comparisons,
        "audit": pd.DataFrame(results.about["audit"]),
        "folds": folds,
        "breakdown": metrics.breakdown(results, order),
        "ladder": profiles.ladders(results, board, comparisons),
        "coefficients": profiles.coefficients(results),
        "zones": profiles.zones(results),
        "quartiles": profiles.quartiles(results),
        "calibration": profiles.reliability(results),
        "importance": profiles.importance(results.models[learner]) if learner else pd.DataFrame(),
        "tuning": profiles.tuned_parameters(results),
        "trials": searches.trials(results.about),
        "sweep": searches.summary(results.about, board),
        "coverage": profiles.coverage(results),
    }
    sentences = [
        *searches.sentences(results.about, tables["sweep"]),
        *verdict(results, board, comparisons, doubts),
    ]
    return Findings(results, tables, sentences, methods(results), score, learner)
