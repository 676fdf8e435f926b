"""The groups by which results are broken down."""

import numpy as np
import pandas as pd

from benchmark.data.firms import Firms
from benchmark.data.panel import column_meaning
from benchmark.data.table import number_texts
from benchmark.errors import InputError

_MOST_GROUPS = 30


def breakdown_groups(firms: Firms, by: list[str] | None) -> dict[str, pd.Categorical]:
    """Each row's group under each name. Numbers with many values are cut into thirds."""
    panel, statements = firms.panel, firms.panel.statements
    if by is None:
        size = "size" if statements.source("total_assets") else None
        by = [
            name
            for name in (panel.year_column, column_meaning(panel.table, "sector"), size)
            if name
        ]
    groups = {}
    for name in by:
        header = statements.headers.find(name)
        if firms.year is not None and (
            header == panel.year_column or (name == "year" and not header)
        ):
            groups[name] = _commonest(number_texts(firms.year), most=200)
        elif header and (
            not panel.table.is_numeric(header)
            or panel.table.frame[header].nunique() <= _MOST_GROUPS
        ):
            groups[name] = _commonest(panel.table.text(header).iloc[firms.rows], _MOST_GROUPS)
        else:
            text = "total_assets" if name == "size" and not header else name
            statements.require_known(text, "report.by")
            if lacking := statements.missing(text):
                raise InputError(
                    f"report.by: {name} needs {', '.join(lacking)}. Map it under data.columns."
                )
            groups[name] = _thirds(statements.values(text)[firms.rows])
    return groups


def _commonest(text: pd.Series, most: int) -> pd.Categorical:
    kept = text.value_counts().index[:most]
    return pd.Categorical(
        text.where(text.isin(kept) | text.isna(), "(all others)").fillna("(missing)")
    )


def _thirds(values: np.ndarray) -> pd.Categorical:
    low, high = np.nanquantile(values, [1 / 3, 2 / 3]) if not np.isnan(values).all() else (0, 0)
    a, b = (f"{edge:,.0f}" if abs(edge) >= 100 else f"{edge:.3g}" for edge in (low, high))
    codes = np.where(np.isnan(values), 3, (values > low).astype(int) + (values > high))
    return pd.Categorical.from_codes(codes, [f"up to {a}", f"{a} to {b}", f"over {b}", "(missing)"])
