"""The sectors, regions or countries that `leave_group_out` tests one at a time."""

import pandas as pd

from benchmark.errors import InputError, counted
from benchmark.firms.labelled import Firms
from benchmark.statements.headers import plain

_MOST_GROUPS = 100


def left_out_groups(firms: Firms) -> pd.Categorical:
    """Each row's group. As for any category, capital letters and accents make no difference."""
    header = firms.group_column
    assert header is not None
    if header in firms.label_columns:
        raise InputError(
            f"validation.group: {header!r} gives the outcome. Name a sector, region or country."
        )
    table = firms.panel.table
    text = table.text(header).iloc[firms.rows]
    if text.isna().any():
        row = int(firms.rows[text.isna().to_numpy().argmax()])
        raise InputError(
            f"{table.place(row, header)}: the cell is empty, but `leave_group_out` needs each "
            "row's group. Fill it in, or remove the row."
        )

    first_spelling: dict[str, str] = {}
    names = {value: first_spelling.setdefault(plain(value), value) for value in text.unique()}
    if not 2 <= len(first_spelling) <= _MOST_GROUPS:
        raise InputError(
            f"validation.group: {header!r} has {counted(len(first_spelling), 'value')}, but "
            f"`leave_group_out` needs 2 to {_MOST_GROUPS}. Name a sector, region or country."
        )
    return pd.Categorical(text.map(names))
