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

    firm = None
    if firms.panel.firm_column:
        firm = table.text(firms.panel.firm_column).array.take(rows)
    year = None
    if firms.year is not None:
        year = firms.year[tested]

    files = pd.Index(table.files, dtype="str")
    return FirmRows(
        row=rows,
        file=files.take(table.file_of_row[rows]),
        line=table.lines[rows],
        label=firms.label[tested],
        cluster=firms.groups[tested],
        firm=firm,
        year=year,
        breakdowns={name: groups[tested] for name, groups in breakdowns.items()},
    )
