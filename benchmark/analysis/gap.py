"""The comparison that the verdict rests on: one side against the best of its rivals.

Usually that is the learners' average against the best score.

docs/method.md gives the reasons, and experiments/verdict measures how well it does.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri, stdtrit

from benchmark.analysis.score_coverage import ranked_names
from benchmark.analysis.uncertainty import AucEstimate, Risks
from benchmark.arrays import Floats, Ints
from benchmark.results.verdict_record import Answer

# DeLong's standard error takes the fitted models as given. Fitted to other firms, they would
# differ too, and a difference in AUC varies about this much more.
REFITTING_FACTOR = 1.2
# How often each end of an interval may be on the wrong side of the truth.
_TAIL = 0.025
# The one-sided level at which the learners must also beat each score by itself.
_LEVEL_FOR_EACH_SCORE = 0.05
_POWER = 0.8
# A smaller difference in AUC changes few decisions.
SMALL_DIFFERENCE = 0.02
_RESAMPLES = 10_000


@dataclass(frozen=True)
class Gap:
    """The AUC of one side, set against that of the rival that came closest."""

    # The 95% interval of the difference. It allows for the luck of the best rival.
    low: float
    high: float
    # The true difference that would be found in 4 studies of 5.
    detectable_gain: float

    # That rival's position among the rivals. The rest is about the rows that the two share.
    rival: int
    rows: int
    # Insolvent firms, rather than their rows.
    failures: int
    auc: float
    rival_auc: float

    @property
    def difference(self) -> float:
        return self.auc - self.rival_auc

    @property
    def is_ahead(self) -> bool:
        return self.low > 0

    @property
    def is_behind(self) -> bool:
        return self.high < 0

    @property
    def answer(self) -> Answer:
        """For learners against scores. It is read from the interval, so the two always agree."""
        if self.is_ahead:
            return Answer.LEARNERS
        if self.is_behind:
            return Answer.SCORES
        return Answer.INCONCLUSIVE

    @property
    def worth_settling(self) -> float:
        """The difference that was found, unless it is so small that no study would settle it."""
        smallest = min(SMALL_DIFFERENCE, self.detectable_gain / 2)
        return max(abs(self.difference), smallest)

    @property
    def failures_needed(self) -> int:
        """If the answer is open: how many failures would detect `worth_settling`, to two digits."""
        # Four times the firms halve the standard error. And a difference that only just failed
        # to show takes twice the firms to show in 4 studies of 5.
        times_as_many = max(2, (self.detectable_gain / self.worth_settling) ** 2)
        needed = round(self.failures * times_as_many)
        step = 10 ** max(0, math.floor(math.log10(needed)) - 1)
        return math.ceil(needed / step) * step


@dataclass(frozen=True)
class _Lead:
    """One model's AUC less another's, on the rows that both scored."""

    rows: int
    first_auc: float
    estimate: AucEstimate

    @classmethod
    def of(cls, first: Risks, second: Risks) -> "_Lead | None":
        """None unless they share two firms of each class."""
        rows = first.scored & second.scored
        of_first = first.auc(rows)
        of_second = second.auc(rows)
        if of_first is None or of_second is None or min(of_first.clusters) < 2:
            return None
        return cls(int(rows.sum()), of_first.value, of_first - of_second)

    @property
    def rarer_firms(self) -> int:
        return min(self.estimate.clusters)

    @property
    def standard_error(self) -> float:
        # Two models that happen to rank these firms alike are not alike on all firms. So it is
        # never less than if one firm of the rarer class had moved by a quarter of the ranking.
        return max(self.estimate.standard_error, 0.25 / self.rarer_firms)


def answer_from_risks(
    label: Ints,
    cluster: Ints,
    learners: Mapping[str, Floats],
    scores: Mapping[str, Floats],
    stratum: Ints | None = None,
) -> Answer:
    """The verdict's answer for test predictions that are not stored. See `gap_from_risks`."""
    gap = gap_from_risks(label, cluster, learners, scores, stratum)
    return gap.answer if gap else Answer.NOT_COMPARED


def gap_from_risks(
    label: Ints,
    cluster: Ints,
    learners: Mapping[str, Floats],
    scores: Mapping[str, Floats],
    stratum: Ints | None = None,
) -> Gap | None:
    """Each risk has an entry for each row, or a row of them for each repeat.

    Higher is riskier, and NaN is unscored. The learners' risks are calibrated log-odds.
    """
    if not learners or not scores or len(np.unique(label)) < 2:
        return None
    cluster = pd.factorize(cluster)[0]
    scored = {name: ~np.isnan(np.atleast_2d(risk).sum(axis=0)) for name, risk in scores.items()}
    rivals = []
    for name in ranked_names(scored, label):
        rivals.append(Risks(label, cluster, np.atleast_2d(scores[name]), stratum=stratum))
    average = np.atleast_2d(np.mean(list(learners.values()), axis=0))
    return measure_gap(Risks(label, cluster, average, stratum=stratum), rivals)


def measure_gap(side: Risks, rivals: Sequence[Risks], is_fitted: bool = True) -> Gap | None:
    """None if no rival shares enough firms with the side. `is_fitted`: if any model is."""
    leads_by_rival = {}
    for position, rival in enumerate(rivals):
        if lead := _Lead.of(side, rival):
            leads_by_rival[position] = lead
    if not leads_by_rival:
        return None
    leads = list(leads_by_rival.values())
    values = np.array([lead.estimate.value for lead in leads])
    errors = np.array([lead.standard_error for lead in leads])
    closest = leads[values.argmin()]
    luck = _resampled_luck(leads)
    refitting = REFITTING_FACTOR if is_fitted else 1.0

    without_luck = _lead_over_picked_score(values, luck * errors)
    error = refitting * closest.standard_error
    critical = _critical_value(closest, _TAIL)
    low = without_luck - critical * error
    high = without_luck + critical * error

    # The next two steps also make the interval hold the plain difference, `values.min()`.
    # "The learners are better" means better than every score, not only than the one picked.
    # All these tests must succeed, so they need no correction.
    critical_for_each = _critical_value(closest, _LEVEL_FOR_EACH_SCORE)
    low = min(low, (values - critical_for_each * errors).min())
    # For "a score is better" any one test will do, so these are corrected for their number.
    critical_for_any = _critical_value(closest, _tail_for_any_score(luck))
    high = max(high, (values + critical_for_any * refitting * errors).min())

    detectable = (critical + ndtri(_POWER)) * error
    return Gap(
        low=float(max(low, -1)),
        high=float(min(high, 1)),
        detectable_gain=float(detectable),
        rival=list(leads_by_rival)[values.argmin()],
        rows=closest.rows,
        failures=closest.estimate.clusters[0],
        auc=closest.first_auc,
        rival_auc=closest.first_auc - closest.estimate.value,
    )


def is_tie(best: Risks, other: Risks, are_fitted: bool) -> bool:
    """Whether the 95% interval of the best model's lead over the other reaches 0."""
    lead = _Lead.of(best, other)
    if lead is None:
        return False
    margin = _critical_value(lead, _TAIL) * lead.standard_error
    if are_fitted:
        margin *= REFITTING_FACTOR
    return lead.estimate.value <= margin


def _critical_value(lead: _Lead, tail: float) -> float:
    """Student's, since a standard error from a few failures is itself uncertain."""
    return float(stdtrit(lead.rarer_firms - 1, 1 - tail))


def _resampled_luck(leads: list[_Lead]) -> Floats:
    """How the leads would move together if the firms were drawn again, in standard errors.

    It has a row for each resample and a column for each lead. Normal draws with the leads'
    correlation stand in for a bootstrap of the firms, which would take minutes on a register.
    """
    # Single precision, since there may be a million clusters.
    clusters = max(len(lead.estimate.from_solvent) for lead in leads)
    parts = np.zeros((len(leads), clusters), np.float32)
    for row, lead in zip(parts, leads, strict=True):
        by_cluster = lead.estimate.from_insolvent + lead.estimate.from_solvent
        length = np.linalg.norm(by_cluster)
        if length > 0:
            row[: len(by_cluster)] = by_cluster / length
    correlation = (parts @ parts.T).astype(float)
    np.fill_diagonal(correlation, 1)

    # The symmetric root, which is the same whichever library finds the eigenvectors.
    eigenvalues, eigenvectors = np.linalg.eigh(correlation)
    root = eigenvectors * np.sqrt(eigenvalues.clip(0)) @ eigenvectors.T
    draws = np.random.default_rng(0).normal(size=(_RESAMPLES // 2, len(leads))) @ root
    # Each draw comes with its opposite, so that the luck averages exactly 0.
    return np.vstack([draws, -draws])


def _tail_for_any_score(luck: Floats) -> float:
    """The level for each score, at which any of them is wrongly called better in 2.5% of studies.

    Scores that rank the firms alike count as nearly one.
    """
    scores = luck.shape[1]
    luckiest = np.quantile(luck.max(axis=1), 1 - _TAIL)
    # It lies between Bonferroni's level and the uncorrected one.
    return float(np.clip(ndtr(-luckiest), _TAIL / scores, _TAIL))


def _lead_over_picked_score(values: Floats, luck: Floats) -> float:
    """The lead over the best score, without the luck that made that score look best.

    Each resample picks the best score on the firms that it drew, and measures the lead on the
    firms that it left out. The luck of those is the opposite.
    """
    picked = (values + luck).argmin(axis=1)
    on_firms_left_out = values - luck
    return float(on_firms_left_out[np.arange(len(luck)), picked].mean())
