"""95% intervals and paired tests, in which one firm's rows count as one cluster."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import bdtr, expit, logit, ndtr, ndtri

from benchmark.analysis.ranking import Curve, Ranking
from benchmark.arrays import Floats, Ints, Mask

Z = float(ndtri(0.975))


@dataclass
class AucEstimate:
    """An AUC, or a difference of two, with each cluster's part in its error."""

    value: float
    from_insolvent: Floats
    from_solvent: Floats
    # Clusters with an insolvent row, with a solvent row, and in all.
    clusters: tuple[int, int, int]

    @classmethod
    def of(cls, placements: Floats, insolvent: Mask, cluster: Ints) -> "AucEstimate":
        value = float(placements[insolvent].mean())
        size = cluster.max() + 1

        def error_by_cluster(rows: Mask) -> Floats:
            return np.bincount(cluster[rows], placements[rows] - value, size) / rows.sum()

        has_insolvent = np.bincount(cluster[insolvent], minlength=size) > 0
        has_solvent = np.bincount(cluster[~insolvent], minlength=size) > 0
        has_either = has_insolvent | has_solvent
        counts = (int(has_insolvent.sum()), int(has_solvent.sum()), int(has_either.sum()))
        return cls(value, error_by_cluster(insolvent), error_by_cluster(~insolvent), counts)

    def __sub__(self, other: "AucEstimate") -> "AucEstimate":
        return AucEstimate(
            self.value - other.value,
            self.from_insolvent - other.from_insolvent,
            self.from_solvent - other.from_solvent,
            self.clusters,
        )

    @property
    def standard_error(self) -> float:
        """Obuchowski's (1997) estimator, which is DeLong's when every row is its own cluster."""
        if min(self.clusters) < 2:
            return np.nan
        sums_of_products = [
            self.from_insolvent @ self.from_insolvent,
            self.from_solvent @ self.from_solvent,
            2 * self.from_insolvent @ self.from_solvent,
        ]
        corrections = [count / (count - 1) for count in self.clusters]
        variance = float(np.dot(corrections, sums_of_products))
        return float(np.sqrt(max(variance, 0)))

    def interval(self) -> tuple[float, float]:
        """For an AUC: on the logit scale, which keeps it within 0 and 1."""
        if not 1e-12 < self.value < 1 - 1e-12:
            # Perfect separation has no estimated variance. This is the exact bound for as many
            # independent pairs.
            bound = 0.025 ** (1 / min(self.clusters))
            return (bound, 1.0) if self.value > 0.5 else (0.0, 1 - bound)
        half = Z * self.standard_error / (self.value * (1 - self.value))
        return float(expit(logit(self.value) - half)), float(expit(logit(self.value) + half))

    def p_value(self) -> float:
        """For a difference: two-sided, against zero."""
        if abs(self.value) < 1e-12:
            return 1.0
        error = self.standard_error
        if error < 1e-12:
            # With no variance at all, the sign test on the rarer class's clusters is what remains.
            return min(1.0, 0.5 ** (min(self.clusters) - 1))
        return float(2 * ndtr(-abs(self.value) / error))


def rate_interval(wrong: Floats, cluster: Ints) -> tuple[float, float]:
    """Wilson's interval for a rate, on the effective number of rows after clustering."""
    rate = float(wrong.mean())
    n = _effective_rows(wrong, cluster)
    shrinkage = 1 + Z**2 / n
    centre = (rate + Z**2 / (2 * n)) / shrinkage
    half = Z * np.sqrt(rate * (1 - rate) / n + Z**2 / (4 * n**2)) / shrinkage
    return float(max(0, centre - half)), float(min(1, centre + half))


def _effective_rows(wrong: Floats, cluster: Ints) -> float:
    """How many independent rows would give the rate as exactly."""
    rows = len(wrong)
    clusters = int(np.count_nonzero(np.bincount(cluster)))
    rate = float(wrong.mean())
    has_a_variance = clusters > 1 and 0 < rate < 1
    if clusters == rows or not has_a_variance:
        return clusters
    by_cluster = np.bincount(cluster, wrong - rate)
    variance = np.sum(by_cluster**2) / rows**2 * clusters / (clusters - 1)
    return min(rows, rate * (1 - rate) / max(variance, 1e-300))


def mcnemar(difference: Floats, cluster: Ints) -> float:
    """The p-value that two models err equally often, from each row's difference in being wrong."""
    discordant = difference != 0
    sums = np.bincount(cluster[discordant], difference[discordant])
    sums = sums[np.abs(sums) > 1e-9]
    if not len(sums):
        return 1.0
    weigh_the_same = np.allclose(np.abs(sums), abs(sums[0]))
    if weigh_the_same:
        on_the_rarer_side = min((sums > 0).sum(), (sums < 0).sum())
        return float(min(1, 2 * bdtr(on_the_rarer_side, len(sums), 0.5)))
    # Clusters weigh differently: a score test with the cluster-robust variance.
    return float(2 * ndtr(-abs(sums.sum()) / np.sqrt(sums @ sums)))


def holm(p_values: Floats) -> Floats:
    """Holm's step-down correction. Undefined p-values stay so, and do not count."""
    defined = int((~np.isnan(p_values)).sum())
    order = np.argsort(p_values)[:defined]
    multiplied = p_values[order] * np.arange(defined, 0, -1)
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(multiplied))
    return adjusted


# One model's test risks over all repeats, and the AUC that they give.


@dataclass
class Risks:
    """How risky one model found each tested firm-year."""

    label: Ints
    # Numbered from 0. Rows of one cluster are not independent, such as the years of a firm.
    cluster: Ints
    # A row for each repeat and a column for each firm-year. Higher is riskier; NaN is unscored.
    risk: Floats
    # If set, an AUC compares only firms of the same stratum, such as a left-out sector.
    stratum: Ints | None = field(default=None, kw_only=True)

    @cached_property
    def scored(self) -> Mask:
        return ~np.isnan(self.risk.sum(axis=0))

    @cached_property
    def rankings(self) -> list[Ranking]:
        return [Ranking(np.where(self.scored, risk, np.nan), self.label) for risk in self.risk]

    def curves(self, rows: Mask | None = None) -> list[Curve]:
        """One for each repeat, or none unless the rows hold both classes."""
        return [curve for ranking in self.rankings if (curve := ranking.curve(rows))]

    def auc(self, rows: Mask) -> AucEstimate | None:
        """The mean over the repeats, or None unless the rows hold both classes."""
        rows = rows & self.scored
        if self.stratum is not None:
            return self._auc_within_strata(rows, self.stratum)
        if not self._has_both_classes(rows):
            return None
        return AucEstimate.of(self._placements(rows), self.label[rows] == 1, self.cluster[rows])

    def _has_both_classes(self, rows: Mask) -> bool:
        return 0 < self.label[rows].sum() < rows.sum()

    def _placements(self, rows: Mask) -> Floats:
        return np.mean([ranking.placements(rows) for ranking in self.rankings], axis=0)

    def _auc_within_strata(self, rows: Mask, stratum: Ints) -> AucEstimate | None:
        """The mean of the strata's AUCs, weighted by their failures."""
        strata = [rows & (stratum == each) for each in np.unique(stratum[rows])]
        strata = list(filter(self._has_both_classes, strata))
        if not strata:
            return None
        used = np.logical_or.reduce(strata)
        insolvent = self.label == 1
        placements = np.zeros(len(rows))
        for inside in strata:
            placements[inside] = self._placements(inside)

        # A solvent row's part in the error grows with the failures that it is compared with.
        value = placements[used & insolvent].mean()
        overall_odds = (used & insolvent).sum() / (used & ~insolvent).sum()
        for inside in strata:
            solvent = inside & ~insolvent
            weight = (inside & insolvent).sum() / solvent.sum() / overall_odds
            placements[solvent] = value + weight * (
                placements[solvent] - placements[solvent].mean()
            )
        return AucEstimate.of(placements[used], insolvent[used], self.cluster[used])
