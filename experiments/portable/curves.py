"""Fitting the curves of `portable`."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

# Round values over each ratio's usual range. They, and the ridge, were set before any fit.
KNOTS = {
    "return_on_assets": [-0.5, -0.2, -0.1, -0.05, 0, 0.02, 0.05, 0.1, 0.2],
    "liabilities_to_assets": [0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5],
    "current_ratio": [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 5],
}
# 1 if a higher value is riskier.
DIRECTIONS = {"return_on_assets": -1, "liabilities_to_assets": 1, "current_ratio": -1}
RIDGE = 0.001


def fit_curves(firms: pd.DataFrame) -> dict[str, list[tuple[float, float]]]:
    """A logit with a monotone broken line for each ratio, as (ratio, points) to two decimals.

    `firms` has the three ratios, `insolvent` and `country`. Each class of each country has the
    same weight, so a total above 0 means: more like the failed firms than like the sound ones.
    """
    firms = firms.dropna(subset=list(KNOTS))
    label = firms["insolvent"].to_numpy()
    weight = 1 / firms.groupby(["country", "insolvent"])["insolvent"].transform("size").to_numpy()
    weight /= weight.sum()
    design = np.hstack([np.ones((len(firms), 1)), *(_ramps(firms, ratio) for ratio in KNOTS)])

    def loss_and_gradient(rises):
        log_odds = design @ rises
        loss = weight @ (np.logaddexp(0, log_odds) - label * log_odds)
        gradient = design.T @ (weight * (expit(log_odds) - label))
        gradient[1:] += 2 * RIDGE * rises[1:]
        return loss + RIDGE * rises[1:] @ rises[1:], gradient

    # A rise that cannot be negative keeps its curve monotone.
    bounds = [(None, None)] + [(0, None)] * (design.shape[1] - 1)
    start = np.zeros(design.shape[1])
    precision = {"ftol": 1e-14, "gtol": 1e-10}
    rises = minimize(loss_and_gradient, start, jac=True, bounds=bounds, options=precision).x
    return _as_curves(firms, weight, rises)


def _ramps(firms, ratio):
    """For each stretch between two knots: how much of it the ratio has passed."""
    knots = np.array(KNOTS[ratio])
    passed = (firms[[ratio]].to_numpy() - knots[:-1]) / np.diff(knots)
    return DIRECTIONS[ratio] * passed.clip(0, 1)


def _as_curves(firms, weight, rises):
    """The constant is shared out, so that each curve has the same mean."""
    curves = {}
    means = {}
    for ratio, own_rises in zip(KNOTS, np.split(rises[1:], len(KNOTS)), strict=True):
        curves[ratio] = DIRECTIONS[ratio] * np.append(0, own_rises.cumsum())
        means[ratio] = weight @ np.interp(firms[ratio], KNOTS[ratio], curves[ratio])
    shared_mean = (rises[0] + sum(means.values())) / len(KNOTS)

    table = {}
    for ratio, knots in KNOTS.items():
        points = (curves[ratio] - means[ratio] + shared_mean).round(2) + 0.0
        table[ratio] = list(zip(knots, points.tolist(), strict=True))
    return table
