"""Tables as xlsx and CSV, in which text stays text."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from benchmark.errors import InputError
from benchmark.results.csv_tables import FORMULA_START

_SHEET_ROWS = 1_048_575


def csv_bytes(table: pd.DataFrame) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def guarded(texts: Any) -> Any:
        return texts.str.replace(f"^({FORMULA_START})", r"'\1", regex=True)

    table = table.copy(deep=False)
    for header, column in table.items():
        if isinstance(column.dtype, pd.CategoricalDtype):
            table[header] = column.cat.rename_categories(
                guarded(column.cat.categories.astype("str"))
            )
        elif not pd.api.types.is_numeric_dtype(column):
            table[header] = guarded(column.astype("str"))
    table.columns = guarded(table.columns.astype("str"))
    text = table.to_csv(index=False, lineterminator="\n")
    if "\r" in text:
        # A carriage return within a cell is quoted only if the lines end with one too.
        text = table.to_csv(index=False, lineterminator="\r\n")
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(
        buffer, {"constant_memory": sum(map(len, sheets.values())) > 50_000}
    ) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        as_text = book.add_format({"num_format": "@"})
        decimals = book.add_format({"num_format": "0.0000"})
        for name, table in sheets.items():
            if len(table) > _SHEET_ROWS:
                raise InputError(
                    f"{len(table):,} rows do not fit on a sheet. "
                    "Write a .csv or .parquet file instead."
                )
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            for position, (header, column) in enumerate(table.items()):
                longest = (
                    column.head(200).astype("str").str.len().max()
                    if not pd.api.types.is_float_dtype(column)
                    else 10
                )
                sheet.set_column(
                    position,
                    position,
                    min(max(len(str(header)), np.nan_to_num(longest), 8) + 2, 70),
                )
                sheet.write_string(0, position, str(header), bold)
            for row, cells in enumerate(table.itertuples(index=False, name=None), start=1):
                for position, cell in enumerate(cells):
                    if isinstance(cell, str):
                        # XlsxWriter would pass <r>...</r> through as markup.
                        sheet.write_string(
                            row, position, f" {cell}" if cell.startswith("<r>") else cell, as_text
                        )
                    elif isinstance(cell, bool | np.bool_):
                        sheet.write_boolean(row, position, bool(cell))
                    elif not pd.isna(cell) and np.isfinite(cell):
                        rounded = (
                            isinstance(cell, float)
                            and 0.001 < abs(cell) < 1000
                            and round(cell, 4) != cell
                        )
                        sheet.write_number(row, position, cell, decimals if rounded else None)
    return buffer.getvalue()
