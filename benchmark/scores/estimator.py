"""A published score as a scikit-learn classifier."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags
from sklearn.utils.metaestimators import available_if
from sklearn.utils.multiclass import check_classification_targets, type_of_target
from sklearn.utils.validation import check_is_fitted, column_or_1d, validate_data

from benchmark.arrays import Floats
from benchmark.errors import InputError
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import CATALOGUE, find_score
from benchmark.scores.score_record import Score
from benchmark.statements.arithmetic import finite
from benchmark.statements.statements import Statements, rows_in_year

FrameOrArray: TypeAlias = pd.DataFrame | ArrayLike

# scikit-learn reads the verdict from the sign of the distance, so a distance of 0 will not do
# for a row that is insolvent on the cut-off itself, or that has no value.
_TINY_DISTANCE = 1e-12


class IfUndefined(StrEnum):
    """What to predict for a row whose score is undefined."""

    ERROR = "error"
    INSOLVENT = "insolvent"
    SOLVENT = "solvent"


def _has_a_link(estimator: "PublishedScore") -> bool:
    return estimator.name in CATALOGUE and CATALOGUE[estimator.name].link is not None


class PublishedScore(ClassifierMixin, BaseEstimator):
    """A published insolvency score as a scikit-learn classifier.

    Its weights and cut-off are fixed, so `fit` learns nothing. Give it raw items or ratios, with
    no scaler or imputer before it. The second of the two sorted class labels (1, or True) means
    insolvent.

    Parameters
    ----------
    name : str, default="altman_z_private"
        A score in the catalogue; see `benchmark.models`. "portable" works too, though it is this
        project's own model, and not a published one.
    options : dict, optional
        `cutoff`, and the score's own options, such as `cost_of_equity`, `coefficients` or `link`.
    columns : dict or sequence of int, optional
        For a DataFrame: item or ratio names, each with a column or arithmetic, where the headers
        differ. For an array: the position of each of the formula's terms. By default they are its
        columns, in order.
    firm, year : str, optional
        The columns by which last year's statement is found among the rows passed in.
    undefined : {"error", "insolvent", "solvent"}, default="error"
        What to predict for a row whose score is undefined. `value` always gives NaN there.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The labels seen in `fit`: solvent first, then insolvent.
    n_features_in_ : int
        The number of columns seen in `fit`.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The headers seen in `fit`, if `X` had any.

    See Also
    --------
    benchmark.score : Every score, with zones and reasons, for a file of firms.
    benchmark.models : The catalogue, with each score's formula and source.

    Examples
    --------
    The raw value needs no fit. Here one header differs from the item's name.

    >>> import pandas as pd
    >>> from benchmark import PublishedScore
    >>> firms = pd.DataFrame(
    ...     {
    ...         "Aktiva": [1000, 1000],
    ...         "total_liabilities": [200, 1100],
    ...         "net_income": [80, -300],
    ...         "current_ratio": [2.4, 0.5],
    ...     }
    ... )
    >>> zmijewski = PublishedScore("zmijewski", columns={"total_assets": "Aktiva"})
    >>> zmijewski.value(firms).round(2).tolist()
    [-3.55, 3.27]

    After `fit` it predicts as any classifier does.

    >>> zmijewski.fit(firms, [0, 1]).predict(firms).tolist()
    [0, 1]
    >>> zmijewski.predict_proba(firms)[:, 1].round(3).tolist()
    [0.0, 0.999]

    An array has a column for each term of the formula, in its order.

    >>> PublishedScore("springate").value([[0.2, 0.15, 0.4, 1.2]]).round(4).tolist()
    [1.4105]
    """

    def __init__(
        self,
        name: str = "altman_z_private",
        *,
        options: Mapping[str, object] | None = None,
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

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.poor_score = True
        tags.classifier_tags.multi_class = False
        tags.input_tags.allow_nan = self.undefined != IfUndefined.ERROR
        return tags

    def fit(self, X: FrameOrArray, y: ArrayLike) -> Self:
        """Check the inputs and note the two class labels.

        Parameters
        ----------
        X : DataFrame or array-like of shape (n_rows, n_columns)
            The firms' items or ratios.
        y : array-like of shape (n_rows,)
            Two labels, of which the one that sorts last means insolvent.

        Returns
        -------
        PublishedScore
            This estimator.

        Raises
        ------
        InputError
            If `X` lacks what the score needs, or `y` does not have two labels.
        """
        if self.undefined not in list(IfUndefined):
            raise InputError(
                f"undefined must be 'error', 'insolvent' or 'solvent', but got {self.undefined!r}."
            )
        if _has_headers(X):
            # A frame may hold text and gaps in columns that the score does not read.
            validate_data(self, X, y, skip_check_array=True)
            y = column_or_1d(y, warn=True)
        else:
            X, y = validate_data(self, X, y, ensure_all_finite=self._ensure_all_finite)

        classes = _two_classes(y)
        # A missing column is reported now, not at the first prediction.
        self.value(X)
        self.classes_ = classes
        return self

    def value(self, X: FrameOrArray) -> Floats:
        """The raw score as published. It needs no `fit`.

        Parameters
        ----------
        X : DataFrame or array-like of shape (n_rows, n_columns)
            The firms' items or ratios.

        Returns
        -------
        ndarray of shape (n_rows,)
            The score, with NaN where it is undefined.
        """
        score = self._score()
        if _has_headers(X):
            return self._value_from_frame(score, X)
        return self._value_from_array(score, np.asarray(X, dtype=float))

    def decision_function(self, X: FrameOrArray) -> Floats:
        """The signed distance from the cut-off.

        Parameters
        ----------
        X : DataFrame or array-like of shape (n_rows, n_columns)
            The firms' items or ratios.

        Returns
        -------
        ndarray of shape (n_rows,)
            Positive for insolvent, whichever side of the score is the risky one.

        Raises
        ------
        InputError
            If the score has no cut-off, or a row has no value and `undefined` is "error".
        """
        check_is_fitted(self)
        if not _has_headers(X):
            X = validate_data(self, X, reset=False, ensure_all_finite=self._ensure_all_finite)
        score = self._score()
        value = self.value(X)
        if score.cutoff_value is None:
            raise InputError(
                f"{self.name} has no published cut-off. Pass options={{'cutoff': ...}}."
            )

        distance = score.direction * (value - score.cutoff_value)
        insolvent_on_the_cutoff = (distance == 0) & (score.verdict(value) == 1)
        distance[insolvent_on_the_cutoff] = _TINY_DISTANCE

        is_undefined = np.isnan(value)
        if is_undefined.any() and self.undefined == IfUndefined.ERROR:
            raise InputError(
                f"{self.name} is undefined for {is_undefined.sum()} of the rows, "
                f"first at position {is_undefined.argmax()}. "
                "Drop them, or set undefined='insolvent' or 'solvent'."
            )
        if self.undefined == IfUndefined.INSOLVENT:
            distance[is_undefined] = _TINY_DISTANCE
        else:
            distance[is_undefined] = -_TINY_DISTANCE
        return distance

    def predict(self, X: FrameOrArray) -> np.ndarray:
        """The verdict at the published cut-off, or at the one in `options`.

        Parameters
        ----------
        X : DataFrame or array-like of shape (n_rows, n_columns)
            The firms' items or ratios.

        Returns
        -------
        ndarray of shape (n_rows,)
            One of `classes_` for each row.
        """
        is_insolvent = self.decision_function(X) > 0
        return self.classes_[is_insolvent.astype(int)]

    @available_if(_has_a_link)
    def predict_proba(self, X: FrameOrArray) -> Floats:
        """The published probabilities. Only a logit or probit score has this method.

        `predict` uses the published cut-off, which need not be a probability of 0.5.

        Parameters
        ----------
        X : DataFrame or array-like of shape (n_rows, n_columns)
            The firms' items or ratios.

        Returns
        -------
        ndarray of shape (n_rows, 2)
            The probability of staying solvent, then that of insolvency.
        """
        score = self._score()
        # By way of the distance, so that an undefined row is treated as in `predict`.
        value = score.direction * self.decision_function(X) + (score.cutoff_value or 0.0)
        probability = score.probability(value)
        assert probability is not None
        return np.column_stack([1 - probability, probability])

    @property
    def _ensure_all_finite(self) -> bool | str:
        return True if self.undefined == IfUndefined.ERROR else "allow-nan"

    def _score(self) -> Score:
        score = find_score(self.name)
        if not score.has_weights:
            raise InputError(
                f"Only the variables of {self.name} are known. "
                "Refit it in a config, with `refit: logit`."
            )
        return score.with_options(self.options or {})

    def _value_from_frame(self, score: Score, X: pd.DataFrame) -> Floats:
        applied = Applied(score, self._statements(X))
        if applied.missing:
            raise InputError(f"{self.name} {applied.needs}. Name them in `columns`.")
        return applied.value

    def _statements(self, X: pd.DataFrame) -> Statements:
        if self.columns is not None and not isinstance(self.columns, Mapping):
            raise InputError(
                "For a DataFrame, columns must be a dict from items or ratios to its headers."
            )

        def numbers(header: str) -> Floats:
            return _as_numbers(X[header], header)

        previous_row = None
        if self.firm and self.year:
            firm_codes, _ = pd.factorize(X[self.firm])
            previous_row = rows_in_year(firm_codes, numbers(self.year), -1)
        statements = Statements(X.columns, numbers, len(X), self.columns, previous_row=previous_row)
        return statements.check_mapping()

    def _value_from_array(self, score: Score, X: Floats) -> Floats:
        positions = self._positions_of_terms(score)
        width = X.shape[1] if X.ndim == 2 else 0
        is_too_narrow = width <= max(positions)
        has_unexplained_columns = self.columns is None and width > len(positions)
        if is_too_narrow or has_unexplained_columns:
            names = ", ".join(term.name for term in score.terms)
            raise InputError(
                f"X has {width} feature(s), but {self.name} takes, in this order: {names}."
            )

        ratios = []
        for position, term in zip(positions, score.terms, strict=True):
            ratios.append(np.minimum(X[:, position], term.at_most))
        return score.weighted_sum(ratios)

    def _positions_of_terms(self, score: Score) -> list[int]:
        term_count = len(score.terms)
        if self.columns is None:
            return list(range(term_count))
        if isinstance(self.columns, Mapping) or len(self.columns) != term_count:
            raise InputError(
                f"For an array, columns must give {term_count} positions, but got {self.columns}."
            )
        return list(self.columns)


def _has_headers(X: FrameOrArray) -> bool:
    return isinstance(X, pd.DataFrame) and all(isinstance(header, str) for header in X.columns)


def _as_numbers(column: pd.Series, header: str) -> Floats:
    if not pd.api.types.is_numeric_dtype(column.infer_objects()):
        raise InputError(
            f"Column {header!r} holds text. Convert it to numbers, or use benchmark.score."
        )
    return finite(column.to_numpy(dtype=float, na_value=np.nan))


def _two_classes(y: ArrayLike) -> np.ndarray:
    """The label for solvent, and the label for insolvent."""
    check_classification_targets(y)
    if type_of_target(y, input_name="y") != "binary":
        raise InputError(
            "Only binary classification is supported: y must tell insolvent from solvent."
        )
    classes = np.unique(y)
    if len(classes) == 1:
        raise InputError("y holds only one class. Give both, or call `value`, which needs no fit.")
    if classes[0] == "insolvent":
        raise InputError(
            "The label that sorts last means insolvent. Pass y == 'insolvent' instead of the words."
        )
    return classes
