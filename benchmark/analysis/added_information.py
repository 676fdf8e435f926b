"""Does one model know something about failure that another does not?

A model can have the lower AUC and still add to the better one. docs/method.md has the method.
"""

import numpy as np
import pandas as pd
from scipy.special import expit, logit, ndtr, ndtri

from benchmark.analysis.gap import REFITTING_FACTOR
from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.analysis.uncertainty import holm
from benchmark.arrays import Floats, Ints
from benchmark.logistic import covariance_of_weights, fit_logit_weights
from benchmark.results.enums import Family

_COLUMNS = ["model", "added_to", "n", "b", "standard_error", "p", "p_holm"]
# Of each class. With fewer, the standard error cannot be trusted.
_FEWEST_FIRMS = 20
# Two models whose normal scores correlate more than this rank the firms alike.
_ALIKE = 0.9999


def added_information(run: RunPredictions, leaders: list[str]) -> pd.DataFrame:
    """Whether each of the leaders is improved by each other ranked model."""
    lines = []
    for base in dict.fromkeys(leaders):
        for name in run.ranked:
            # A learned cut-off leaves a score's ranking as it was.
            if name != base and run.models[name].family is not Family.RECUT:
                figures = _test(run.models[name], run.models[base], run.fold[0])
                lines.append({"model": name, "added_to": base, **figures})
    table = pd.DataFrame(lines, columns=_COLUMNS)
    table["p_holm"] = holm(table["p"].to_numpy(float))
    return table


def _test(added: ModelPredictions, base: ModelPredictions, fold: Ints) -> dict[str, float]:
    """A logit of the outcome on both. Only `n` is given if it cannot be estimated."""
    rows = added.scored & base.scored
    # Each fold has its own fitted models, so firms are compared only within their fold.
    rate_of_fold = pd.Series(base.label).where(rows).groupby(fold).transform("mean").to_numpy()
    rows &= (rate_of_fold > 0) & (rate_of_fold < 1)
    figures: dict[str, float] = {"n": int(rows.sum())}
    label = base.label[rows]
    cluster = base.cluster[rows]
    if min(len(np.unique(cluster[label == outcome])) for outcome in (0, 1)) < _FEWEST_FIRMS:
        return figures
    of_base = _normal_scores(base.risk[0, rows], fold[rows])
    of_added = _normal_scores(added.risk[0, rows], fold[rows])
    if min(np.ptp(of_base), np.ptp(of_added)) == 0:
        return figures
    if abs(np.corrcoef(of_base, of_added)[0, 1]) > _ALIKE:
        return figures

    # The powers let the base bend, or the other model would get credit for merely bending it.
    design = np.column_stack([np.ones(len(label)), of_base, of_base**2, of_base**3, of_added])
    offset = logit(rate_of_fold[rows])
    weights, has_settled = fit_logit_weights(design, label, np.zeros(design.shape[1]), offset)
    if not has_settled:
        return figures
    covariance = covariance_of_weights(design, label, expit(offset + design @ weights), cluster)
    error = np.sqrt(covariance[-1, -1])
    if added.calibrated_log_odds is not None:
        error *= REFITTING_FACTOR
    return figures | {"b": weights[-1], "standard_error": error, "p": ndtr(-weights[-1] / error)}


def _normal_scores(risk: Floats, fold: Ints) -> Floats:
    """Ranks keep a few extreme scores from deciding the test."""
    by_fold = pd.Series(risk).groupby(fold)
    return ndtri(((by_fold.rank() - 0.5) / by_fold.transform("size")).to_numpy())
