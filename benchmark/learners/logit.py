"""A regularised logit on normal scores."""

from dataclasses import dataclass

from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Sample
from benchmark.settings import Settings


class LogitParameters(Settings):
    c: float = Field(0.1, gt=0, description="Inverse strength of the ridge penalty.")


@dataclass
class Logit:
    encoder: Encoder
    weights: Floats
    constant: float

    def log_odds(self, X: Floats) -> Floats:
        return self.encoder.transform(X) @ self.weights + self.constant


def fit_logit(train: Sample, held: Sample, parameters: LogitParameters, seed: int) -> Logit:
    from sklearn.linear_model import LogisticRegression

    encoder = Encoder.fit(train, normalise=True)
    X = encoder.transform(train.X).astype(float)
    model = LogisticRegression(
        C=parameters.c, solver="newton-cholesky" if X.shape[1] < 400 else "lbfgs", max_iter=300
    )
    model.fit(X, train.y, sample_weight=train.weight)
    return Logit(encoder, model.coef_[0], float(model.intercept_[0]))


LOGIT = Learner(
    "logit",
    "ridge logit on rank-normalised inputs",
    LogitParameters,
    fit_logit,
    {"c": {"low": 0.001, "high": 100.0, "log": True}},
    effort=0.2,
    refit=True,
)
