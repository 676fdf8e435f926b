"""The matrix that each learner is given."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.features import (
    Feature,
    banned_columns,
    columns_of,
    named_feature,
    select_features,
)
from benchmark.data.firms import Firms
from benchmark.data.options import Features
from benchmark.data.panel import Panel
from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.scores.record import Score

# Matrices are float32, in which a larger value would become infinite.
_LARGEST = 1e37


@dataclass
class Inputs:
    features: list[Feature]
    X: Floats
    # Positions among the features.
    relative_to: int | None = None
    separate_by: int | None = None


def feature_matrix(features: list[Feature], panel: Panel, rows: Ints) -> Floats:
    X = np.empty((len(rows), len(features)), np.float32)
    for position, feature in enumerate(features):
        X[:, position] = np.clip(feature.values(panel)[rows], -_LARGEST, _LARGEST)
    return X


def score_as_feature(score: Score) -> Feature:
    text = " + ".join(
        [repr(score.constant), *(f"{term.weight!r} * ({term.expression})" for term in score.terms)]
    )
    return Feature(score.name, text, constants=dict(score.parameters))


@dataclass
class InputMaker:
    """Builds each distinct matrix once."""

    firms: Firms
    settings: Features
    _made: dict[str, Floats] = field(default_factory=dict)

    @cached_property
    def default_features(self) -> list[Feature]:
        return select_features(self.firms, self.settings)

    def for_entry(self, entry: Entry) -> Inputs:
        firms, options, place = self.firms, entry.options, f"models.{entry.name}"
        headers = firms.panel.statements.headers
        sector = None
        if entry.score:
            constants = dict(entry.score.parameters)
            features = [
                Feature(
                    term.name,
                    term.expression,
                    constants=constants,
                    is_column=bool(headers.find(term.expression)),
                )
                for term in entry.score.terms
            ]
            columns = Applied(entry.score, firms.panel.statements).columns
            if set(firms.label_columns) & set(columns):
                raise InputError(
                    f"{place}: its ratios rest on the label's column {firms.label_column!r}. Remove it."
                )
        elif isinstance(options.inputs, list):
            plain = Features(include=options.inputs, categorical=self.settings.categorical)
            features = select_features(firms, plain)
        else:
            features = list(self.default_features)
            sector = self.settings.relative_to and headers.find(self.settings.relative_to)
        categories = {headers.find(name) for name in self.settings.categorical}
        separator = None
        for key, names in {
            "plus": options.plus,
            "separate_by": filter(None, [options.separate_by]),
        }.items():
            for text in names:
                feature = named_feature(
                    firms, text, f"{place}.{key}", headers.find(text) in categories - {None}
                )
                features += (
                    [feature] if all(feature.name != other.name for other in features) else []
                )
                separator = feature.name if key == "separate_by" else None
        if options.with_scores:
            features += self._scores()
        if not features:
            raise InputError(f"{place}: no column is left for it to learn from. Check `features`.")
        key = repr(features)
        if key not in self._made:
            self._made[key] = feature_matrix(features, firms.panel, firms.rows)
        position = {feature.name: i for i, feature in enumerate(features)}
        return Inputs(
            features, self._made[key], position.get(sector or ""), position.get(separator or "")
        )

    def _scores(self) -> list[Feature]:
        panel, banned = self.firms.panel, banned_columns(self.firms, self.settings)
        features = [] if panel.about.no_scores else map(score_as_feature, PUBLISHED.values())
        usable = (
            f
            for f in features
            if not f.missing(panel) and not banned.intersection(columns_of(f, panel))
        )
        return [replace(feature, name=f"{feature.name} score") for feature in usable]
