"""A regularised logit on normal scores."""

from dataclasses import dataclass

import numpy as np
from pydantic import Field
from scipy.special import logit

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Range, Sample
from benchmark.logistic import fit_logit_weights
from benchmark.section import Section

# Newton's method needs few steps, but the cost of each grows with the square of the columns.
_TOO_MANY_COLUMNS_FOR_NEWTON = 400


class LogitParameters(Section):
    """The options of `logit`."""

    c: float = Field(0.1, gt=0, description="Inverse strength of the ridge penalty.")


@dataclass
class Logit:
    """A fitted logit, with a weight for each encoded column."""

    encoder: Encoder
    weights: Floats
    constant: float

    def log_odds(self, X: Floats) -> Floats:
        return self.encoder.transform(X) @ self.weights + self.constant


def fit_logit(train: Sample, held: Sample, parameters: LogitParameters, seed: int) -> Logit:
    encoder = Encoder.fit(train, normalise=True)
    X = encoder.transform(train.X).astype(float)
    if X.shape[1] >= _TOO_MANY_COLUMNS_FOR_NEWTON:
        from sklearn.linear_model import LogisticRegression

        model = LogisticRegression(C=parameters.c, max_iter=300)
        model.fit(X, train.y, sample_weight=train.weight)
        return Logit(encoder, weights=model.coef_[0], constant=float(model.intercept_[0]))

    # The constant comes first, and has no penalty.
    design = np.column_stack([np.ones(len(X)), X])
    penalty = np.append(0, np.full(X.shape[1], 1 / parameters.c))
    start = np.append(logit(np.average(train.y, weights=train.weight)), np.zeros(X.shape[1]))
    row_weights = 1.0 if train.weight is None else train.weight
    fitted = fit_logit_weights(design, train.y, start, row_weights=row_weights, penalty=penalty)
    return Logit(encoder, weights=fitted.weights[1:], constant=float(fitted.weights[0]))


LOGIT = Learner(
    name="logit",
    short_title="logit",
    title="ridge logit on rank-normalised inputs",
    parameters=LogitParameters,
    fit=fit_logit,
    saved_as={"logit": Logit},
    space={"c": Range(low=0.001, high=100.0, log=True)},
    effort=0.2,
    refit=True,
)
