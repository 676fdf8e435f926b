"""Which of the user's firm-years the predictions are for."""

from collections.abc import Mapping

import pandas as pd

from benchmark.arrays import Ints
from benchmark.data.firms import Firms
from benchmark.results.prediction_files import FirmRows


def firm_rows(firms: Firms, breakdowns: Mapping[str, pd.Categorical], tested: Ints) -> FirmRows:
    """`tested` holds positions among the firms."""
    table = firms.panel.table
    rows = firms.rows[tested]
    firm_column = firms.panel.firm_column
    return FirmRows(
        row=rows,
        file=pd.Index(table.files, dtype="str").take(table.file_of_row[rows]),
        line=table.lines[rows],
        label=firms.label[tested],
        cluster=firms.groups[tested],
        firm=table.text(firm_column).array.take(rows) if firm_column else None,
        year=None if firms.year is None else firms.year[tested],
        breakdowns={name: groups[tested] for name, groups in breakdowns.items()},
    )
