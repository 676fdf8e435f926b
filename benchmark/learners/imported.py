"""Any scikit-learn classifier as a learner."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats
from benchmark.errors import InputError, cause, nearest
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Sample, log_odds_of_share
from benchmark.settings import Settings


class ImportedParameters(Settings):
    classifier: str = Field(
        description="A scikit-learn classifier's import path, as in `sklearn.svm.SVC`."
    )
    params: dict[str, Any] = Field({}, description="Its arguments.")


@dataclass
class Imported:
    encoder: Encoder
    estimator: Any

    def log_odds(self, X: Floats) -> Floats:
        encoded = self.encoder.transform(X)
        if hasattr(self.estimator, "decision_function"):
            return np.asarray(self.estimator.decision_function(encoded), float)
        if hasattr(self.estimator, "predict_proba"):
            return log_odds_of_share(self.estimator.predict_proba(encoded)[:, 1])
        return np.asarray(self.estimator.predict(encoded), float)


def build_classifier(parameters: ImportedParameters) -> Any:
    from sklearn.base import BaseEstimator, ClassifierMixin

    path = parameters.classifier
    module_name, _, name = path.rpartition(".")
    try:
        # Importing a __main__ module would run it.
        if any(part.startswith("__") for part in path.split(".")):
            raise ImportError(path)
        module = import_module(module_name)
    except (ImportError, ValueError, TypeError) as error:
        raise InputError(
            f"cannot import {path!r} ({cause(error)}). Give a full path, as in sklearn.svm.SVC."
        ) from None
    kind = getattr(module, name, None)
    # Checked before it is called, so that a config can never run an arbitrary function.
    if not (
        isinstance(kind, type)
        and issubclass(kind, BaseEstimator)
        and issubclass(kind, ClassifierMixin)
    ):
        classes = [other for other in dir(module) if other[0].isupper() and other != name]
        raise InputError(f"{path} is not a scikit-learn classifier. {nearest(name, classes)}")
    try:
        return kind(**parameters.params)
    except TypeError as error:
        from inspect import signature

        allowed = signature(kind).parameters
        unknown = [key for key in parameters.params if key not in allowed]
        raise InputError(
            f"{error}. {nearest(unknown[0], allowed) if unknown else 'Add it to params.'}"
        ) from None


def fit_imported(
    train: Sample, held: Sample, parameters: ImportedParameters, seed: int
) -> Imported:
    estimator = build_classifier(parameters)
    if estimator.get_params().get("random_state", 0) is None:
        estimator.set_params(random_state=seed)
    encoder = Encoder.fit(train, normalise=True)
    weights = {} if train.weight is None else {"sample_weight": train.weight}
    return Imported(encoder, estimator.fit(encoder.transform(train.X), train.y, **weights))


IMPORTED = Learner(
    "classifier",
    "a scikit-learn classifier",
    ImportedParameters,
    fit_imported,
    effort=2,
    refit=True,
)
