"""A published score as a scikit-learn classifier."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.metaestimators import available_if
from sklearn.utils.multiclass import check_classification_targets, type_of_target
from sklearn.utils.validation import check_is_fitted, column_or_1d, validate_data

from benchmark.arrays import Floats
from benchmark.errors import InputError
from benchmark.scores.applied import Applied, weighted_sum
from benchmark.scores.catalogue import CATALOGUE, find_score
from benchmark.scores.record import Score
from benchmark.statements.statements import Statements, rows_in_year

_HAIR = 1e-12


class PublishedScore(ClassifierMixin, BaseEstimator):
    """A published insolvency score. Its weights and cut-off are fixed: `fit` learns nothing.

    The second of the two sorted class labels (1, or True) means insolvent.

    Parameters
    ----------
    name : str
        A score in the catalogue; see `benchmark.models`.
    options : dict, optional
        `cutoff`, and the score's own options, such as `cost_of_equity`, `coefficients` or `link`.
    columns : dict or sequence of int, optional
        For a DataFrame: item or ratio names, each with a column or arithmetic, where the headers differ.
        For an array: the position of each of the formula's terms. By default they are its columns, in order.
    firm, year : str, optional
        The columns by which last year's statement is found among the rows passed in.
    undefined : {"error", "insolvent", "solvent"}
        What to predict for a row whose score is undefined. `value` always gives NaN there.

    Examples
    --------
    >>> import pandas as pd
    >>> firms = pd.DataFrame({"return_on_assets": [0.08, -0.3], "liabilities_to_assets": [0.2, 1.1],
    ...                       "current_ratio": [2.4, 0.5]})
    >>> PublishedScore("zmijewski").fit(firms, [0, 1]).predict(firms).tolist()
    [0, 1]
    """

    def __init__(
        self,
        name: str = "altman_z_private",
        *,
        options: Mapping[str, Any] | None = None,
        columns: Mapping[str, str] | Sequence[int] | None = None,
        firm: str | None = None,
        year: str | None = None,
        undefined: str = "error",
    ) -> None:
        self.name = name
        self.options = options
        self.columns = columns
        self.firm = firm
        self.year = year
        self.undefined = undefined

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.poor_score = True
        tags.classifier_tags.multi_class = False
        tags.input_tags.allow_nan = self.undefined != "error"
        return tags

    def fit(self, X: Any, y: Any) -> Self:
        """Check the inputs and note the two class labels."""
        if self.undefined not in {"error", "insolvent", "solvent"}:
            raise InputError(
                f"undefined must be 'error', 'insolvent' or 'solvent', but got {self.undefined!r}."
            )
        if _has_headers(X):
            validate_data(self, X, y, skip_check_array=True)
            y = column_or_1d(y, warn=True)
        else:
            X, y = validate_data(self, X, y, ensure_all_finite=self._finite)
        check_classification_targets(y)
        if type_of_target(y, input_name="y") != "binary":
            raise InputError(
                "Only binary classification is supported: y must tell insolvent from solvent."
            )
        classes = np.unique(y)
        if len(classes) == 1:
            raise InputError(
                "y holds only one class. Give both, or call `value`, which needs no fit."
            )
        if classes[0] == "insolvent":
            raise InputError(
                "The label that sorts last means insolvent. Pass y == 'insolvent' instead of the words."
            )
        self.value(X)
        self.classes_ = classes
        return self

    def value(self, X: Any) -> Floats:
        """The raw score as published, with NaN where it is undefined. It needs no `fit`."""
        score = self._score()
        if _has_headers(X):
            applied = Applied(score, self._statements(X))
            if applied.missing:
                raise InputError(f"{self.name} {applied.needs}. Name them in `columns`.")
            return applied.value
        X = np.asarray(X, dtype=float)
        positions: Any = range(len(score.terms)) if self.columns is None else list(self.columns)
        if isinstance(self.columns, Mapping) or len(positions) != len(score.terms):
            raise InputError(
                f"For an array, columns must give {len(score.terms)} positions, but got {self.columns}."
            )
        width = X.shape[1] if X.ndim == 2 else 0
        if width <= np.max(positions) or (self.columns is None and width != len(positions)):
            names = ", ".join(term.name for term in score.terms)
            raise InputError(
                f"X has {width} feature(s), but {self.name} takes, in this order: {names}."
            )
        pairs = zip(positions, score.terms, strict=True)
        return weighted_sum(score, (np.minimum(X[:, at], term.at_most) for at, term in pairs))

    def decision_function(self, X: Any) -> Floats:
        """The signed distance from the cut-off: positive means insolvent."""
        check_is_fitted(self)
        if not _has_headers(X):
            X = validate_data(self, X, reset=False, ensure_all_finite=self._finite)
        score, value = self._score(), self.value(X)
        if score.cutoff_value is None:
            raise InputError(
                f"{self.name} has no published cut-off. Pass options={{'cutoff': ...}}."
            )
        unscored = np.isnan(value)
        if unscored.any() and self.undefined == "error":
            raise InputError(
                f"{self.name} is undefined for {unscored.sum()} of the rows, first at position {unscored.argmax()}. "
                "Drop them, or set undefined='insolvent' or 'solvent'."
            )
        distance = score.direction * (value - score.cutoff_value)
        distance[(distance == 0) & (score.verdict(value) == 1)] = _HAIR
        distance[unscored] = _HAIR if self.undefined == "insolvent" else -_HAIR
        return distance

    def predict(self, X: Any) -> np.ndarray:
        insolvent = self.decision_function(X) > 0
        return self.classes_[insolvent.astype(int)]

    @available_if(lambda self: self.name in CATALOGUE and CATALOGUE[self.name].link is not None)
    def predict_proba(self, X: Any) -> Floats:
        """The published probabilities. `predict` uses the published cut-off, which need not be 0.5."""
        score = self._score()
        probability = score.probability(self.decision_function(X) + (score.cutoff_value or 0.0))
        assert probability is not None
        return np.column_stack([1 - probability, probability])

    @property
    def _finite(self) -> bool | str:
        return True if self.undefined == "error" else "allow-nan"

    def _score(self) -> Score:
        score = find_score(self.name)
        if not score.has_weights:
            raise InputError(
                f"Only the variables of {self.name} are known. Refit it in a config, with `refit: logit`."
            )
        return score.with_options(self.options or {})

    def _statements(self, X: pd.DataFrame) -> Statements:
        if self.columns is not None and not isinstance(self.columns, Mapping):
            raise InputError(
                "For a DataFrame, columns must be a dict from items or ratios to its headers."
            )

        def numbers(header: str) -> Floats:
            if not pd.api.types.is_numeric_dtype(X[header].infer_objects()):
                raise InputError(
                    f"Column {header!r} holds text. Convert it to numbers, or use benchmark.score."
                )
            values = X[header].to_numpy(dtype=float, na_value=np.nan)
            return np.where(np.isinf(values), np.nan, values)

        previous = None
        if self.firm and self.year:
            previous = rows_in_year(pd.factorize(X[self.firm])[0], numbers(self.year), -1)
        return Statements(
            X.columns, numbers, len(X), self.columns, previous_row=previous
        ).check_mapping()


def _has_headers(X: Any) -> bool:
    return isinstance(X, pd.DataFrame) and all(isinstance(header, str) for header in X.columns)
