"""A regularised logit on normal scores."""

from dataclasses import dataclass

from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Range, Sample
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
    from sklearn import config_context
    from sklearn.linear_model import LogisticRegression

    encoder = Encoder.fit(train, normalise=True)
    X = encoder.transform(train.X).astype(float)

    solver = "newton-cholesky" if X.shape[1] < _TOO_MANY_COLUMNS_FOR_NEWTON else "lbfgs"
    model = LogisticRegression(C=parameters.c, solver=solver, max_iter=300)
    with config_context(assume_finite=True, skip_parameter_validation=True):
        model.fit(X, train.y, sample_weight=train.weight)
    return Logit(encoder, weights=model.coef_[0], constant=float(model.intercept_[0]))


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
