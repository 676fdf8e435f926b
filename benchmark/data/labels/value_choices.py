"""A column's values as a list to tick, and the label that the ticks stand for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmark.data.columns.spelling import as_written, one_spelling
from benchmark.data.labels.outcomes import as_recorded
from benchmark.data.options import Label
from benchmark.data.table import Table
from benchmark.errors import InputError


@dataclass(frozen=True)
class ValueChoice:
    """One value of a label's column, in all of its spellings, and what it is taken to mean."""

    # The first of its spellings. An empty cell is ''.
    text: str
    rows: int
    # Whether it is empty, or a mark such as 'n.a.'.
    is_missing: bool
    is_insolvent: bool
    # Neither insolvent nor solvent, so that its rows take no part.
    is_left_out: bool

    @property
    def key(self) -> str:
        return one_spelling(self.text)


def value_choices(table: Table, header: str, label: Label | None = None) -> list[ValueChoice]:
    """The column's values as the label reads them, the commonest first.

    Without a label, a column of 0 and 1 is read in the usual way. In any other column, no value
    is insolvent yet.
    """
    written = as_written(table, header)
    spellings = {text: one_spelling(text) for text in written.unique()}
    rows = pd.DataFrame({"text": written, "outcome": _outcome(table, header, label, written)})
    values = rows.groupby(written.map(spellings), sort=False).agg(
        text=("text", "first"), rows=("text", "size"), outcome=("outcome", "first")
    )
    choices = []
    for value in values.sort_values("rows", ascending=False, kind="stable").itertuples():
        choice = ValueChoice(
            text=value.text,
            rows=value.rows,
            is_missing=table.is_missing(value.text),
            is_insolvent=value.outcome == 1,
            is_left_out=bool(np.isnan(value.outcome)),
        )
        choices.append(choice)
    return choices


def named_values(choices: list[ValueChoice]) -> dict[str, list[str]]:
    """The keys `insolvent` and, where the default would not do, `solvent`."""
    insolvent = [choice.text for choice in choices if choice.is_insolvent]
    if not insolvent:
        raise InputError("Tick the values that mean insolvent.")
    others = [choice for choice in choices if not choice.is_insolvent]
    solvent = [choice.text for choice in others if not choice.is_left_out]
    if not solvent:
        raise InputError("No value is left to mean solvent. Remove a tick.")
    if all(choice.is_left_out == choice.is_missing for choice in others):
        return {"insolvent": insolvent}
    return {"insolvent": insolvent, "solvent": solvent}


def _outcome(table: Table, header: str, label: Label | None, written: pd.Series) -> np.ndarray:
    try:
        return as_recorded(table, header, label or Label(column=header)).outcome
    except InputError:
        return np.where(written.str.lower().isin(table.missing), np.nan, 0.0)
