"""The groups by which results are broken down."""

import numpy as np
import pandas as pd

from benchmark.arrays import Floats
from benchmark.errors import InputError, rounded
from benchmark.firms.labelled import Firms
from benchmark.firms.left_out_groups import left_out_groups
from benchmark.firms.panel import Panel
from benchmark.reading.columns.roles import columns_meaning
from benchmark.reading.table import Table, number_texts
from benchmark.statements.line_names import Role

_MOST_GROUPS = 30
_MOST_YEARS = 200


def breakdown_groups(firms: Firms, by: list[str] | None) -> dict[str, pd.Categorical]:
    """Each row's group under each name. Numbers with many values are cut into thirds."""
    if by is None:
        by = _default_names(firms.panel)
    groups = {name: _groups(firms, name) for name in by}
    if firms.group_column:
        groups[firms.group_column] = left_out_groups(firms)
    return groups


def _default_names(panel: Panel) -> list[str]:
    names = []
    if panel.year_column:
        names.append(panel.year_column)
    if sectors := columns_meaning(panel.table, Role.SECTOR):
        names.append(sectors[0])
    if panel.statements.route("total_assets"):
        names.append("size")
    return names


def _groups(firms: Firms, name: str) -> pd.Categorical:
    panel = firms.panel
    statements = panel.statements
    header = statements.headers.find(name)
    # `year` and `size` have their general meaning unless a column has that name.
    general_name = name if header is None else None
    means_year = header == panel.year_column or general_name == "year"
    if firms.year is not None and means_year:
        return _commonest(number_texts(firms.year), _MOST_YEARS)
    if header and _is_category(panel.table, header):
        return _commonest(panel.table.text(header).iloc[firms.rows], _MOST_GROUPS)

    text = name
    if general_name == "size":
        text = "total_assets"
    statements.require_known(text, "report.by")
    if lacking := statements.missing(text):
        raise InputError(
            f"report.by: {name} needs {', '.join(lacking)}. Map it under data.columns."
        )
    return _thirds(statements.values(text)[firms.rows])


def _is_category(table: Table, header: str) -> bool:
    return not table.is_numeric(header) or table.frame[header].nunique() <= _MOST_GROUPS


def _commonest(text: pd.Series, most: int) -> pd.Categorical:
    commonest = text.value_counts().index[:most]
    is_rare = text.notna() & ~text.isin(commonest)
    return pd.Categorical(text.mask(is_rare, "(all others)").fillna("(missing)"))


def _thirds(values: Floats) -> pd.Categorical:
    missing = np.isnan(values)
    low = high = 0.0
    if not missing.all():
        low, high = np.nanquantile(values, [1 / 3, 2 / 3])
    names = [
        f"up to {rounded(low)}",
        f"{rounded(low)} to {rounded(high)}",
        f"over {rounded(high)}",
        "(missing)",
    ]
    codes = np.select([missing, values > high, values > low], [3, 2, 1], default=0)
    return pd.Categorical.from_codes(codes, names)
