"""Titles in place of code names, in the cells of readable tables."""

import re

import pandas as pd

from benchmark.results.titles import Titles
from benchmark.statements.titles import quantity_title

_MODEL_COLUMNS = {"model", "model_a", "model_b"}
_QUANTITY_COLUMNS = {"input", "term", "variable"}
_WORD = re.compile(r"\w+")


def with_titles(shown: pd.DataFrame, titles: Titles) -> pd.DataFrame:
    titled = shown.copy()
    for position, column in enumerate(shown.attrs["columns"]):
        cells = shown.iloc[:, position]
        titled.iloc[:, position] = [_cell_title(cell, column, titles) for cell in cells]
    return titled


def _cell_title(cell: str, column: str, titles: Titles) -> str:
    if column in _MODEL_COLUMNS:
        # In a description, a logit is named after its one variable.
        return titles.models.get(cell) or quantity_title(cell)
    if column in _QUANTITY_COLUMNS:
        return quantity_title(cell)
    if column == "check" and titles.checks:
        return titles.check(cell)
    if column == "stand_ins":
        return _WORD.sub(lambda word: _within_a_sentence(word[0]), cell)
    return cell


def _within_a_sentence(name: str) -> str:
    title = quantity_title(name)
    is_abbreviation = title[:2].isupper()
    if title == name or is_abbreviation:
        return title
    return title[0].lower() + title[1:]
