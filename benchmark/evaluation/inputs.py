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
    """One learner's features, and their values for every firm-year."""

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

    @cached_property
    def _banned(self) -> set[str]:
        return banned_columns(self.firms, self.settings)

    def for_entry(self, entry: Entry) -> Inputs:
        """The entry's inputs. None of them rests on what `features.exclude` lists."""
        place = f"models.{entry.name}"
        sector = None
        if entry.score:
            self._require_free_of_label(entry.score, place)
            features = self._ratios_of(entry.score)
        elif isinstance(entry.options.inputs, list):
            features = self._listed(entry.options.inputs)
        else:
            features = list(self.default_features)
            sector = self._sector()

        for text in entry.options.plus:
            feature = self._named(text, f"{place}.plus")
            if not self._banned_in(feature):
                _add_once(features, feature)
        separator = None
        if entry.options.separate_by:
            feature = self._separator(entry.options.separate_by, f"{place}.separate_by")
            _add_once(features, feature)
            separator = feature.name
        if entry.options.with_scores:
            features += self._scores()
        if not features:
            raise InputError(f"{place}: no column is left for it to learn from. Check `features`.")

        position = {feature.name: index for index, feature in enumerate(features)}
        return Inputs(
            features,
            self._matrix(features),
            relative_to=position.get(sector or ""),
            separate_by=position.get(separator or ""),
        )

    def excluded_behind(self, score: Score) -> list[str]:
        """What `features.exclude` lists among the score's ratios and their columns."""
        banned: set[str] = set()
        for feature in self._ratios_of(score):
            banned |= self._banned_in(feature)
        return sorted(banned - set(self.firms.label_columns))

    def _banned_in(self, feature: Feature) -> set[str]:
        panel = self.firms.panel
        names = {feature.source, *columns_of(feature, panel)}
        if header := panel.statements.headers.find(feature.source):
            names.add(header)
        return names & self._banned

    def _require_free_of_label(self, score: Score, place: str) -> None:
        for column in Applied(score, self.firms.panel.statements).columns:
            if column in self.firms.label_columns:
                raise InputError(
                    f"{place}: its ratios rest on the label's column {column!r}. Remove it."
                )

    def _ratios_of(self, score: Score) -> list[Feature]:
        headers = self.firms.panel.statements.headers
        constants = dict(score.parameters)
        features = []
        for term in score.terms:
            is_column = bool(headers.find(term.expression))
            features.append(
                Feature(term.name, term.expression, constants=constants, is_column=is_column)
            )
        return features

    def _listed(self, names: list[str]) -> list[Feature]:
        settings = Features(
            include=names, exclude=self.settings.exclude, categorical=self.settings.categorical
        )
        return select_features(self.firms, settings)

    def _sector(self) -> str | None:
        if not self.settings.relative_to:
            return None
        sector = self.firms.panel.statements.headers.find(self.settings.relative_to)
        if sector in self._banned:
            raise InputError(
                f"features.relative_to: {sector!r} is kept from the learners. "
                "Take it out of features.exclude, or remove features.relative_to."
            )
        return sector

    def _separator(self, text: str, place: str) -> Feature:
        feature = self._named(text, place)
        if banned := self._banned_in(feature):
            raise InputError(
                f"{place}: features.exclude lists {min(banned)!r}. "
                "Take it out of that list, or separate by something else."
            )
        return feature

    def _named(self, text: str, place: str) -> Feature:
        headers = self.firms.panel.statements.headers
        header = headers.find(text)
        categories = {headers.find(name) for name in self.settings.categorical}
        is_category = header is not None and header in categories
        return named_feature(self.firms, text, place, is_category)

    def _scores(self) -> list[Feature]:
        panel = self.firms.panel
        if panel.about.no_scores:
            return []
        features = []
        for score in PUBLISHED.values():
            feature = score_as_feature(score)
            if feature.missing(panel) or self._banned_in(feature) or self.excluded_behind(score):
                continue
            features.append(replace(feature, name=f"{feature.name} score"))
        return features

    def _matrix(self, features: list[Feature]) -> Floats:
        key = repr(features)
        if key not in self._made:
            self._made[key] = feature_matrix(features, self.firms.panel, self.firms.rows)
        return self._made[key]


def _add_once(features: list[Feature], feature: Feature) -> None:
    if all(feature.name != other.name for other in features):
        features.append(feature)
