"""A score's own ratios with new weights, by the classical methods."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field
from scipy.special import log_ndtr

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Sample
from benchmark.settings import Settings

Method = Literal["lda", "logit", "probit"]


class RefitParameters(Settings):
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
    low: Floats
    high: Floats
    weights: Floats
    constant: float
    is_probit: bool

    def log_odds(self, X: Floats) -> Floats:
        index = (
            np.clip(self.encoder.transform(X), self.low, self.high) @ self.weights + self.constant
        )
        return log_ndtr(index) - log_ndtr(-index) if self.is_probit else index


def fit_refit(train: Sample, held: Sample, parameters: RefitParameters, seed: int) -> Refitted:
    encoder = Encoder.fit(train, normalise=False)
    # The commonest level is the baseline; an indicator for it too would repeat the constant.
    encoder.levels = [levels[1:] for levels in encoder.levels]
    X = encoder.transform(train.X).astype(float)
    low, high = np.quantile(X, [parameters.winsorize, 1 - parameters.winsorize], axis=0)
    # A rare indicator would be clipped away entirely.
    unclipped = (low == high) | (parameters.winsorize == 0)
    low, high = np.where(unclipped, -np.inf, low), np.where(unclipped, np.inf, high)
    X = np.clip(X, low, high)
    mean, spread = X.mean(axis=0), np.where(X.std(axis=0) > 0, X.std(axis=0), 1)
    weights, constant = _standardised_fit((X - mean) / spread, train, parameters.refit)
    weights = weights / spread
    return Refitted(
        encoder, low, high, weights, float(constant - weights @ mean), parameters.refit == "probit"
    )


def _standardised_fit(Z: Floats, train: Sample, method: Method) -> tuple[Floats, float]:
    if method == "lda":
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        model = LinearDiscriminantAnalysis(solver="lsqr").fit(Z, train.y)
        return model.coef_[0], model.intercept_[0]
    from statsmodels.discrete.discrete_model import Logit, Probit

    model = (Logit if method == "logit" else Probit)(
        train.y, np.column_stack([np.ones(len(Z)), Z]), check_rank=False
    )
    with warnings.catch_warnings():
        # Under separation the weights run off, but still rank firms; BFGS stops where Newton's method would fail.
        warnings.simplefilter("ignore")
        fitted = model.fit(method="bfgs", maxiter=500, gtol=1e-8, disp=False, skip_hessian=True)
    return fitted.params[1:], fitted.params[0]


REFIT = Learner(
    "refit",
    "the score's ratios with new weights",
    RefitParameters,
    fit_refit,
    effort=0.1,
    refit=True,
)
