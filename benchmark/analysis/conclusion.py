"""What a run concludes, in figures. verdict.py puts it into words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmark.analysis.gap import Gap, average_of, is_tie, measure_gap
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.analysis.sides import Choice, Sides, choose_sides
from benchmark.results.enums import FORMULA_FAMILIES, LEARNER_FAMILIES
from benchmark.results.record import RunRecord
from benchmark.results.verdict_record import Answer, VerdictRecord, WithoutSuspects


@dataclass(frozen=True)
class Leader:
    """The first model of one kind on the leaderboard, or the one that the config names."""

    model: ModelPredictions
    # On all the rows that it scored, as the leaderboard shows it.
    auc: float
    # The others of its kind that this data cannot tell from it, best first.
    ties: list[str]


@dataclass(frozen=True)
class MissedFailures:
    """What the two leaders miss on the rows that they share, at an equal rate of false alarms."""

    failures: int
    by_learner: float
    by_score: float


@dataclass(frozen=True)
class Conclusion:
    """All that the verdict says."""

    sides: Sides
    # None if the two sides could not be compared.
    gap: Gap | None
    learner: Leader | None
    score: Leader | None
    missed: MissedFailures | None
    cautions: list[str]

    @property
    def answer(self) -> Answer:
        return self.gap.answer if self.gap else Answer.NOT_COMPARED


def conclude(run: RunPredictions, board: pd.DataFrame, doubts: list[str]) -> Conclusion:
    """`doubts` has a sentence for each of the audit's reasons to distrust the ranking."""
    sides = choose_sides(run)
    gap = None
    if sides.learners:
        average = average_of([run.models[name] for name in sides.learners])
        gap = measure_gap(average, [run.models[name] for name in sides.scores])

    learner = _leader(run, board, _candidate_learners(run, sides))
    score = _leader(run, board, sides.scores)
    missed = None
    if gap and learner and score:
        missed = _missed_failures(learner.model, score.model, run.record.equal_type_2_error)
    return Conclusion(sides, gap, learner, score, missed, _cautions(run.record, doubts))


def verdict_record(conclusion: Conclusion, record: RunRecord) -> VerdictRecord:
    verdict = VerdictRecord(
        answer=conclusion.answer,
        auc_difference=None,
        difference_low=None,
        difference_high=None,
        detectable_gain=None,
        best_score=_name_of(conclusion.score),
        best_learner=_name_of(conclusion.learner),
        cautions=conclusion.cautions,
        without_suspects=None,
    )
    if gap := conclusion.gap:
        verdict.auc_difference = gap.difference
        verdict.difference_low = gap.low
        verdict.difference_high = gap.high
        verdict.detectable_gain = gap.detectable_gain
    if again := record.without_suspects:
        # Its other details stay in run.json.
        verdict.without_suspects = WithoutSuspects(
            columns=again.columns, roc_auc=again.roc_auc, answer=again.answer
        )
    return verdict


def _name_of(leader: Leader | None) -> str | None:
    return leader.model.name if leader else None


def _candidate_learners(run: RunPredictions, sides: Sides) -> list[str]:
    """Any learner may be the best, whether or not it is part of the average."""
    if sides.choice is Choice.NAMED_PAIR:
        return sides.learners
    learners = [name for name, model in run.models.items() if model.family in LEARNER_FAMILIES]
    return run.best_covering(learners) or sides.learners


def _leader(run: RunPredictions, board: pd.DataFrame, names: list[str]) -> Leader | None:
    lines = board[board["model"].isin(names)]
    if lines.empty:
        return None
    best, *others = [run.models[name] for name in lines["model"]]
    are_fitted = best.family not in FORMULA_FAMILIES
    ties = [other.name for other in others if is_tie(best, other, are_fitted)]
    return Leader(best, float(lines["roc_auc"].iloc[0]), ties)


def _missed_failures(
    learner: ModelPredictions, score: ModelPredictions, type_2_error: float
) -> MissedFailures | None:
    rows = learner.scored & score.scored
    failures = int(learner.label[rows].sum())
    if failures in (0, rows.sum()):
        return None

    def missed_by(model: ModelPredictions) -> float:
        by_repeat = [curve.type_1_at(type_2_error) for curve in model.curves(rows)]
        return failures * float(np.mean(by_repeat))

    return MissedFailures(failures, missed_by(learner), missed_by(score))


def _cautions(record: RunRecord, doubts: list[str]) -> list[str]:
    cautions = list(doubts)
    if record.caveat:
        cautions.append(record.caveat)
    for name, why in record.failed.items():
        cautions.append(f"{name} crashed and is missing here ({why}).")
    # A header may hold a line break, and verdict.txt has a line for each caution.
    return [" ".join(caution.splitlines()) for caution in cautions]
