"""All that follows from one run's predictions."""

from dataclasses import dataclass

import pandas as pd

from benchmark.analysis import model_tables
from benchmark.analysis.added_information import added_information
from benchmark.analysis.comparisons import compare_pairs
from benchmark.analysis.conclusion import Conclusion, compared_table, conclude, verdict_record
from benchmark.analysis.credit import credit_tables
from benchmark.analysis.leaderboard import best_of, leaderboard
from benchmark.analysis.methods_text import methods
from benchmark.analysis.run_predictions import RunPredictions
from benchmark.analysis.verdict import Verdict, verdict
from benchmark.results.audit_finding import AuditFinding, audit_table
from benchmark.results.enums import LEARNER_FAMILIES, Family
from benchmark.results.record import SweepRecord
from benchmark.results.verdict_record import VerdictRecord


@dataclass
class Findings:
    """The tables and sentences that every output of a run is made from."""

    run: RunPredictions
    # By the name of the CSV file, and in the order of the workbook's sheets.
    tables: dict[str, pd.DataFrame]
    conclusion: Conclusion
    # The conclusion in sentences, with the models' code names.
    verdict: Verdict
    # The same in figures, for verdict.json.
    verdict_record: VerdictRecord
    methods: list[str]
    best_score: str | None
    best_learner: str | None


def analyse_run(run: RunPredictions, doubts: list[AuditFinding]) -> Findings:
    """`doubts` are the audit's reasons to distrust the ranking."""
    folds = model_tables.fold_metrics(run)
    board = leaderboard(run, folds)
    order = board["model"].tolist()
    comparisons = compare_pairs(run, order)
    best_score = _name_of_best(board, (Family.SCORE,))
    best_learner = _name_of_best(board, LEARNER_FAMILIES)
    tables = {
        "leaderboard": board,
        "comparisons": comparisons,
        "audit": audit_table(run.record.audit),
        "folds": folds,
        "breakdown": model_tables.breakdown(run, order),
        "ladder": model_tables.ladders(run, board, comparisons),
        "coefficients": model_tables.coefficients(run),
        "zones": model_tables.zones(run),
        "quartiles": model_tables.quartiles(run),
        "calibration": credit_tables.reliability(run),
        **credit_tables.credit_tables(run, order),
        "importance": model_tables.importance(run, best_learner),
        "tuning": model_tables.tuned_parameters(run),
    }
    conclusion = conclude(run, board, folds, doubts)
    in_words = verdict(conclusion, run.record)
    if isinstance(run.record, SweepRecord):
        tables["trials"] = model_tables.trials(run.record)
        tables["sweep"] = model_tables.summary(run.record, board)
    tables["coverage"] = model_tables.coverage(run)
    tables["compared"] = compared_table(conclusion)
    tables["sample"] = model_tables.sample(run)
    tables["classification"] = model_tables.classification(board)
    leaders = [name for name in (best_learner, best_score) if name]
    tables["added_information"] = added_information(run, leaders or order[:1])
    if by := run.record.validation.group:
        breakdown = tables["breakdown"]
        tables["groups"] = breakdown[breakdown["by"] == by].drop(columns="by")
        tables["weakest_groups"] = model_tables.weakest_groups(tables["groups"])
    return Findings(
        run=run,
        tables=tables,
        conclusion=conclusion,
        verdict=in_words,
        verdict_record=verdict_record(conclusion, run.record, in_words.cautions),
        methods=methods(run, conclusion),
        best_score=best_score,
        best_learner=best_learner,
    )


def _name_of_best(board: pd.DataFrame, families: tuple[Family, ...]) -> str | None:
    line = best_of(board, families)
    return None if line is None else line["model"]
