"""Further tables, matched to the firms by shared columns."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.data.files.formats import read_file
from benchmark.data.settings import Join
from benchmark.data.table import Table
from benchmark.errors import InputError, counted
from benchmark.statements.headers import plain
from benchmark.statements.synonyms import meaning


def join_columns(table: Table, join: Join) -> None:
    """Add another table's columns to each row that shares its key."""
    other = read_file(Path(join.path), join)
    keys = [other.headers.require(name, f"data.join.on ({other.files[0]})") for name in join.on]

    def index(of: Table) -> pd.MultiIndex:
        headers = [of.headers.require(name, "data.join.on") for name in join.on]
        parts = [
            of.years(h) if meaning(h) == "year" else of.text(h).map(plain, na_action="ignore")
            for h in headers
        ]
        return pd.MultiIndex.from_arrays(parts)

    theirs = index(other)
    if theirs.has_duplicates:
        raise InputError(
            f"{other.place(int(theirs.duplicated().argmax()))}: this key occurs twice. Keep one row a key."
        )
    rows = theirs.get_indexer(index(table))
    for header in other.frame.columns.difference(keys, sort=False):
        if table.headers.find(header):
            raise InputError(
                f"data.join: both tables have a column {header!r}. Rename it in {other.files[0]}."
            )
        table.frame[header] = other.frame[header].reindex(rows).reset_index(drop=True)
    table.problems |= other.problems
    table.notes += [
        *other.notes,
        f"Joined {other.files[0]}: {counted(np.sum(rows < 0), 'row')} had no match.",
    ]
