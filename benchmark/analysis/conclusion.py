"""What a run concludes, in figures. verdict.py puts it into words."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from benchmark.analysis.gap import Gap, is_tie, measure_gap
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.analysis.sides import Choice, Sides, choose_sides, sides_beyond_logit
from benchmark.analysis.uncertainty import Risks
from benchmark.arrays import Mask
from benchmark.results.audit_finding import AuditFinding
from benchmark.results.enums import FORMULA_FAMILIES, LEARNER_FAMILIES, Scheme
from benchmark.results.record import RunRecord
from benchmark.results.verdict_record import (
    Answer,
    BeyondLogit,
    LogitAnswer,
    VerdictRecord,
    WithoutSuspects,
)

ON_ADDED_LINES = (
    "A line without error rates is there for the verdict: an average of the learners' "
    "predictions, or a model on the rows that it shares with its rival."
)
_LARGE_LOSS = 0.1
# With fewer rows of a class, the AUC within a fold differs that much by chance.
_FEWEST_TO_TELL = 30
_COLUMNS = [
    "model",
    "members",
    "n_scored",
    "roc_auc",
    "roc_auc_low",
    "roc_auc_high",
    "on_leaderboard",
]


@dataclass(frozen=True)
class Contest:
    """Two sides that could be compared, and how they did."""

    sides: Sides
    average: Risks
    # The one that came closest.
    rival: ModelPredictions
    gap: Gap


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
    answer: Answer
    # None if the two sides could not be compared.
    contest: Contest | None
    # The non-linear learners against the logit, if the run has both on the same inputs.
    beyond_logit: Contest | None
    learner: Leader | None
    score: Leader | None
    # Whether the user wrote any of the scores that are compared.
    has_users_score: bool
    missed: MissedFailures | None
    # The audit's reasons to distrust the ranking. Each has a caution.
    doubts: list[AuditFinding]
    # Fitted models that pooling the folds wrongs, each with its mean AUC within a fold.
    understated: dict[str, float] = field(default_factory=dict)


def conclude(
    run: RunPredictions, board: pd.DataFrame, folds: pd.DataFrame, doubts: list[AuditFinding]
) -> Conclusion:
    sides = choose_sides(run)
    contest = _contest(run, sides)
    beyond_logit = None
    if against_logit := sides_beyond_logit(run):
        beyond_logit = _contest(run, against_logit)

    compared = [*sides.averaged, *sides.rivals]
    fitted = [name for name in compared if name in run.record.fitted_models]
    scores = [name for name in compared if name not in fitted and not run.models[name].is_ours]
    answer = _answer(contest, is_of_one_kind=not (fitted and scores))

    if sides.choice is not Choice.NAMED_PAIR:
        fitted = _candidate_learners(run) or fitted
    learner = _leader(run, board, fitted)
    score = _leader(run, board, scores)
    missed = None
    if contest and learner and score:
        missed = _missed_failures(learner.model, score.model, run.record.equal_type_2_error)
    return Conclusion(
        sides=sides,
        answer=answer,
        contest=contest,
        beyond_logit=beyond_logit,
        learner=learner,
        score=score,
        has_users_score=any(run.models[name].formula.is_users for name in scores),
        missed=missed,
        doubts=doubts,
        understated=_understated(run, board, folds),
    )


def _understated(run: RunPredictions, board: pd.DataFrame, folds: pd.DataFrame) -> dict[str, float]:
    """A nearly constant model differs more between its folds than between the firms."""
    is_too_small = np.bincount(run.label).min() < _FEWEST_TO_TELL
    if is_too_small or run.record.validation.scheme is not Scheme.KFOLD:
        return {}
    within = folds.groupby("model")["roc_auc"].mean()
    loss = within - board.set_index("model")["roc_auc"]
    fitted = run.record.fitted_models
    return {name: float(within[name]) for name in fitted if loss[name] > _LARGE_LOSS}


def _contest(run: RunPredictions, sides: Sides) -> Contest | None:
    if not sides.averaged:
        return None
    average = run.average_of(sides.averaged)
    rivals = [run.models[name] for name in sides.rivals]
    is_fitted = any(name in run.record.fitted_models for name in [*sides.averaged, *sides.rivals])
    gap = measure_gap(average, rivals, is_fitted)
    if gap is None:
        return None
    return Contest(sides, average, rivals[gap.rival], gap)


def _answer(contest: Contest | None, is_of_one_kind: bool) -> Answer:
    if contest is None:
        return Answer.NOT_COMPARED
    if is_of_one_kind and contest.gap.is_ahead:
        return Answer.FIRST
    if is_of_one_kind and contest.gap.is_behind:
        return Answer.SECOND
    return contest.gap.answer


def verdict_record(conclusion: Conclusion, record: RunRecord, cautions: list[str]) -> VerdictRecord:
    verdict = VerdictRecord(
        answer=conclusion.answer,
        auc_difference=None,
        difference_low=None,
        difference_high=None,
        detectable_gain=None,
        best_score=_name_of(conclusion.score),
        best_learner=_name_of(conclusion.learner),
        cautions=cautions,
        without_suspects=None,
    )
    if conclusion.contest:
        gap = conclusion.contest.gap
        verdict.auc_difference = gap.difference
        verdict.difference_low = gap.low
        verdict.difference_high = gap.high
        verdict.detectable_gain = gap.detectable_gain
    if conclusion.beyond_logit:
        verdict.beyond_logit = _beyond_logit_record(conclusion.beyond_logit.gap)
    if again := record.without_suspects:
        # Its other details stay in run.json.
        verdict.without_suspects = WithoutSuspects(
            columns=again.columns, roc_auc=again.roc_auc, answer=again.answer
        )
    return verdict


def _beyond_logit_record(gap: Gap) -> BeyondLogit:
    answer = LogitAnswer.INCONCLUSIVE
    if gap.is_ahead:
        answer = LogitAnswer.LEARNERS
    elif gap.is_behind:
        answer = LogitAnswer.LOGIT
    return BeyondLogit(
        answer=answer,
        auc_difference=gap.difference,
        difference_low=gap.low,
        difference_high=gap.high,
    )


def _name_of(leader: Leader | None) -> str | None:
    return leader.model.name if leader else None


def _candidate_learners(run: RunPredictions) -> list[str]:
    """Any learner may be the best, whether or not it is part of the average."""
    learners = [name for name, model in run.models.items() if model.family in LEARNER_FAMILIES]
    return run.best_covering(learners)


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


# compared.csv: every AUC that the verdict states, so that each can be found in a table.


def compared_table(conclusion: Conclusion) -> pd.DataFrame:
    """A line for each side of each comparison, on the rows that the two sides share."""
    lines = []
    if conclusion.contest:
        lines += _lines(conclusion.contest, "learners' average")
    if conclusion.beyond_logit:
        lines += _lines(conclusion.beyond_logit, "non-linear average")
    return pd.DataFrame(lines, columns=_COLUMNS).drop_duplicates()


def beside_leaderboard(board: pd.DataFrame, compared: pd.DataFrame) -> pd.DataFrame:
    """The leaderboard for readers, with the lines that only the verdict has among the ranked."""
    added = compared[~compared["on_leaderboard"].astype(bool)].assign(ranked=True)
    if added.empty:
        return board
    joined = pd.concat([board, added], ignore_index=True)
    return joined.sort_values(["ranked", "roc_auc"], ascending=False, kind="stable")


def _lines(contest: Contest, name_of_average: str) -> list[dict[str, object]]:
    rows = contest.average.scored & contest.rival.scored
    members = contest.sides.averaged
    if len(members) == 1:
        first = _line(members[0], contest.average, rows)
    else:
        first = _line(name_of_average, contest.average, rows)
        first["members"] = ", ".join(members)
        first["on_leaderboard"] = False
    return [first, _line(contest.rival.name, contest.rival, rows)]


def _line(name: str, risks: Risks, rows: Mask) -> dict[str, object]:
    auc = risks.auc(rows)
    assert auc is not None
    low, high = auc.interval()
    return {
        "model": name,
        "members": "",
        "n_scored": int(rows.sum()),
        "roc_auc": auc.value,
        "roc_auc_low": low,
        "roc_auc_high": high,
        # The leaderboard has each model on all the rows that it scored.
        "on_leaderboard": bool(rows.sum() == risks.scored.sum()),
    }
