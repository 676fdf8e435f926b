"""What the verdict said in one simulated study, beside the truth on the held-out firms."""

from dataclasses import dataclass

import numpy as np

from benchmark.analysis.coverage import ranked_names
from benchmark.analysis.gap import Gap, gap_from_risks, is_tie
from benchmark.analysis.ranking import auc_of
from benchmark.analysis.risks import Risks
from benchmark.arrays import Floats, Ints
from benchmark.results.verdict_record import Answer
from experiments.verdict.replication import Replication


@dataclass(frozen=True)
class Outcome:
    """Each field is averaged over the studies of a setting, into a column of the results."""

    says_learners: bool
    says_scores: bool
    # The lead of the learners' average over the score that is truly the best.
    true_gain: float
    detectable_gain: float
    covers: bool
    # Had the true gain been exactly 0, this would have been a false "learners are better".
    interval_above_truth: bool
    # The lead over the score that looked best: as the verdict gives it, and without correction.
    bias: float
    bias_uncorrected: float
    # Whether the truly best score is the one that is named best, or is said to tie with it.
    best_score_named: bool


def outcome_of(study: Replication) -> Outcome:
    learners = dict(zip(study.learners, study.learner_risks, strict=True))
    scores = dict(zip(study.scores, study.score_risks, strict=True))
    gap = gap_from_risks(study.label, study.cluster, learners, scores)
    assert gap is not None

    scored = {name: ~np.isnan(risk) for name, risk in scores.items()}
    compared = ranked_names(scored, study.label)
    true_leads = _true_leads(study, compared)
    truly_best = min(compared, key=true_leads.__getitem__)
    looks_best = max(compared, key=lambda name: auc_of(scores[name], study.label))

    def risks_of(name: str) -> Risks:
        return Risks(study.label, study.cluster, np.atleast_2d(scores[name]))

    is_named = is_tie(risks_of(looks_best), risks_of(truly_best), are_fitted=False)
    return _judged(gap, true_leads[truly_best], true_leads[looks_best], is_named)


def _judged(gap: Gap, true_gain: float, lead_over_picked: float, is_named: bool) -> Outcome:
    return Outcome(
        says_learners=gap.answer is Answer.LEARNERS,
        says_scores=gap.answer is Answer.SCORES,
        true_gain=true_gain,
        detectable_gain=gap.detectable_gain,
        covers=gap.low <= true_gain <= gap.high,
        interval_above_truth=gap.low > true_gain,
        bias=gap.difference - lead_over_picked,
        bias_uncorrected=gap.learner_auc - gap.score_auc - lead_over_picked,
        best_score_named=is_named,
    )


def _true_leads(study: Replication, compared: list[str]) -> dict[str, float]:
    """On the held-out firms: the AUC of the learners' average less each score's."""
    label = study.held_out_label
    average_by_fold = study.held_out_learner_risks.mean(axis=0)
    on_all_rows = _mean_auc(average_by_fold, label)
    leads = {}
    for name, risk in zip(study.scores, study.held_out_score_risks, strict=True):
        if name not in compared:
            continue
        rows = ~np.isnan(risk)
        of_learners = on_all_rows
        if not rows.all():
            of_learners = _mean_auc(average_by_fold[:, rows], label[rows])
        leads[name] = of_learners - auc_of(risk, label)
    return leads


def _mean_auc(risk_by_fold: Floats, label: Ints) -> float:
    return float(np.mean([auc_of(risk, label) for risk in risk_by_fold]))
