"""Maximum likelihood for a logit, by Newton's method.

It is written out because importing scikit-learn or statsmodels would take longer than a small
run's whole report.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from benchmark.arrays import Floats, Ints

_MOST_STEPS = 100
_SETTLED = 1e-8
# In log-odds. Far from the solution, a full step can overshoot without bound.
_LONGEST_STEP = 2.0
# Keeps the curvature invertible when a column is constant.
_RIDGE = 1e-9


class LogitWeights(NamedTuple):
    """Unless they have settled, there may be no finite solution."""

    weights: Floats
    has_settled: bool


def log_loss(log_odds: Floats, target: Floats | Ints) -> Floats:
    """The loss of each prediction."""
    return np.logaddexp(0, log_odds) - target * log_odds


def curvature(design: Floats, probability: Floats, row_weights: Floats | float = 1.0) -> Floats:
    """The information matrix, whose inverse is the covariance of the weights."""
    return (design.T * (row_weights * probability * (1 - probability))) @ design


def fit_logit_weights(
    design: Floats,
    target: Floats | Ints,
    start: Floats,
    offset: Floats | float = 0.0,
    *,
    row_weights: Floats | float = 1.0,
    penalty: Floats | float = 0.0,
) -> LogitWeights:
    """`design` has a row for each firm. `offset` is added to the log-odds, and gets no weight.

    Half of `penalty` times each weight's square is added to the loss.
    """

    def loss_at(weights: Floats) -> float:
        losses = row_weights * log_loss(offset + design @ weights, target)
        return float(losses.sum() + (penalty * weights**2).sum() / 2)

    ridge = (_RIDGE + penalty) * np.eye(design.shape[1])
    weights = start
    loss = loss_at(weights)
    for _ in range(_MOST_STEPS):
        probability = expit(offset + design @ weights)
        gradient = design.T @ (row_weights * (target - probability)) - penalty * weights
        step = np.linalg.solve(curvature(design, probability, row_weights) + ridge, gradient)
        length = np.abs(step).max()
        if length < _SETTLED:
            return LogitWeights(weights + step, has_settled=True)

        step *= min(1, max(_LONGEST_STEP, np.abs(weights).max()) / length)
        # Near the solution, the loss differs by rounding alone.
        tolerated = loss * (1 + _SETTLED)
        while (loss := loss_at(weights + step)) > tolerated:
            step /= 2
        weights = weights + step
    return LogitWeights(weights, has_settled=False)


def covariance_of_weights(
    design: Floats, label: Ints, probability: Floats, cluster: Ints | None = None
) -> Floats:
    """With `cluster` it is the sandwich estimate, with a correction for few clusters."""
    covariance = np.linalg.pinv(curvature(design, probability))
    if cluster is None:
        return covariance
    _, cluster = np.unique(cluster, return_inverse=True)
    count = cluster.max() + 1
    if count < 2:
        return np.full(covariance.shape, np.nan)
    residuals = label - probability
    by_cluster = np.array([np.bincount(cluster, column * residuals) for column in design.T])
    return covariance @ (by_cluster @ by_cluster.T) @ covariance * count / (count - 1)
