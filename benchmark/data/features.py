"""What learners get to see."""

import re
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from benchmark.arrays import Floats
from benchmark.data.firms import Firms
from benchmark.data.panel import Panel
from benchmark.data.settings import Features
from benchmark.errors import InputError
from benchmark.statements.headers import header_key, plain
from benchmark.statements.synonyms import meaning
from benchmark.statements.vocabulary import GROUPS, ITEMS, RATIOS


@dataclass
class Feature:
    """One input, described well enough to build it again from another file."""

    name: str
    # A column, an item, a ratio or arithmetic.
    source: str
    when: Literal["now", "previous", "change"] = "now"
    # The values of a category, in the order of their codes; None for a number.
    levels: list[str] | None = None
    constants: dict[str, float] = field(default_factory=dict)
    is_column: bool = False

    def missing(self, panel: Panel) -> list[str]:
        statements = panel.statements
        lacking = (
            ["the firm and year columns"]
            if self.when != "now" and statements.previous_row is None
            else []
        )
        if self.is_column:
            return lacking if statements.headers.find(self.source) else [*lacking, self.source]
        return lacking + statements.missing(self.source, self.constants)

    def values(self, panel: Panel) -> Floats:
        if not self.is_column:
            now = panel.statements.values(self.source, self.constants)
        elif self.levels is None:
            now = panel.table.numbers(panel.statements.headers.require(self.source, "features"))
        else:
            codes, words = _category_words(panel, self.source)
            # A value that was never seen gets the code after the last level.
            at = pd.Index(self.levels).get_indexer(words)
            return np.append(np.where(at < 0, len(self.levels), at), np.nan)[codes]
        if self.when == "now":
            return now
        earlier = panel.statements.previous(now)
        return earlier if self.when == "previous" else now - earlier


def _category_words(panel: Panel, header: str) -> tuple[np.ndarray, list[str]]:
    codes, distinct = pd.factorize(
        panel.table.text(panel.statements.headers.require(header, "features"))
    )
    return codes, [plain(value) for value in distinct]


def named_feature(firms: Firms, text: str, place: str, categorical: bool = False) -> Feature:
    """A column, item, ratio or arithmetic as a feature, unless it rests on the label, the firm or the year."""
    panel = firms.panel
    panel.statements.require_known(text, place)
    header = panel.statements.headers.find(text)
    if header in panel.table.problems:
        raise InputError(
            f"{panel.table.problems[header]} If it is not needed, list it under features.exclude."
        )
    feature = Feature(header or text, header or text, is_column=header is not None)
    if header and (
        categorical or meaning(header) == "sector" or not panel.table.is_numeric(header)
    ):
        feature.levels = sorted(set(_category_words(panel, header)[1]))
    if lacking := feature.missing(panel):
        raise InputError(f"{place}: {text} needs {', '.join(lacking)}. Map it under data.columns.")
    for column in columns_of(feature, panel):
        if column in (firms.label_column, panel.firm_column, panel.year_column):
            raise InputError(
                f"{place}: {column!r} is {firms.not_features[column]}, which is never a feature."
            )
    return feature


def columns_of(feature: Feature, panel: Panel) -> list[str]:
    if feature.is_column:
        return [feature.source]
    source = panel.statements.source(feature.source, feature.constants)
    return source.columns if source else []


def _standard_ratios(panel: Panel, group: str | None = None) -> list[str]:
    """The standard ratios that come from items. One that the user supplies is among the columns already."""
    sources = {name: panel.statements.source(name) for name, ratio in RATIOS.items() if ratio.group}
    return [
        name
        for name, source in sources.items()
        if source
        and (group is None or RATIOS[name].group == group)
        and (
            group is not None
            or (not source.given and all(part.name in ITEMS for part in source.parts))
        )
    ]


def _expanded(firms: Firms, names: list[str], place: str) -> list[str]:
    panel, found = firms.panel, []
    for name in names:
        if header := panel.statements.headers.find(name):
            found.append(header)
        elif name in GROUPS:
            found += _standard_ratios(panel, name)
        else:
            pattern = ".*".join(re.escape(part) for part in header_key(name).split("*"))
            choices = [*firms.own_columns, *_standard_ratios(panel)] if " * " not in name else []
            matches = [
                choice
                for choice in choices
                if "*" in name and re.fullmatch(pattern, header_key(choice))
            ]
            if not matches:
                panel.statements.require_known(name, place)
            found += matches or [name]
    return list(dict.fromkeys(found))


def banned_columns(firms: Firms, settings: Features) -> set[str]:
    """The columns that nothing given to a learner may be made from."""
    banned = {firms.label_column}
    for name in _expanded(firms, settings.exclude, "features.exclude"):
        source = firms.panel.statements.source(name) if name in ITEMS else None
        banned |= {name, *(source.columns if source and source.given else ())}
    return banned


def select_features(firms: Firms, settings: Features) -> list[Feature]:
    panel = firms.panel
    categorical = _expanded(firms, settings.categorical, "features.categorical")
    if settings.include is None:
        names = [
            *firms.own_columns,
            *categorical,
            *(_standard_ratios(panel) if settings.ratios else ()),
        ]
    else:
        names = _expanded(firms, settings.include, "features.include")
    if settings.relative_to:
        sector = panel.statements.headers.require(settings.relative_to, "features.relative_to")
        names, categorical = [*names, sector], [*categorical, sector]
    banned = banned_columns(firms, settings)
    features = []
    for name in dict.fromkeys(names):
        source = None if name in panel.table.frame else panel.statements.source(name)
        rests_on = {name, *(source.columns if source else ())}
        # Asking for the label by name is an error, raised below; a default or a group just goes without it.
        asked = any(header_key(name) == header_key(other) for other in settings.include or ())
        if rests_on & (banned - {firms.label_column} if asked else banned):
            continue
        feature = named_feature(firms, name, "features.include", name in categorical)
        if not np.isnan(feature.values(panel)[firms.rows]).all():
            features.append(feature)
    if settings.previous_year:
        if panel.statements.previous_row is None:
            raise InputError(
                "features.previous_year follows a firm through its years: set data.firm and data.year."
            )
        numbers = [feature for feature in features if feature.levels is None]
        features += [replace(f, name=f"{f.name}, last year", when="previous") for f in numbers]
        features += [replace(f, name=f"{f.name}, change", when="change") for f in numbers]
    return features
