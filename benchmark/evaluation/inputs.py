"""The matrix that each learner is given."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.input_directions import DirectionFinder
from benchmark.firms.features import (
    Feature,
    banned_columns,
    columns_of,
    named_feature,
    select_features,
)
from benchmark.firms.labelled import Firms
from benchmark.firms.panel import Panel
from benchmark.learners.directed import DirectedParameters
from benchmark.learners.rank_sum import RANK_SUM
from benchmark.learners.scorecard import SCORECARD
from benchmark.reading.data_options import Features
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import LEARNER_INPUTS
from benchmark.scores.score_record import Score
from benchmark.statements.statements import Route, Statements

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
    # As in `Sample.directions`. Empty for a learner that follows none.
    directions: tuple[int, ...] = ()

    @property
    def categorical(self) -> tuple[bool, ...]:
        """For each feature: is it a category?"""
        return tuple(feature.levels is not None for feature in self.features)

    def routes(self, statements: Statements) -> list[Route]:
        """Of the features that are computed."""
        computed = [feature for feature in self.features if not feature.is_column]
        routes = [statements.route(feature.source, feature.constants) for feature in computed]
        return list(filter(None, routes))


def feature_matrix(features: list[Feature], panel: Panel, rows: Ints) -> Floats:
    X = np.empty((len(rows), len(features)), np.float32)
    for position, feature in enumerate(features):
        values = feature.values(panel)[rows]
        X[:, position] = np.clip(values, -_LARGEST, _LARGEST)
    return X


def score_as_feature(score: Score) -> Feature:
    """The score's formula as arithmetic, which a saved model can compute from another file."""
    addends = [repr(score.constant)]
    for term in score.terms:
        addends.append(f"{term.weight!r} * ({term.expression})")
    return Feature(score.name, " + ".join(addends), constants=dict(score.parameters))


@dataclass
class InputMaker:
    """Chooses each learner's features, and builds each distinct matrix once."""

    firms: Firms
    settings: Features
    # By the features' `repr`.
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
        options = entry.options
        features = self._main_features(entry, place)
        sector = self._sector_for(entry)

        for text in options.plus:
            feature = self._named(text, f"{place}.plus")
            if not self._banned_in(feature):
                _add_once(features, feature)

        separator = None
        if options.separate_by:
            feature = self._separator(options.separate_by, f"{place}.separate_by")
            _add_once(features, feature)
            separator = feature.name

        if options.with_scores:
            features += self._scores()
        if not features:
            raise InputError(f"{place}: no column is left for it to learn from. Check `features`.")
        inputs = Inputs(
            features=features,
            X=self._matrix(features),
            relative_to=_position_of(sector, features),
            separate_by=_position_of(separator, features),
            directions=self._directions(entry, features, place),
        )
        _require_monotone_across_segments(inputs, place)
        return inputs

    def excluded_behind(self, score: Score) -> list[str]:
        """What `features.exclude` lists among the score's ratios and their columns."""
        banned: set[str] = set()
        for feature in self._ratios_of(score):
            banned |= self._banned_in(feature)
        return sorted(banned - set(self.firms.label_columns))

    def _main_features(self, entry: Entry, place: str) -> list[Feature]:
        """A score's ratios, the entry's own list, or else the default features."""
        if entry.score:
            self._require_free_of_label(entry.score, place)
            return self._ratios_of(entry.score)
        if isinstance(entry.options.inputs, list):
            return self._listed(entry.options.inputs)
        return list(self.default_features)

    def _directions(self, entry: Entry, features: list[Feature], place: str) -> tuple[int, ...]:
        finder = DirectionFinder(self.firms.panel.statements)
        if entry.learner is RANK_SUM and entry.score:
            return _completed_by_weights(finder.directions(features, {}, place), entry.score)
        parameters = entry.parameters
        if not isinstance(parameters, DirectedParameters) or not parameters.follows_directions:
            return ()
        return finder.directions(features, parameters.directions, f"{place}.directions")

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

    def _sector_for(self, entry: Entry) -> str | None:
        """The column of `features.relative_to`, which holds for the default features only."""
        has_own_inputs = entry.score is not None or entry.options.inputs is not None
        if has_own_inputs or not self.settings.relative_to:
            return None
        # A points table is applied to a firm's own values, with no sector's medians at hand.
        if entry.learner is SCORECARD:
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
        """The published scores that the data supports, as further inputs."""
        panel = self.firms.panel
        if panel.about.no_scores:
            return []
        features = []
        for score in LEARNER_INPUTS:
            feature = score_as_feature(score)
            if feature.missing(panel):
                continue
            is_kept_from_learners = self._banned_in(feature) or self.excluded_behind(score)
            if not is_kept_from_learners:
                features.append(replace(feature, name=f"{score.name} score"))
        return features

    def _matrix(self, features: list[Feature]) -> Floats:
        key = repr(features)
        if key not in self._made:
            self._made[key] = feature_matrix(features, self.firms.panel, self.firms.rows)
        return self._made[key]


def _completed_by_weights(usual: tuple[int, ...], score: Score) -> tuple[int, ...]:
    """The usual direction comes first, since Zmijewski's weight makes liquidity a risk."""
    if not score.has_weights:
        return usual
    directions = []
    for direction, term in zip(usual, score.terms, strict=True):
        directions.append(int(np.sign(direction or score.direction * term.weight)))
    return tuple(directions)


def _require_monotone_across_segments(inputs: Inputs, place: str) -> None:
    column = inputs.separate_by
    if column is None or not inputs.directions or inputs.directions[column] == 0:
        return
    name = inputs.features[column].name
    raise InputError(
        f"{place}.separate_by: with a model for each third of {name}, the risk would not be "
        f"monotone in it. Separate by something else, or set {name} to `free` under `directions`."
    )


def _add_once(features: list[Feature], feature: Feature) -> None:
    if _position_of(feature.name, features) is None:
        features.append(feature)


def _position_of(name: str | None, features: list[Feature]) -> int | None:
    for position, feature in enumerate(features):
        if feature.name == name:
            return position
    return None
