"""The one comparison that the verdict rests on: the learners' average against the best score.

docs/method.md gives the reasons, and experiments/verdict measures how well it does.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from benchmark.analysis.coverage import ranked_names
from benchmark.analysis.risks import Risks
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints
from benchmark.results.verdict_record import Answer

# DeLong's standard error takes the fitted models as given. Fitted to other firms, they would
# differ too, and a difference in AUC varies about this much more.
REFITTING_FACTOR = 1.1
# How often each end of an interval may be on the wrong side of the truth.
_TAIL = 0.025
_POWER = 0.8


@dataclass(frozen=True)
class Gap:
    """The AUC of the learners' side less that of the best score."""

    difference: float
    # Its 95% interval.
    low: float
    high: float
    # The true difference that would be found in 4 studies of 5.
    detectable_gain: float

    @property
    def answer(self) -> Answer:
        """Read from the interval alone, so that the two can never disagree."""
        if self.low > 0:
            return Answer.LEARNERS
        if self.high < 0:
            return Answer.SCORES
        return Answer.INCONCLUSIVE


def answer_from_risks(
    label: Ints, cluster: Ints, learners: Mapping[str, Floats], scores: Mapping[str, Floats]
) -> Answer:
    """The verdict's answer for test predictions that are not stored. See `gap_from_risks`."""
    gap = gap_from_risks(label, cluster, learners, scores)
    return gap.answer if gap else Answer.NOT_COMPARED


def gap_from_risks(
    label: Ints, cluster: Ints, learners: Mapping[str, Floats], scores: Mapping[str, Floats]
) -> Gap | None:
    """Each risk has an entry for each row, or a row of them for each repeat.

    Higher is riskier, and NaN is unscored. The learners' risks are log-odds.
    """
    if not learners or not scores or len(np.unique(label)) < 2:
        return None
    cluster = pd.factorize(cluster)[0]
    sides = []
    for risks in (learners, scores):
        models = {name: Risks(label, cluster, np.atleast_2d(risk)) for name, risk in risks.items()}
        scored = {name: model.scored for name, model in models.items()}
        sides.append([models[name] for name in ranked_names(scored, label)])
    return measure_gap(average_of(sides[0]), sides[1])


def average_of(learners: Sequence[Risks]) -> Risks:
    """The mean log-odds. Unlike the best learner, it is not chosen by looking at the test."""
    first = learners[0]
    if len(learners) == 1:
        return first
    mean = sum(learner.risk for learner in learners) / len(learners)
    return Risks(first.label, first.cluster, np.asarray(mean))


def measure_gap(learner: Risks, scores: Sequence[Risks]) -> Gap | None:
    """None if no score shares enough firms with the learner."""
    leads = _leads(learner, scores)
    if not leads:
        return None
    values = np.array([lead.value for lead in leads])
    errors = REFITTING_FACTOR * np.array([lead.standard_error for lead in leads])
    degrees_of_freedom = min(min(lead.clusters) for lead in leads) - 1
    critical = stdtrit(degrees_of_freedom, 1 - _TAIL)
    corrected = stdtrit(degrees_of_freedom, 1 - _TAIL / len(leads))
    return Gap(
        difference=float(values.min()),
        low=float((values - critical * errors).min()),
        high=float((values + corrected * errors).min()),
        detectable_gain=float((critical + ndtri(_POWER)) * errors[values.argmin()]),
    )


def _leads(learner: Risks, scores: Sequence[Risks]) -> list[AucEstimate]:
    """The learner's AUC less each score's, on the rows that the two share."""
    leads = []
    for score in scores:
        rows = learner.scored & score.scored
        of_learner = learner.auc(rows)
        of_score = score.auc(rows)
        if of_learner and of_score and min(of_score.clusters) >= 2:
            leads.append(of_learner - of_score)
    return leads
