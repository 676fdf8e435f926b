"""Does one column alone nearly give away the label?"""

import numpy as np

from benchmark.analysis.ranking import auc_of
from benchmark.arrays import Floats, Ints
from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.data.groups import deal_folds
from benchmark.errors import listed

_GIVEAWAY_AUC = 0.95
_BANDS = 20


def assess(evidence: Evidence) -> Assessment:
    sample = evidence.sample
    half = deal_folds(sample.label, sample.groups, 2, 0)
    aucs = {}
    for name, column, is_text in zip(sample.names, sample.X.T, sample.is_text, strict=True):
        aucs[name] = _auc_alone(column, is_text, sample.label, half)

    ordered = sorted(aucs, key=lambda name: -aucs[name])
    best = aucs[ordered[0]] if ordered else 0.5
    telling = [
        f"{name!r} (AUC {aucs[name]:.3f})" for name in ordered if aucs[name] >= _GIVEAWAY_AUC
    ]
    if telling:
        return warning(
            best,
            f"One column alone nearly gives away the label: {listed(telling, 4)}. If it was "
            "recorded after the outcome, or is derived from it, list it under features.exclude.",
            listed(telling, 4),
        )
    if not ordered:
        return not_tested("learners get no column")
    strongest = f"the strongest, {ordered[0]!r}, reaches AUC {best:.3f}"
    return ok(best, f"No single column gives away the label; {strongest}.")


def _auc_alone(column: Floats, is_text: bool, label: Ints, half: Ints) -> float:
    """The better of the column's AUC as it stands, and its AUC when cut into bands."""
    by_band = auc_of(_failure_rates_by_band(column, is_text, label, half), label)
    known_for_most_failures = (~np.isnan(column[label == 1])).mean() > 0.5
    as_it_stands = 0.5
    if known_for_most_failures and not is_text:
        as_it_stands += abs(auc_of(column, label) - 0.5)
    return float(np.nanmax([by_band, as_it_stands]))


def _failure_rates_by_band(column: Floats, is_text: bool, label: Ints, half: Ints) -> Floats:
    """For each row, the failure rate of its band in the other half of the rows.

    Unlike the plain AUC, this also catches categories and telling gaps.
    """
    known = ~np.isnan(column)
    if is_text or not known.any():
        edges = np.unique(column[known])
    else:
        edges = np.unique(np.quantile(column[known], np.arange(_BANDS) / _BANDS))
    # Empty cells get the band after the last.
    band = np.searchsorted(edges, column) + ~known
    n_bands = len(edges) + 2

    rates = np.empty(len(label))
    for side in (half == 0, half == 1):
        failures = np.bincount(band[~side], weights=label[~side], minlength=n_bands)
        rows = np.bincount(band[~side], minlength=n_bands)
        smoothed_rates = (failures + label.mean()) / (rows + 1)
        rates[side] = smoothed_rates[band[side]]
    return rates


CHECK = Check("giveaway_column", assess, doubt="One column nearly gives away the label")
