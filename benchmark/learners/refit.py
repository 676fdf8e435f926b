"""A score's own ratios with new weights, by the classical methods."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field
from scipy.special import log_ndtr

from benchmark.arrays import Floats, Ints
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Sample
from benchmark.section import Section

# The words of the config option `refit`.
Method = Literal["lda", "logit", "probit"]


class RefitParameters(Section):
    """The options that refit a score."""

    refit: Method = Field(
        description="Discriminant analysis, logit or probit on the score's own ratios."
    )
    winsorize: float = Field(
        0.01,
        ge=0,
        lt=0.5,
        description="Share of training values clipped at each end, so that outliers do not rule.",
    )


@dataclass
class Refitted:
    """Weights on the raw, clipped ratios, followed by those of any categories' indicators."""

    encoder: Encoder
    # The bounds to which each column is clipped.
    low: Floats
    high: Floats
    weights: Floats
    constant: float
    is_probit: bool

    def log_odds(self, X: Floats) -> Floats:
        clipped = np.clip(self.encoder.transform(X), self.low, self.high)
        index = clipped @ self.weights + self.constant
        if self.is_probit:
            return log_ndtr(index) - log_ndtr(-index)
        return index


def fit_refit(train: Sample, held: Sample, parameters: RefitParameters, seed: int) -> Refitted:
    encoder = Encoder.fit(train, normalise=False)
    # The commonest level is the baseline; an indicator for it too would repeat the constant.
    encoder.levels = [levels[1:] for levels in encoder.levels]
    X = encoder.transform(train.X).astype(float)

    low, high = _clipping_bounds(X, parameters.winsorize)
    X = np.clip(X, low, high)

    # The solvers converge better on standardised columns.
    mean = X.mean(axis=0)
    spread = X.std(axis=0)
    spread = np.where(spread > 0, spread, 1)
    standardised = (X - mean) / spread
    if parameters.refit == "lda":
        weights, constant = _discriminant_weights(standardised, train.y)
    else:
        weights, constant = _likelihood_weights(standardised, train.y, parameters.refit)

    raw_weights = weights / spread
    raw_constant = float(constant - raw_weights @ mean)
    is_probit = parameters.refit == "probit"
    return Refitted(encoder, low, high, raw_weights, raw_constant, is_probit)


def _clipping_bounds(X: Floats, share: float) -> tuple[Floats, Floats]:
    low, high = np.quantile(X, [share, 1 - share], axis=0)
    # Where the bounds meet, as for a rare indicator, clipping would leave nothing of the column.
    unclipped = (low == high) | (share == 0)
    low[unclipped] = -np.inf
    high[unclipped] = np.inf
    return low, high


def _discriminant_weights(X: Floats, y: Ints) -> tuple[Floats, float]:
    from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

    model = LinearDiscriminantAnalysis(solver="lsqr").fit(X, y)
    return model.coef_[0], model.intercept_[0]


def _likelihood_weights(X: Floats, y: Ints, method: Method) -> tuple[Floats, float]:
    from statsmodels.discrete.discrete_model import Logit, Probit

    model_class = Logit if method == "logit" else Probit
    with_constant = np.column_stack([np.ones(len(X)), X])
    model = model_class(y, with_constant, check_rank=False)
    with warnings.catch_warnings():
        # Under separation the weights run off, but still rank firms.
        # BFGS stops where Newton's method would fail.
        warnings.simplefilter("ignore")
        fitted = model.fit(method="bfgs", maxiter=500, gtol=1e-8, disp=False, skip_hessian=True)
    return fitted.params[1:], fitted.params[0]


REFIT = Learner(
    name="refit",
    title="the score's ratios with new weights",
    parameters=RefitParameters,
    fit=fit_refit,
    saved_as={"refitted": Refitted},
    effort=0.1,
    refit=True,
)
